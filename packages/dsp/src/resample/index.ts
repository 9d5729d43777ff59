export { type LowPass, windowedSinc } from './sinc.js';
