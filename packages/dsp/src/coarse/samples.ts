import type { Arena } from '../kernels/arena.js';

/**
 * Whitened samples as 16-bit integers. Nothing in them stands far above the noise, so few bits hold
 * them, and a vector takes eight where it would take four floats.
 */
export interface CoarseBuffer {
  readonly re: Int16Array;
  readonly im: Int16Array;
}

/** The integer that stands for 1. Rounding then adds noise 32 dB under that of unit power. */
export const COARSE_ONE = 16;

/** How many coarse values a vector holds. Kernels take whole vectors. */
export const COARSE_LANES = 8;

/** Takes half a word of the arena for each value. */
export function takeShorts(arena: Arena, length: number): Int16Array {
  const { buffer, byteOffset } = arena.ints(Math.ceil(length / 2));
  return new Int16Array(buffer, byteOffset, length);
}

/** Takes a word of the arena for each sample. */
export function takeCoarse(arena: Arena, length: number): CoarseBuffer {
  return { re: takeShorts(arena, length), im: takeShorts(arena, length) };
}

export function viewCoarse({ re, im }: CoarseBuffer, start: number, end: number): CoarseBuffer {
  return { re: re.subarray(start, end), im: im.subarray(start, end) };
}

/** Fills `target` with the nearest integers to `values` times `one`. */
export function roundInto(target: Int16Array, values: ArrayLike<number>, one: number): void {
  for (let n = 0; n < target.length; n++) target[n] = Math.round(one * values[n]);
}
