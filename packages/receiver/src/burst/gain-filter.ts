import type { Complex, ComplexBuffer } from '@selora/dsp';
import { modeLinks, modeSteps } from './butterworth.js';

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
export interface StepSpan {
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

/** The state: the two parts of each mode of the scattered gain, and then the steady gain. */
const SIZE = 5;
const SECOND_MODE = 2;
const STEADY = 4;

/** The part of a path's power that is taken to be scattered. */
const SCATTERED_SHARE = 0.5;

/** The state's covariance with the gain before any reading, over the path's power. */
const FIRST_LINKS = Float64Array.of(...modeLinks().map((link) => SCATTERED_SHARE * link), 1);

/** What the forward pass leaves of each step: the state's covariance with the gain, and then these. */
const VARIANCE = SIZE;
/** 1 over the variance of the surprise, or 0 with no reading. */
const WEIGHT = SIZE + 1;
/** The gain as foreseen, and the weighted surprise: each real and then imaginary. */
const FORESEEN = SIZE + 2;
const PULL = SIZE + 4;
const NOTE = SIZE + 6;

/** All filters share these, since a new typed array costs as much as a dozen steps. */
let notes = new Float64Array(0);
/** The covariance less what it was at first, and then a row for each part of the state's mean. */
const table = new Float64Array((SIZE + 2) * SIZE);
const MEANS = SIZE * SIZE;

/** Multiplies the complex number whose parts lie `apart` in the table. */
function turn(at: number, apart: number, re: number, im: number): void {
  const x = table[at];
  const y = table[at + apart];
  table[at] = x * re - y * im;
  table[at + apart] = x * im + y * re;
}

/** The gain that a row of the table stands for. */
function gainOf(row: number): number {
  return table[row] + table[row + SECOND_MODE] + table[row + STEADY];
}

/**
 * A Kalman smoother for one complex gain. The gain is a steady part that takes a random walk, plus
 * white noise through a Butterworth low-pass filter. That spectrum ends sharply, as Clarke's does,
 * which is what lets a fade be foreseen. The backward pass is Bryson and Frazier's, with no inverse.
 */
export class GainFilter {
  readonly #modeSteps: readonly Complex[];

  constructor(readonly motion: Motion) {
    this.#modeSteps = modeSteps((2 * Math.PI * motion.dopplerBins) / STEPS_PER_SYMBOL);
  }

  /** @param power The gain's mean power, which scales the motion. */
  estimate(readings: GainReadings, span: StepSpan, power: number): GainEstimate {
    const evidence = this.#forward(readings, span, power);
    const count = span.end - span.from;
    const gains = { re: new Float32Array(count), im: new Float32Array(count) };
    const variances = new Float64Array(count);
    for (let step = 0; step < count; step++)
      variances[step] = notes[step * NOTE + VARIANCE] * power;
    this.#backward(0, gains.re);
    this.#backward(1, gains.im);
    return { gains, variances, evidence };
  }

  /** The evidence of an {@link estimate} and its last variance, for a fraction of its cost. */
  judge(
    readings: GainReadings,
    span: StepSpan,
    power: number,
  ): { evidence: number; variance: number } {
    const evidence = this.#forward(readings, span, power);
    return { evidence, variance: notes[(span.end - span.from - 1) * NOTE + VARIANCE] * power };
  }

  /** Fills the notes, and returns the evidence. */
  #forward(
    { values, variances }: GainReadings,
    { from, to, end }: StepSpan,
    power: number,
  ): number {
    if (notes.length < (end - from) * NOTE) notes = new Float64Array(2 * (end - from) * NOTE);
    const noted = notes;
    const [first, second] = this.#modeSteps;
    const walk = this.motion.walk / STEPS_PER_SYMBOL;
    let evidence = 0;
    table.fill(0);
    for (let step = from, at = 0; step < end; step++, at += NOTE) {
      for (let i = 0; i < SIZE; i++) noted[at + i] = FIRST_LINKS[i] + gainOf(i * SIZE);
      const variance = noted[at] + noted[at + SECOND_MODE] + noted[at + STEADY];
      const noise = step < to ? variances[step] : Number.POSITIVE_INFINITY;
      const weight = 1 / (variance + noise / power);
      noted[at + VARIANCE] = variance;
      noted[at + FORESEEN] = gainOf(MEANS);
      noted[at + FORESEEN + 1] = gainOf(MEANS + SIZE);
      noted[at + WEIGHT] = noted[at + PULL] = noted[at + PULL + 1] = 0;
      if (weight > 0) {
        const re = values.re[step];
        const im = values.im[step];
        const surpriseRe = re - noted[at + FORESEEN];
        const surpriseIm = im - noted[at + FORESEEN + 1];
        noted[at + WEIGHT] = weight;
        noted[at + PULL] = weight * surpriseRe;
        noted[at + PULL + 1] = weight * surpriseIm;
        const misfit = (weight * (surpriseRe * surpriseRe + surpriseIm * surpriseIm)) / power;
        evidence += (re * re + im * im) / noise - misfit + Math.log((weight * noise) / power);
        for (let i = 0; i < SIZE; i++) addLinks(i * SIZE, noted, at, -weight * noted[at + i]);
        addLinks(MEANS, noted, at, weight * surpriseRe);
        addLinks(MEANS + SIZE, noted, at, weight * surpriseIm);
      }
      for (let row = 0; row < table.length; row += SIZE) {
        turn(row, 1, first.re, first.im);
        turn(row + SECOND_MODE, 1, second.re, second.im);
      }
      for (let column = 0; column < SIZE; column++) {
        turn(column, SIZE, first.re, first.im);
        turn(column + SECOND_MODE * SIZE, SIZE, second.re, second.im);
      }
      table[STEADY * SIZE + STEADY] += walk;
    }
    return evidence;
  }

  /** Corrects the real (0) or the imaginary (1) part of each foreseen gain by the readings from it on. */
  #backward(part: number, gains: Float32Array): void {
    const noted = notes;
    const [first, second] = this.#modeSteps;
    table.fill(0, 0, SIZE);
    for (let step = gains.length - 1, at = step * NOTE; step >= 0; step--, at -= NOTE) {
      turn(0, 1, first.re, -first.im);
      turn(SECOND_MODE, 1, second.re, -second.im);
      let shared = 0;
      for (let i = 0; i < SIZE; i++) shared += noted[at + i] * table[i];
      const pull = noted[at + PULL + part] - noted[at + WEIGHT] * shared;
      table[0] += pull;
      table[SECOND_MODE] += pull;
      table[STEADY] += pull;
      gains[step] = noted[at + FORESEEN + part] + shared + pull * noted[at + VARIANCE];
    }
  }
}

/** Adds a multiple of a step's links to a row of the table. */
function addLinks(row: number, noted: Float64Array, at: number, factor: number): void {
  table[row] += factor * noted[at];
  table[row + 1] += factor * noted[at + 1];
  table[row + 2] += factor * noted[at + 2];
  table[row + 3] += factor * noted[at + 3];
  table[row + 4] += factor * noted[at + 4];
}
