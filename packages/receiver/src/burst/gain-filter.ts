import type { ComplexBuffer } from '@selora/dsp';

/** A gain is read, and estimated, this many times in a symbol. */
export const STEPS_PER_SYMBOL = 4;

/** How a path's gain may move. */
export interface Motion {
  /** The largest Doppler shift of its scattered part, in turns a symbol. */
  readonly dopplerBins: number;
  /** The variance that its steady part gains in a symbol, over its power: phase noise. */
  readonly walk: number;
}

/** Noisy measurements of a gain, one a step. An infinite variance is no measurement. */
export interface GainReadings {
  readonly values: ComplexBuffer;
  readonly variances: Float32Array;
}

/** The steps from `from` up to `to` have been read, and the gain is wanted up to `end`. */
export interface Span {
  readonly from: number;
  readonly to: number;
  readonly end: number;
}

export interface GainEstimate {
  /** From the span's start on: smoothed where there are readings, and foreseen after them. */
  readonly gains: ComplexBuffer;
  /** For each step, the variance of the gain as foreseen from the readings before it. */
  readonly variances: Float64Array;
  /** The log of the readings' likelihood under this motion, over that with no gain at all. */
  readonly evidence: number;
}

/** The state: the scattered part and its first three derivatives, then the steady part. */
const ORDER = 4;
const STEADY = ORDER;
const SIZE = ORDER + 1;

/** The fourth-order Butterworth polynomial, from s⁰ up. */
const BUTTERWORTH = [1, 2.613_125_929_752_753, 2 + Math.SQRT2, 2.613_125_929_752_753];

/** The moments 0, 2, 4 and 6 of the spectrum 1 / (1 + ω⁸), over the first. */
const MOMENTS = [1, Math.SQRT2 - 1, Math.SQRT2 - 1, 1];

/** The part of a path's power that is taken to be scattered. */
const SCATTERED_SHARE = 0.5;

/** Enough terms of exp(A) for any step of under half a turn. */
const TAYLOR_TERMS = 30;

type Matrix = Float64Array;

function matrixOf(entry: (row: number, column: number) => number): Matrix {
  return Float64Array.from({ length: SIZE * SIZE }, (_, i) =>
    entry(Math.floor(i / SIZE), i % SIZE),
  );
}

/** product = a bᵀ. */
function timesTransposed(a: Matrix, b: Matrix, product: Matrix = matrixOf(() => 0)): Matrix {
  for (let i = 0, at = 0; i < SIZE * SIZE; i += SIZE) {
    for (let j = 0; j < SIZE * SIZE; j += SIZE, at++) {
      product[at] =
        a[i] * b[j] +
        a[i + 1] * b[j + 1] +
        a[i + 2] * b[j + 2] +
        a[i + 3] * b[j + 3] +
        a[i + 4] * b[j + 4];
    }
  }
  return product;
}

/** vector = matrix vector. */
function transform(matrix: Matrix, vector: Float64Array): void {
  const [a, b, c, d, e] = [vector[0], vector[1], vector[2], vector[3], vector[4]];
  for (let i = 0, at = 0; i < SIZE; i++, at += SIZE) {
    vector[i] =
      matrix[at] * a +
      matrix[at + 1] * b +
      matrix[at + 2] * c +
      matrix[at + 3] * d +
      matrix[at + 4] * e;
  }
}

/**
 * A Kalman smoother for one complex gain. The gain is a steady part that takes a random walk, plus
 * white noise through a Butterworth low-pass filter. That spectrum ends sharply, as Clarke's does,
 * which is what lets a fade be foreseen. The backward pass is Bryson and Frazier's, with no inverse.
 */
export class GainFilter {
  readonly #transition: Matrix;
  readonly #transposed: Matrix;
  readonly #prior: Matrix;
  readonly #growth: Matrix;

  constructor(readonly motion: Motion) {
    const radians = (2 * Math.PI * motion.dopplerBins) / STEPS_PER_SYMBOL;
    const slopeTransposed = matrixOf((from, to) => {
      if (from === STEADY || to === STEADY) return 0;
      return radians * (to === ORDER - 1 ? -BUTTERWORTH[from] : Number(from === to + 1));
    });
    let term = matrixOf((row, column) => Number(row === column));
    const transition = term.slice();
    for (let n = 1; n < TAYLOR_TERMS; n++) {
      term = timesTransposed(term, slopeTransposed).map((value) => value / n);
      for (const [i, value] of term.entries()) transition[i] += value;
    }
    const prior = matrixOf((row, column) => {
      if (row === STEADY || column === STEADY) return Number(row === column);
      if ((row + column) % 2 !== 0) return 0;
      return SCATTERED_SHARE * (-1) ** ((row - column) / 2) * MOMENTS[(row + column) / 2];
    });
    const carried = timesTransposed(timesTransposed(transition, prior), transition);
    this.#transition = transition;
    this.#transposed = matrixOf((row, column) => transition[column * SIZE + row]);
    this.#prior = prior;
    this.#growth = prior.map((value, i) => value - carried[i]);
    this.#growth[SIZE * SIZE - 1] = motion.walk / STEPS_PER_SYMBOL;
  }

  /** @param power The gain's mean power, which scales the motion. */
  estimate({ values, variances: noises }: GainReadings, span: Span, power: number): GainEstimate {
    const { from, to } = span;
    const count = span.end - from;
    const gains = { re: new Float32Array(count), im: new Float32Array(count) };
    const variances = new Float64Array(count);
    /** For each step, the state's covariance with the gain, and 1 over the surprise's variance. */
    const links = new Float64Array(count * SIZE);
    const weights = new Float64Array(count);
    const covariance = this.#prior.slice();
    const half = this.#prior.slice();
    for (let step = 0, at = 0; step < count; step++, at += SIZE) {
      for (let i = 0; i < SIZE; i++) links[at + i] = covariance[i] + covariance[STEADY * SIZE + i];
      const variance = links[at] + links[at + STEADY];
      const weight = from + step < to ? 1 / (variance + noises[from + step] / power) : 0;
      variances[step] = variance * power;
      weights[step] = weight;
      for (let i = 0, k = 0; i < SIZE; i++) {
        for (let j = 0; j < SIZE; j++, k++) covariance[k] -= weight * links[at + i] * links[at + j];
      }
      timesTransposed(
        timesTransposed(this.#transition, covariance, half),
        this.#transition,
        covariance,
      );
      for (let k = 0; k < SIZE * SIZE; k++) covariance[k] += this.#growth[k];
    }
    const misfit =
      this.#smooth(values.re.subarray(from, to), links, weights, gains.re) +
      this.#smooth(values.im.subarray(from, to), links, weights, gains.im);
    let evidence = -misfit / power;
    for (let at = from; at < to; at++) {
      if (!(weights[at - from] > 0)) continue;
      const heard = (values.re[at] ** 2 + values.im[at] ** 2) / noises[at];
      evidence += heard + Math.log((weights[at - from] * noises[at]) / power);
    }
    return { gains, variances, evidence };
  }

  /** Smooths the real or the imaginary part, and returns the weighted sum of its squared surprises. */
  #smooth(
    values: Float32Array,
    links: Float64Array,
    weights: Float64Array,
    gains: Float32Array,
  ): number {
    const state = new Float64Array(SIZE);
    const pulls = new Float64Array(values.length);
    let misfit = 0;
    for (let step = 0; step < gains.length; step++) {
      const foreseen = state[0] + state[STEADY];
      gains[step] = foreseen;
      if (weights[step] > 0) {
        pulls[step] = weights[step] * (values[step] - foreseen);
        misfit += pulls[step] * (values[step] - foreseen);
        for (let i = 0; i < SIZE; i++) state[i] += links[step * SIZE + i] * pulls[step];
      }
      transform(this.#transition, state);
    }
    const later = state.fill(0);
    for (let step = values.length - 1; step >= 0; step--) {
      transform(this.#transposed, later);
      let shared = 0;
      for (let i = 0; i < SIZE; i++) shared += links[step * SIZE + i] * later[i];
      const pull = pulls[step] - weights[step] * shared;
      later[0] += pull;
      later[STEADY] += pull;
      gains[step] += shared + pull * (links[step * SIZE] + links[step * SIZE + STEADY]);
    }
    return misfit;
  }
}
