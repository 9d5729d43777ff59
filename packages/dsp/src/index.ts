export { addChirp, type ChirpOptions, createChirp } from './chirp.js';
export * from './complex.js';
export * from './grid.js';
export { type Backend, type BackendOptions, defaultBackend } from './kernels/arena.js';
export { chirpPhaseTurns } from './phase-law.js';
export { Random } from './random.js';
export { requireInteger, requireOneOf } from './require.js';
export * from './resample/index.js';
