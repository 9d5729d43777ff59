import { windowedSinc } from '@selora/dsp/internal';

/** Rows in the table for each sample of delay. Taps in between are interpolated. */
const ROWS = 256;

/** Kaiser's β for a ripple of about -80 dB. */
const KAISER_BETA = 8;

/** The taps of a Kaiser-windowed sinc, for reading a signal between its samples. */
export class SincTaps {
  readonly #table: Float64Array;
  readonly #taps: Float64Array;

  /** @param halfWidth How many samples are used on each side. */
  constructor(halfWidth: number) {
    const width = 2 * halfWidth;
    const sinc = windowedSinc({ cutoff: 0.5, halfWidth, beta: KAISER_BETA });
    this.#taps = new Float64Array(width);
    this.#table = Float64Array.from({ length: (ROWS + 1) * width }, (_, i) =>
      sinc((i % width) - (halfWidth - 1) - Math.floor(i / width) / ROWS),
    );
  }

  /**
   * The weights of samples 1 - halfWidth to halfWidth that give the signal at `fraction`, from 0
   * up to 1. The next call overwrites them.
   */
  at(fraction: number): Float64Array {
    const taps = this.#taps;
    const table = this.#table;
    const row = Math.floor(fraction * ROWS);
    const blend = fraction * ROWS - row;
    for (let i = 0, j = row * taps.length; i < taps.length; i++, j++) {
      taps[i] = table[j] + blend * (table[j + taps.length] - table[j]);
    }
    return taps;
  }
}
