/*
 * The two passes of `GainFilter`. The state has five parts: 0 and 1 are the two parts of the scattered
 * gain's first mode, 2 and 3 those of its second, and 4 is the steady gain. The gain is the sum of 0, 2
 * and 4. A burst takes some thousands of steps, so the matrices are written out, which saves
 * time. test/gain-filter.test.ts has the same filter in matrices.
 */
import type { Complex, ComplexBuffer } from '@selora/dsp';
import { modeLinks } from './butterworth.js';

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

/** What a step multiplies each mode by, and adds to the steady gain's variance. */
export interface Dynamics {
  readonly first: Complex;
  readonly second: Complex;
  readonly walk: number;
}

/** The part of a path's power that is taken to be scattered. */
const SCATTERED_SHARE = 0.5;

/** The modes' covariance with the gain before any reading, over the path's power. */
const FIRST_LINKS = Float64Array.from(modeLinks(), (link) => SCATTERED_SHARE * link);

/** What the forward pass leaves of each step: the state's covariance with the gain, and then these. */
const VARIANCE = 5;
/** 1 over the variance of the surprise, or 0 with no reading. */
const WEIGHT = 6;
/** The gain as foreseen, and the weighted surprise: each real and then imaginary. */
const FORESEEN = 7;
const PULL = 9;
const NOTE = 11;

/** Odds are multiplied until they fall this low, since a logarithm costs as much as a step. */
const MIN_ODDS = 1e-100;

/** All filters share these, since a new typed array costs as much as dozens of steps. */
let notes = new Float64Array(0);

/** Of the gain at a step of the last forward pass, counted from its first, over the path's power. */
export function foreseenVariance(step: number): number {
  return notes[step * NOTE + VARIANCE];
}

/** The Kalman filter. It fills the notes, and returns the evidence. */
export function passForward(
  { first, second, walk }: Dynamics,
  { values, variances }: GainReadings,
  { from, to, end }: StepSpan,
  power: number,
): number {
  if (notes.length < (end - from) * NOTE) notes = new Float64Array(2 * (end - from) * NOTE);
  const noted = notes;
  const { re: a, im: b } = first;
  const { re: c, im: d } = second;
  const perPower = 1 / power;
  let evidence = 0;
  let odds = 1;
  // The covariance less what it was at first, which a step would only restore.
  // biome-ignore format: a triangle
  let p00 = 0, p01 = 0, p02 = 0, p03 = 0, p04 = 0,
               p11 = 0, p12 = 0, p13 = 0, p14 = 0,
                        p22 = 0, p23 = 0, p24 = 0,
                                 p33 = 0, p34 = 0,
                                          p44 = 0;
  // The state's mean, for the real and for the imaginary part of the gain.
  // biome-ignore format: two rows
  let x0 = 0, x1 = 0, x2 = 0, x3 = 0, x4 = 0,
      y0 = 0, y1 = 0, y2 = 0, y3 = 0, y4 = 0;
  for (let step = from, at = 0; step < end; step++, at += NOTE) {
    const link0 = FIRST_LINKS[0] + p00 + p02 + p04;
    const link1 = FIRST_LINKS[1] + p01 + p12 + p14;
    const link2 = FIRST_LINKS[2] + p02 + p22 + p24;
    const link3 = FIRST_LINKS[3] + p03 + p23 + p34;
    const link4 = 1 + p04 + p24 + p44;
    const variance = link0 + link2 + link4;
    const noise = step < to ? variances[step] * perPower : Number.POSITIVE_INFINITY;
    const weight = 1 / (variance + noise);
    noted[at] = link0;
    noted[at + 1] = link1;
    noted[at + 2] = link2;
    noted[at + 3] = link3;
    noted[at + 4] = link4;
    noted[at + VARIANCE] = variance;
    noted[at + FORESEEN] = x0 + x2 + x4;
    noted[at + FORESEEN + 1] = y0 + y2 + y4;
    noted[at + WEIGHT] = noted[at + PULL] = noted[at + PULL + 1] = 0;
    if (weight > 0) {
      const re = values.re[step];
      const im = values.im[step];
      const surpriseRe = re - (x0 + x2 + x4);
      const surpriseIm = im - (y0 + y2 + y4);
      const pullRe = weight * surpriseRe;
      const pullIm = weight * surpriseIm;
      noted[at + WEIGHT] = weight;
      noted[at + PULL] = pullRe;
      noted[at + PULL + 1] = pullIm;
      evidence +=
        perPower * ((re * re + im * im) / noise - pullRe * surpriseRe - pullIm * surpriseIm);
      odds *= weight * noise;
      if (odds < MIN_ODDS) {
        evidence += Math.log(odds);
        odds = 1;
      }
      p00 -= weight * link0 * link0;
      p01 -= weight * link0 * link1;
      p02 -= weight * link0 * link2;
      p03 -= weight * link0 * link3;
      p04 -= weight * link0 * link4;
      p11 -= weight * link1 * link1;
      p12 -= weight * link1 * link2;
      p13 -= weight * link1 * link3;
      p14 -= weight * link1 * link4;
      p22 -= weight * link2 * link2;
      p23 -= weight * link2 * link3;
      p24 -= weight * link2 * link4;
      p33 -= weight * link3 * link3;
      p34 -= weight * link3 * link4;
      p44 -= weight * link4 * link4;
      x0 += pullRe * link0;
      x1 += pullRe * link1;
      x2 += pullRe * link2;
      x3 += pullRe * link3;
      x4 += pullRe * link4;
      y0 += pullIm * link0;
      y1 += pullIm * link1;
      y2 += pullIm * link2;
      y3 += pullIm * link3;
      y4 += pullIm * link4;
    }
    // The first mode turns by a + jb, and the second by c + jd: the columns, and then the rows.
    const q00 = a * p00 - b * p01;
    const q01 = b * p00 + a * p01;
    const q10 = a * p01 - b * p11;
    const q11 = b * p01 + a * p11;
    const q02 = c * p02 - d * p03;
    const q03 = d * p02 + c * p03;
    const q12 = c * p12 - d * p13;
    const q13 = d * p12 + c * p13;
    const q22 = c * p22 - d * p23;
    const q23 = d * p22 + c * p23;
    const q32 = c * p23 - d * p33;
    const q33 = d * p23 + c * p33;
    p00 = a * q00 - b * q10;
    p01 = a * q01 - b * q11;
    p11 = b * q01 + a * q11;
    p02 = a * q02 - b * q12;
    p03 = a * q03 - b * q13;
    p12 = b * q02 + a * q12;
    p13 = b * q03 + a * q13;
    p22 = c * q22 - d * q32;
    p23 = c * q23 - d * q33;
    p33 = d * q23 + c * q33;
    p44 += walk;
    let turned = a * p04 - b * p14;
    p14 = b * p04 + a * p14;
    p04 = turned;
    turned = c * p24 - d * p34;
    p34 = d * p24 + c * p34;
    p24 = turned;
    turned = a * x0 - b * x1;
    x1 = b * x0 + a * x1;
    x0 = turned;
    turned = c * x2 - d * x3;
    x3 = d * x2 + c * x3;
    x2 = turned;
    turned = a * y0 - b * y1;
    y1 = b * y0 + a * y1;
    y0 = turned;
    turned = c * y2 - d * y3;
    y3 = d * y2 + c * y3;
    y2 = turned;
  }
  return evidence + Math.log(odds);
}

/** Corrects the real (0) or the imaginary (1) part of each foreseen gain by the readings from it on. */
export function passBackward({ first, second }: Dynamics, part: number, gains: Float32Array): void {
  const noted = notes;
  // biome-ignore format: one row
  let x0 = 0, x1 = 0, x2 = 0, x3 = 0, x4 = 0;
  for (let step = gains.length - 1, at = step * NOTE; step >= 0; step--, at -= NOTE) {
    const turned0 = first.re * x0 + first.im * x1;
    const turned2 = second.re * x2 + second.im * x3;
    x1 = first.re * x1 - first.im * x0;
    x3 = second.re * x3 - second.im * x2;
    const ofFirst = noted[at] * turned0 + noted[at + 1] * x1;
    const shared = ofFirst + noted[at + 2] * turned2 + noted[at + 3] * x3 + noted[at + 4] * x4;
    const pull = noted[at + PULL + part] - noted[at + WEIGHT] * shared;
    x0 = turned0 + pull;
    x2 = turned2 + pull;
    x4 += pull;
    gains[step] = noted[at + FORESEEN + part] + shared + pull * noted[at + VARIANCE];
  }
}
