export { parseCheckpoint, type ReproductionCheckpoint } from '../paper/ledger.js';
export { type ReproduceOptions, reproducePaper } from '../paper/node/reproduce-paper.js';
export type { Reproduction } from '../paper/reproduction.js';
export { loadPlugins } from './load-plugins.js';
export { simulateOnThreads, type ThreadOptions } from './simulate-on-threads.js';
