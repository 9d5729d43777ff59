export { adviseEstimator } from './advice.js';
export { findMixture } from './mixture.js';
export { pointTable, type Table, targetTable } from './result-table.js';
export { type FlaggedScenario, scenarioAsFlags } from './scenario-as-flags.js';
export { formatResult, isResult, MAX_RESULT_MB, MAX_SCENARIO_MB } from './study-files.js';
