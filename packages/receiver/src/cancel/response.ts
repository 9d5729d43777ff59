import { type Complex, type ComplexBuffer, meanPower } from '@selora/dsp';
import { conjugate, plus, solveNormalEquations } from '../algebra.js';

/** Hills return an echo after 17 µs. */
const ECHO_SECONDS = 20e-6;

/** The taps reach this many chips beyond that, for their own skirts, and no further than the second. */
const [SKIRT_CHIPS, MAX_REACH_CHIPS] = [2, 14];

/** Taps this close, in chips, can place an echo anywhere between them. */
const MAX_SPACING_CHIPS = 0.7;

/** Keeps the taps small outside the chirps' band, where nothing is known of them: -50 dB. */
const RIDGE = 1e-5;

/** The sum of a[n] times the conjugate of b[n - lag], over `first` to `end`. */
function correlate(
  a: ComplexBuffer,
  b: ComplexBuffer,
  lag: number,
  first: number,
  end: number,
): Complex {
  const { re: ar, im: ai } = a;
  const { re: br, im: bi } = b;
  let re = 0;
  let im = 0;
  for (let n = first, m = first - lag; n < end; n++, m++) {
    re += ar[n] * br[m] + ai[n] * bi[m];
    im += ai[n] * br[m] - ar[n] * bi[m];
  }
  return { re, im };
}

/** Takes `tap` times b, from its sample `first` on, off a. */
function subtractScaled(
  { re, im }: ComplexBuffer,
  b: ComplexBuffer,
  first: number,
  tap: Complex,
): void {
  const { re: br, im: bi } = b;
  const { re: tapRe, im: tapIm } = tap;
  for (let n = 0, m = first; n < re.length; n++, m++) {
    re[n] -= tapRe * br[m] - tapIm * bi[m];
    im[n] -= tapRe * bi[m] + tapIm * br[m];
  }
}

/**
 * The linear response between a frame's ideal chirps and the tape: echoes, and the filters of both
 * radios. It is a row of taps, fitted by least squares to one stretch at a time.
 */
export class Response {
  /** How many samples of the ideal chirps are needed on each side of a stretch. */
  readonly margin: number;
  readonly #lags: readonly number[];

  constructor(samplesPerChip: number, bandwidthHz: number) {
    const spacing = Math.max(1, Math.floor(MAX_SPACING_CHIPS * samplesPerChip));
    const reachChips = Math.min(MAX_REACH_CHIPS, ECHO_SECONDS * bandwidthHz + SKIRT_CHIPS);
    const each = Math.ceil((reachChips * samplesPerChip) / spacing);
    this.#lags = Array.from({ length: 2 * each + 1 }, (_, tap) => (tap - each) * spacing);
    this.margin = each * spacing;
  }

  /**
   * Fits the taps, and takes the filtered chirps off `heard`.
   * @param ideal Longer than `heard` by the margin at each end.
   * @returns The power that is left, with that which the taps took off by chance.
   */
  subtract(heard: ComplexBuffer, ideal: ComplexBuffer): number {
    const { margin } = this;
    const lags = this.#lags;
    const { length } = heard.re;
    const gram = this.#gramOf(ideal);
    const sums = Array.from(lags, (lag) => correlate(heard, ideal, lag - margin, 0, length));
    const gramAt = (row: number, column: number): Complex =>
      row >= column ? gram[row][column] : conjugate(gram[column][row]);
    const taps = solveNormalEquations(gramAt, RIDGE * gram[0][0].re || 1, sums);
    for (let i = 0; i < taps.length; i++) subtractScaled(heard, ideal, margin - lags[i], taps[i]);
    return meanPower(heard) * (1 + (lags.length * (lags[1] - lags[0]) * 2) / length);
  }

  /** The lower half of the taps' Gram matrix. Down a diagonal, its sums differ only at their ends. */
  #gramOf(ideal: ComplexBuffer): Complex[][] {
    const lags = this.#lags;
    const spacing = lags[1] - lags[0];
    const length = ideal.re.length - 2 * this.margin;
    const gram: Complex[][] = [];
    for (let row = 0; row < lags.length; row++) {
      gram.push(
        Array.from({ length: row + 1 }, (_, column) => {
          const first = this.margin - lags[column];
          const sum = (from: number, count: number): Complex =>
            correlate(ideal, ideal, (row - column) * spacing, from, from + count);
          if (column === 0) return sum(first, length);
          return plus(
            plus(gram[row - 1][column - 1], sum(first, spacing)),
            sum(first + length, spacing),
            -1,
          );
        }),
      );
    }
    return gram;
  }
}
