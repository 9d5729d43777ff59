// This entry loads little, so that a command can read its flags before it loads its work.
export { DECODE_FLAGS } from './flags/decode-flags.js';
export * from './flags/flag.js';
export * from './flags/parsers.js';
export * from './flags/recording-flags.js';
export { ALL_SCENARIO_FLAGS, SCENARIO_FLAG_GROUPS } from './flags/scenario-flags.js';
export { findSlip, listSlipsIn } from './flags/slips.js';
export { causeOf, naming } from './text/cause.js';
export type { Column } from './text/column.js';
export type { Notify } from './text/notify.js';
export { safeJson, safeText } from './text/safe.js';
export { shellLine } from './text/shell.js';
export { counted, withUnit } from './text/units.js';
