export type { WasmFunctions } from '../generated/wasm.js';

/** The shortest array that the SIMD transforms and peak finders handle. */
export const MIN_SIMD_SIZE = 16;
