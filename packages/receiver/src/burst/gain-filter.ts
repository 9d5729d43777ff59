import { type ComplexBuffer, createComplexBuffer } from '@selora/dsp';
import { modeSteps } from './butterworth.js';
import {
  type Dynamics,
  foreseenVariance,
  type GainReadings,
  passBackward,
  passForward,
  type StepSpan,
} from './gain-passes.js';

/** A gain is read, and estimated, this many times in a symbol. */
export const STEPS_PER_SYMBOL = 4;

/** How a path's gain may move. */
export interface Motion {
  /** The largest Doppler shift of its scattered part, in turns a symbol. */
  readonly dopplerBins: number;
  /** The variance that its steady part gains in a symbol, over its power: phase noise. */
  readonly walk: number;
}

export interface GainEstimate {
  /** From the span's start on: smoothed where there are readings, and foreseen after them. */
  readonly gains: ComplexBuffer;
  /** For each step, the variance of the gain as foreseen from the readings before it. */
  readonly variances: Float64Array;
  /** The log of the readings' likelihood under this motion, over that with no gain at all. */
  readonly evidence: number;
}

/**
 * A Kalman smoother for one complex gain. The gain is a steady part that takes a random walk, plus
 * white noise through a Butterworth low-pass filter. That spectrum ends sharply, as Clarke's does,
 * which is what lets a fade be foreseen. The backward pass is Bryson and Frazier's, with no inverse.
 */
export class GainFilter {
  readonly #dynamics: Dynamics;

  constructor(readonly motion: Motion) {
    const [first, second] = modeSteps((2 * Math.PI * motion.dopplerBins) / STEPS_PER_SYMBOL);
    this.#dynamics = { first, second, walk: motion.walk / STEPS_PER_SYMBOL };
  }

  /** @param power The gain's mean power, which scales the motion. */
  estimate(readings: GainReadings, span: StepSpan, power: number): GainEstimate {
    const evidence = passForward(this.#dynamics, readings, span, power);
    const count = span.end - span.from;
    const gains = createComplexBuffer(count);
    const variances = new Float64Array(count);
    for (let step = 0; step < count; step++) variances[step] = foreseenVariance(step) * power;
    passBackward(this.#dynamics, 0, gains.re);
    passBackward(this.#dynamics, 1, gains.im);
    return { gains, variances, evidence };
  }

  /** The evidence of an {@link estimate} and its last variance, for a fraction of its cost. */
  judge(
    readings: GainReadings,
    span: StepSpan,
    power: number,
  ): { evidence: number; variance: number } {
    const evidence = passForward(this.#dynamics, readings, span, power);
    return { evidence, variance: foreseenVariance(span.end - span.from - 1) * power };
  }
}
