import type { ComplexBuffer } from '../complex.js';
import { type LowPass, windowedSinc } from './sinc.js';

/** A low-pass filter's taps at evenly spaced fractions of a sample, for reading between samples. */
export class SincTable {
  /** How many samples are used on each side. */
  readonly halfWidth: number;
  /** Row r weighs the samples 1 - halfWidth to halfWidth for the time r / rows. It has rows + 1. */
  readonly values: Float64Array;
  readonly #rows: number;
  readonly #taps: Float64Array;
  #tapsFraction = Number.NaN;

  /** @param filter Its half width is a whole number. */
  constructor(filter: LowPass, rows: number) {
    const { halfWidth } = filter;
    const width = 2 * halfWidth;
    const response = windowedSinc(filter);
    this.halfWidth = halfWidth;
    this.#rows = rows;
    this.#taps = new Float64Array(width);
    const values = new Float64Array((rows + 1) * width);
    // The filter is symmetric, so the table reads the same backwards.
    for (let i = 0, mirror = values.length - 1; i <= mirror; i++, mirror--) {
      values[i] = response((i % width) - (halfWidth - 1) - Math.floor(i / width) / rows);
      values[mirror] = values[i];
    }
    this.values = values;
  }

  /**
   * Writes to `output[at]` the filtered input at the time `first + halfWidth - 1 + fraction`. The
   * fraction is from 0 up to 1; between two rows, the taps are interpolated.
   */
  readInto(
    { re, im }: ComplexBuffer,
    first: number,
    fraction: number,
    output: ComplexBuffer,
    at: number,
  ): void {
    const taps = this.#taps;
    if (fraction !== this.#tapsFraction) this.#blendRows(fraction);
    let sumRe = 0;
    let sumIm = 0;
    for (let i = 0, j = first | 0; i < taps.length; i++, j++) {
      sumRe += taps[i] * re[j];
      sumIm += taps[i] * im[j];
    }
    output.re[at] = sumRe;
    output.im[at] = sumIm;
  }

  #blendRows(fraction: number): void {
    const taps = this.#taps;
    const table = this.values;
    const row = Math.floor(fraction * this.#rows);
    const blend = fraction * this.#rows - row;
    for (let i = 0, j = row * taps.length; i < taps.length; i++, j++) {
      taps[i] = table[j] + blend * (table[j + taps.length] - table[j]);
    }
    this.#tapsFraction = fraction;
  }
}
