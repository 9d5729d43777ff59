/** A WebAssembly function. Its parameters are named and explained in its source, in assembly/. */
type WasmFunction = (...values: number[]) => number;

/** What the files in assembly/ export. */
export type WasmFunctions = Record<
  | 'fft'
  | 'zeroInvalid'
  | 'addConstant'
  | 'mix'
  | 'halve'
  | 'unpackFloats'
  | 'unpackShorts'
  | 'unpackBytes'
  | 'interpolate'
  | 'deinterleave'
  | 'interpolateAtTwo'
  | 'powerAndTotals'
  | 'accumulateCapped'
  | 'weightedSums'
  | 'taper'
  | 'addTapered'
  | 'packBins'
  | 'unpackBins'
  | 'groupEnergies'
  | 'scaleGroups'
  | 'accumulatePairs'
  | 'segmentSums'
  | 'addNoise'
  | 'argmax'
  | 'indicesAbove'
  | 'addScaled'
  | 'multiply'
  | 'squaredMagnitude'
  | 'sumParts'
  | 'sumOfThree',
  WasmFunction
>;

/** The shortest array that the SIMD transforms and peak finders handle. */
export const MIN_SIMD_SIZE = 16;
