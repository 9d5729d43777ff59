import {
  ALL_SCENARIO_FLAGS,
  type Flag,
  flagsNamed,
  integerIn,
  integersIn,
  nameOfFlag,
  oneOf,
  SCENARIO_FLAG_GROUPS,
  type TypedFlags,
} from '@selora/commands';
import { WORKED_EXAMPLES } from '@selora/sim';

export const READING_NAMES = ['conventional', 'firstPass', 'secondPass', 'search'] as const;
export type ReadingName = (typeof READING_NAMES)[number];

/** The SNR that stands for no noise at all: the most that a scenario takes. */
export const NO_NOISE_DB = 300;

/** A case in which Algorithm 1 goes wrong and the search does not. */
export const DEFAULTS = {
  message: 'Hello, SE-LoRa!',
  sf: '8',
  overlap: '8',
  'phase-law': 'paper',
  envelope: 'linear',
  snr: '0',
  seed: '1',
  picture: 'sent',
  span: 'burst',
} satisfies TypedFlags;

const { stages, gain } = SCENARIO_FLAG_GROUPS;
export const STAGE_FLAGS: readonly Flag[] = [...stages.flags, ...gain.flags];

/** The flags of `simulate` that bear on one frame. */
export const LINK_FLAGS: readonly Flag[] = [
  ...flagsNamed(ALL_SCENARIO_FLAGS, 'sf overlap phase-law envelope coding-rate bandwidth effort'),
  ...flagsNamed(ALL_SCENARIO_FLAGS, 'snr channel rician-k-db seed'),
  ...STAGE_FLAGS,
];

/** The settings that say what is sent. */
export const CONTENT_FLAGS: Flag[] = [
  ['--message <text>', ''],
  ['--symbols <list>', '', integersIn(0, Number.MAX_SAFE_INTEGER)],
];

/** The settings that say what is looked at, and so need no new frame. */
export const LOOK_FLAGS: Flag[] = [
  ['--reading <name>', '', oneOf(READING_NAMES)],
  ['--slot <number>', '', integerIn(0)],
  ['--picture <name>', '', oneOf(['sent', 'received'])],
  ['--span <name>', '', oneOf(['burst', 'frame'])],
];

export const LOOK_NAMES = LOOK_FLAGS.map(nameOfFlag);

function workedExample(name: keyof typeof WORKED_EXAMPLES): TypedFlags {
  const { overlap, symbols } = WORKED_EXAMPLES[name];
  return {
    symbols: symbols.join(),
    sf: '7',
    overlap: `${overlap}`,
    snr: `${NO_NOISE_DB}`,
    reading: 'conventional',
    slot: `${overlap - 1}`,
  };
}

export const PRESETS: readonly (readonly [title: string, settings: TypedFlags])[] = [
  ['A message, 8 chirps deep', {}],
  ['Paper: one plain chirp', workedExample('plain')],
  ['Paper: K = 3', workedExample('threeDeep')],
  ['Paper: K = 4', workedExample('fourDeep')],
  ['Paper: error event 1, peaks add', workedExample('peaksAdd')],
  ['Paper: error event 2, peaks cancel', workedExample('peaksCancel')],
];
