import type { ComplexBuffer } from '../complex.js';

/** Neighbouring bins share a whitening gain in groups of this many. */
export const GROUP_BINS = 16;

/** The part of a slice that it shares with the one before. */
export const OVERLAP = 1 / 4;

/**
 * The window of a slice, for both analysis and synthesis: flat, but for a quarter sine over each
 * overlap, so that the squares of neighbouring windows add up to 1.
 */
export function sliceWindow(size: number, index: number): number {
  const fromEdge = Math.min(index + 0.5, size - index - 0.5) / (OVERLAP * size);
  return Math.sin((Math.PI / 2) * Math.min(1, fromEdge));
}

/**
 * The spectra of a stream's latest slices. Slice s has `size` samples, and ends at sample
 * (s + 1) `hop`. Each spectrum has bin 0 first, and a whitening gain for each group of bins. They
 * lie outside any arena, in a buffer that one thread may write while others read earlier slices.
 */
export class ShortTimeSpectra {
  static bytes(size: number, capacity: number): number {
    return 4 * capacity * (2 * size + size / GROUP_BINS);
  }

  /** How many samples each slice moves on by. */
  static hopOf(size: number): number {
    return (1 - OVERLAP) * size;
  }

  readonly hop: number;
  readonly #values: Float32Array;
  readonly #stride: number;

  /** @param capacity How many slices are kept. */
  constructor(
    readonly size: number,
    readonly capacity: number,
    buffer: ArrayBufferLike = new ArrayBuffer(ShortTimeSpectra.bytes(size, capacity)),
  ) {
    this.hop = ShortTimeSpectra.hopOf(size);
    this.#values = new Float32Array(buffer);
    this.#stride = 2 * size + size / GROUP_BINS;
  }

  write(slice: number, bins: ComplexBuffer, gains: Float32Array): void {
    const start = this.#startOf(slice);
    this.#values.set(bins.re, start);
    this.#values.set(bins.im, start + this.size);
    this.#values.set(gains, start + 2 * this.size);
  }

  /** Fills `bins` from `firstBin` on, round the circle of frequencies. */
  readBinsInto(bins: ComplexBuffer, slice: number, firstBin: number): void {
    const start = this.#startOf(slice);
    this.#readCircle(bins.re, start, this.size, firstBin);
    this.#readCircle(bins.im, start + this.size, this.size, firstBin);
  }

  readGainsInto(gains: Float32Array, slice: number, firstGroup: number): void {
    const start = this.#startOf(slice) + 2 * this.size;
    this.#readCircle(gains, start, this.size / GROUP_BINS, firstGroup);
  }

  #startOf(slice: number): number {
    return (slice % this.capacity) * this.#stride;
  }

  #readCircle(target: Float32Array, start: number, length: number, first: number): void {
    const from = first & (length - 1);
    const count = Math.min(target.length, length - from);
    target.set(this.#values.subarray(start + from, start + from + count));
    if (count === target.length) return;
    target.set(this.#values.subarray(start, start + target.length - count), count);
  }
}
