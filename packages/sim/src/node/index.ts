export { simulateOnThreads, type ThreadOptions } from './simulate-on-threads.js';
