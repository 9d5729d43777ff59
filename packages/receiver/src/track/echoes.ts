import { type ComplexBuffer, copyComplexInto } from '@selora/dsp';
import type { SymbolTools } from '../lane.js';

/** Hills return an echo after 17 µs, which is 9 chips at 500 kHz. This leaves room beyond that. */
const MAX_REACH_CHIPS = 24;

/** The variance by which a tap may move in a symbol unnoticed, in units of the whole response's power. */
const TAP_WALK = 0.002;

/** No chirp is trusted beyond this SNR, since the chip filter distorts each in its own way. */
const MAX_SYMBOL_SNR = 200;

/** A tap is an echo once its power is this many times the variance of its estimate. */
const SIGNIFICANCE = 5;

/** Another frame's chirp may fall on any tap, and moves one that is no echo by at most this. */
const MAX_STRAY = 0.2;

/** Echoes are combined while that adds this part of a peak's power, which is 0.2 dB. */
const MIN_BENEFIT = 0.05;

/** How much of the difference each chirp adds to the running benefit. */
const BENEFIT_STEP = 0.3;

/** An echo this weak does no harm to an overlapped burst either. */
const MIN_PATH_SHARE = 0.004;

/** How far from the lock an echo is looked for, on both sides. */
export function echoReachChips(chips: number): number {
  return Math.min(MAX_REACH_CHIPS, chips / 8);
}

/**
 * The shape of a channel's response, a tap for each chip of delay, learnt from chirps that do not
 * overlap. An echo k chips late puts a peak k bins below its chirp's own. The response has a power of
 * 1, and the gain and phase that all its taps share are left to others to follow.
 */
export class Echoes {
  readonly #reach: number;
  readonly #re: Float64Array;
  readonly #im: Float64Array;
  readonly #variances: Float64Array;
  /** For each tap, the sum over the chirps of its share of the power, less the noise's. */
  readonly #shares: Float64Array;
  readonly #heardRe: Float64Array;
  readonly #heardIm: Float64Array;
  /** The taps that have ever stood out of the noise. The lock's own is the first. */
  readonly #paths: number[];
  /** The part of the combined peak's power that the lock's own tap has lately lacked. */
  #benefit = 0;
  #weight = 0;
  #squaredWeightedNoise = 0;

  constructor(private readonly tools: SymbolTools) {
    const reach = echoReachChips(2 ** tools.sf);
    const taps = 2 * reach + 1;
    // One buffer for all, since each costs as much as learning from a chirp.
    const { buffer } = new Float64Array(6 * taps);
    const row = (index: number): Float64Array => new Float64Array(buffer, 8 * index * taps, taps);
    this.#reach = reach;
    this.#re = row(0);
    this.#im = row(1);
    this.#shares = row(2);
    this.#heardRe = row(3);
    this.#heardIm = row(4);
    this.#variances = row(5).fill(1);
    this.#re[reach] = 1;
    this.#paths = [reach];
  }

  /** Whether there are echoes worth combining. Each chirp tests the taps before it changes them. */
  get areHeard(): boolean {
    return this.#benefit > MIN_BENEFIT;
  }

  /** The delays, in chips, at which there has been power, on average or lately. */
  get delaysChips(): number[] {
    // The noise's share is known to within its deviation, and four of those are seldom reached.
    const floor = Math.max(
      MIN_PATH_SHARE * this.#weight,
      4 * Math.sqrt(this.#squaredWeightedNoise),
    );
    const delays: number[] = [];
    for (let tap = 0; tap < this.#shares.length; tap++) {
      if (this.#shares[tap] > floor || this.#paths.includes(tap)) delays.push(tap - this.#reach);
    }
    return delays;
  }

  /** The mean power at a delay, as a part of the whole. */
  shareAt(delayChips: number): number {
    return Math.max(0, this.#shares[this.#reach + delayChips] / this.#weight || 0);
  }

  /** Learns from the spectrum of an up-chirp of a known shift, taken before any combining. */
  learn(bins: ComplexBuffer, shift: number, binNoise: number): void {
    const gainPower = this.#measure(bins, shift);
    if (!(gainPower > binNoise)) return;
    const noise = binNoise / gainPower;
    const doubt = Math.max(noise, 1 / MAX_SYMBOL_SNR);
    const re = this.#re;
    const im = this.#im;
    const variances = this.#variances;
    const paths = this.#paths;
    const heardRe = this.#heardRe;
    const heardIm = this.#heardIm;
    const shares = this.#shares;
    const own = heardRe[this.#reach] ** 2 + heardIm[this.#reach] ** 2;
    this.#benefit += BENEFIT_STEP * (Math.max(-1, 1 - own) - this.#benefit);
    let heardPower = 0;
    for (const tap of paths) heardPower += heardRe[tap] ** 2 + heardIm[tap] ** 2;
    const weight = Math.min(1, 1 / (MAX_SYMBOL_SNR * doubt));
    this.#weight += weight;
    this.#squaredWeightedNoise += (weight * noise) ** 2;
    for (let tap = 0; tap < re.length; tap++) {
      const power = heardRe[tap] ** 2 + heardIm[tap] ** 2;
      shares[tap] += weight * Math.min(1, (power - noise) / heardPower);
      const surpriseRe = heardRe[tap] - re[tap];
      const surpriseIm = heardIm[tap] - im[tap];
      const surprise = surpriseRe * surpriseRe + surpriseIm * surpriseIm;
      let variance = variances[tap] + TAP_WALK;
      // A lone path is the usual case, and `includes` is a call.
      const isPath = paths.length === 1 ? tap === paths[0] : paths.includes(tap);
      // A path that surprises by more than the noise can is moving, and its past counts for less.
      if (isPath) variance += Math.max(0, surprise - 2 * (variance + doubt));
      let step = variance / (variance + doubt);
      variances[tap] = (1 - step) * variance;
      const limit = MAX_STRAY ** 2 + SIGNIFICANCE * (variance + doubt);
      if (!isPath && surprise > limit) step *= Math.sqrt(limit / surprise);
      re[tap] += step * surpriseRe;
      im[tap] += step * surpriseIm;
      const bar = SIGNIFICANCE * (variances[tap] + TAP_WALK);
      if (!isPath && variance < 1 && re[tap] ** 2 + im[tap] ** 2 > bar) paths.push(tap);
    }
    this.#normalise();
  }

  /**
   * Passes the tools' samples through the matched filter, which adds each echo to its chirp's own
   * peak. A window is taken to repeat, as a chirp does.
   */
  combine(): void {
    if (!this.areHeard) return;
    const { samples, scratch } = this.tools;
    const last = samples.re.length - 1;
    copyComplexInto(samples, scratch);
    const { re, im } = samples;
    re.fill(0);
    im.fill(0);
    for (const tap of this.#paths) {
      const delay = tap - this.#reach;
      const tapRe = this.#re[tap];
      const tapIm = this.#im[tap];
      for (let n = 0; n <= last; n++) {
        const from = (n + delay) & last;
        re[n] += tapRe * scratch.re[from] + tapIm * scratch.im[from];
        im[n] += tapRe * scratch.im[from] - tapIm * scratch.re[from];
      }
    }
  }

  /** Reads each tap off the spectrum, divides all by their common gain, and returns its power. */
  #measure(bins: ComplexBuffer, shift: number): number {
    const chirp = this.tools.upChirp;
    const re = this.#heardRe;
    const im = this.#heardIm;
    // But for a phase common to all, the peak in bin b has that of chip b of the up-chirp.
    for (let tap = 0; tap < re.length; tap++) {
      const bin = (shift + this.#reach - tap) & (chirp.re.length - 1);
      re[tap] = bins.re[bin] * chirp.re[bin] + bins.im[bin] * chirp.im[bin];
      im[tap] = bins.im[bin] * chirp.re[bin] - bins.re[bin] * chirp.im[bin];
    }
    let gainRe = 0;
    let gainIm = 0;
    for (const tap of this.#paths) {
      gainRe += re[tap] * this.#re[tap] + im[tap] * this.#im[tap];
      gainIm += im[tap] * this.#re[tap] - re[tap] * this.#im[tap];
    }
    const power = gainRe * gainRe + gainIm * gainIm;
    for (let tap = 0; tap < re.length; tap++) {
      const divided = (re[tap] * gainRe + im[tap] * gainIm) / power;
      im[tap] = (im[tap] * gainRe - re[tap] * gainIm) / power;
      re[tap] = divided;
    }
    return power;
  }

  #normalise(): void {
    const re = this.#re;
    const im = this.#im;
    let power = 0;
    for (const tap of this.#paths) power += re[tap] ** 2 + im[tap] ** 2;
    const scale = 1 / Math.sqrt(power);
    for (let tap = 0; tap < re.length; tap++) {
      re[tap] *= scale;
      im[tap] *= scale;
    }
  }
}
