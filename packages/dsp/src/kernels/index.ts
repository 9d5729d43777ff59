export { Arena } from './arena.js';
