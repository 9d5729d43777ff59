export type * from './detector.js';
