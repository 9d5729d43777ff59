export { Superposer, superpose } from './superposer.js';
