export { type ReproduceOptions, reproducePaper } from '../reproduce/node/reproduce-paper.js';
export type { Reproduction } from '../reproduce/reproduction.js';
export { simulateOnThreads, type ThreadOptions } from './simulate-on-threads.js';
