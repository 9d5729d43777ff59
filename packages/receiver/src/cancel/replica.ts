import { type Complex, type ComplexBuffer, createComplexBuffer } from '@selora/dsp';
import type { FrameChirp } from '@selora/modem';
import type { Tape } from './tape.js';
import type { Trace } from './trace.js';
import type { Window } from './windows.js';

/**
 * How a window may differ from its ideal chirps, besides by a gain. With r the time from its middle
 * and g a chirp's frequency, both from -1/2 to 1/2, the chirps are weighted by r, by g and by
 * g² - 1/12. An error of carrier or a fade gives the first; an error of timing the second; and
 * filters and short echoes the second and third.
 */
export const SHAPES = 3;

/** What a window's samples say about the chirps in it. */
export interface Observation {
  /** By least squares. */
  readonly gain: Complex;
  /** The energy of the ideal chirps. */
  readonly energy: number;
  /** The correlation of each shape with what that gain leaves. */
  readonly shapeSums: readonly Complex[];
  /** The shapes' correlations with each other, row by row. */
  readonly gram: readonly number[];
  /** What that gain leaves, as the power of a sample of white noise that would disturb as much. */
  readonly noise: number;
}

/** What is taken off a window. */
export interface Fit {
  readonly gain: Complex;
  readonly shapes: readonly Complex[];
}

const TURN = 2 * Math.PI;

/** Makes a frame's ideal chirps window by window, compares them with a tape, and adds them to it. */
export class Replica {
  readonly #chips: number;
  readonly #invertIq: boolean;
  readonly #heard: ComplexBuffer;
  readonly #ideal: ComplexBuffer;
  readonly #byFrequency: ComplexBuffer;
  readonly #byCurvature: ComplexBuffer;
  /** The present window's samples. */
  #first = 0;
  #length = 0;
  /** The window whose chirps were made last. */
  #made: Window | undefined;

  /** @param windows All that it will be given. */
  constructor(
    private readonly tape: Tape,
    { waveform, invertIq }: Trace,
    windows: readonly Window[],
  ) {
    const longest = windows.reduce(
      (most, each) => Math.max(most, each.endSample - each.startSample),
      0,
    );
    const maxSamples = Math.ceil(longest) + 1;
    this.#chips = 2 ** waveform.sf;
    this.#invertIq = invertIq;
    this.#heard = createComplexBuffer(maxSamples);
    this.#ideal = createComplexBuffer(maxSamples);
    this.#byFrequency = createComplexBuffer(maxSamples);
    this.#byCurvature = createComplexBuffer(maxSamples);
  }

  observe(window: Window): Observation {
    this.#load(window);
    const length = this.#length;
    const { re: yr, im: yi } = this.#heard;
    const { re: mr, im: mi } = this.#ideal;
    const { re: fr, im: fi } = this.#byFrequency;
    const { re: cr, im: ci } = this.#byCurvature;
    let sumRe = 0;
    let sumIm = 0;
    let energy = 0;
    for (let n = 0; n < length; n++) {
      sumRe += yr[n] * mr[n] + yi[n] * mi[n];
      sumIm += yi[n] * mr[n] - yr[n] * mi[n];
      energy += mr[n] * mr[n] + mi[n] * mi[n];
    }
    const [gainRe, gainIm] = [sumRe / energy, sumIm / energy];
    const sums = new Float64Array(2 * SHAPES);
    let tt = 0;
    let tf = 0;
    let tc = 0;
    let ff = 0;
    let fc = 0;
    let cc = 0;
    let left = 0;
    for (let n = 0; n < length; n++) {
      const er = yr[n] - gainRe * mr[n] + gainIm * mi[n];
      const ei = yi[n] - gainRe * mi[n] - gainIm * mr[n];
      const time = (n + 0.5) / length - 0.5;
      const tr = time * mr[n];
      const ti = time * mi[n];
      sums[0] += er * tr + ei * ti;
      sums[1] += ei * tr - er * ti;
      sums[2] += er * fr[n] + ei * fi[n];
      sums[3] += ei * fr[n] - er * fi[n];
      sums[4] += er * cr[n] + ei * ci[n];
      sums[5] += ei * cr[n] - er * ci[n];
      tt += tr * tr + ti * ti;
      tf += tr * fr[n] + ti * fi[n];
      tc += tr * cr[n] + ti * ci[n];
      ff += fr[n] * fr[n] + fi[n] * fi[n];
      fc += fr[n] * cr[n] + fi[n] * ci[n];
      cc += cr[n] * cr[n] + ci[n] * ci[n];
      left += er * er + ei * ei;
    }
    return {
      gain: { re: gainRe, im: gainIm },
      energy,
      shapeSums: Array.from([0, 2, 4], (i) => ({ re: sums[i], im: sums[i + 1] })),
      gram: [tt, tf, tc, tf, ff, fc, tc, fc, cc],
      // Another frame fills only the chirps' own band, and disturbs that much more for it.
      noise: (left / length) * window.samplesPerChip,
    };
  }

  /** Adds the fitted chirps to the tape, times `sign`. */
  add(window: Window, fit: Fit, sign: 1 | -1): void {
    this.#load(window);
    this.#addToHeard(fit, sign);
    this.#invertIfWanted();
    this.tape.write(this.#heard, this.#first, this.#length);
  }

  /** The power, roughly within the chirps' band, that taking a fit off the tape would leave. */
  powerLeftBy(window: Window, fit: Fit): number {
    this.#load(window);
    this.#addToHeard(fit, -1);
    const { re, im } = this.#heard;
    const step = Math.round(window.samplesPerChip);
    const chips = Math.floor(this.#length / step);
    let energy = 0;
    for (let chip = 0, n = 0; chip < chips; chip++) {
      let sumRe = 0;
      let sumIm = 0;
      for (const end = n + step; n < end; n++) {
        sumRe += re[n];
        sumIm += im[n];
      }
      energy += sumRe * sumRe + sumIm * sumIm;
    }
    return energy / chips / step ** 2;
  }

  /** Writes a window's ideal chirps into a buffer that stands for the tape from `start` on. */
  renderInto({ re, im }: ComplexBuffer, start: number, window: Window, gain: Complex): void {
    this.#load(window);
    const { re: mr, im: mi } = this.#ideal;
    const offset = this.#first - start;
    const sign = this.#invertIq ? -1 : 1;
    for (let n = Math.max(0, -offset); n < Math.min(this.#length, re.length - offset); n++) {
      re[offset + n] = gain.re * mr[n] - gain.im * mi[n];
      im[offset + n] = sign * (gain.re * mi[n] + gain.im * mr[n]);
    }
  }

  #addToHeard({ gain, shapes: [byTime, byFrequency, byCurvature] }: Fit, sign: 1 | -1): void {
    const length = this.#length;
    const { re, im } = this.#heard;
    const { re: mr, im: mi } = this.#ideal;
    const { re: fr, im: fi } = this.#byFrequency;
    const { re: cr, im: ci } = this.#byCurvature;
    for (let n = 0; n < length; n++) {
      const time = (n + 0.5) / length - 0.5;
      const gainRe = gain.re + time * byTime.re;
      const gainIm = gain.im + time * byTime.im;
      let x = gainRe * mr[n] - gainIm * mi[n];
      let y = gainRe * mi[n] + gainIm * mr[n];
      x += byFrequency.re * fr[n] - byFrequency.im * fi[n];
      y += byFrequency.re * fi[n] + byFrequency.im * fr[n];
      x += byCurvature.re * cr[n] - byCurvature.im * ci[n];
      y += byCurvature.re * ci[n] + byCurvature.im * cr[n];
      re[n] += sign * x;
      im[n] += sign * y;
    }
  }

  /** Reads a window, which must be on the tape, and makes its chirps. */
  #load(window: Window): void {
    this.#first = Math.ceil(window.startSample);
    this.#length = Math.ceil(window.endSample) - this.#first;
    this.tape.readInto(this.#heard, this.#first, this.#length);
    this.#invertIfWanted();
    if (window === this.#made) return;
    this.#made = window;
    for (const { re, im } of [this.#ideal, this.#byFrequency, this.#byCurvature]) {
      re.fill(0);
      im.fill(0);
    }
    for (const chirp of window.chirps) {
      const fold = Math.min(chirp.lengthChips, this.#chips - chirp.symbol);
      this.#addSweep(window, chirp, 0, fold, chirp.symbol / this.#chips - 0.5);
      this.#addSweep(window, chirp, fold, chirp.lengthChips, chirp.symbol / this.#chips - 1.5);
    }
  }

  #invertIfWanted(): void {
    const { im } = this.#heard;
    if (this.#invertIq) for (let n = 0; n < this.#length; n++) im[n] = -im[n];
  }

  /**
   * Adds the chips `from` to `to` of a chirp, where its phase is u²/2M + `base` u turns. Two
   * phasors step through that, as a sine for each sample would take several times as long.
   */
  #addSweep(window: Window, chirp: FrameChirp, from: number, to: number, base: number): void {
    const { samplesPerChip, turnsPerSample } = window;
    const windowStart = window.startSample - this.#first;
    const chirpStart = windowStart + (chirp.startChips - window.startChips) * samplesPerChip;
    const first = Math.max(0, Math.ceil(chirpStart + from * samplesPerChip));
    const end = Math.min(this.#length, Math.ceil(chirpStart + to * samplesPerChip));
    const u = (first - chirpStart) / samplesPerChip;
    const sign = chirp.down ? -1 : 1;
    let frequency = sign * (u / this.#chips + base);
    const slope = sign / this.#chips / samplesPerChip;
    const carrier = window.phaseTurns + (first - windowStart) * turnsPerSample;
    const phase = TURN * (carrier + chirp.phaseTurns + sign * u * (u / (2 * this.#chips) + base));
    const step = TURN * (turnsPerSample + (frequency + slope / 2) / samplesPerChip);
    const bend = (TURN * slope) / samplesPerChip;
    let re = Math.cos(phase);
    let im = Math.sin(phase);
    let stepRe = Math.cos(step);
    let stepIm = Math.sin(step);
    const bendRe = Math.cos(bend);
    const bendIm = Math.sin(bend);
    const { re: mr, im: mi } = this.#ideal;
    const { re: fr, im: fi } = this.#byFrequency;
    const { re: cr, im: ci } = this.#byCurvature;
    for (let n = first; n < end; n++, frequency += slope) {
      const curvature = frequency * frequency - 1 / 12;
      mr[n] += re;
      mi[n] += im;
      fr[n] += frequency * re;
      fi[n] += frequency * im;
      cr[n] += curvature * re;
      ci[n] += curvature * im;
      const nextRe = re * stepRe - im * stepIm;
      im = re * stepIm + im * stepRe;
      re = nextRe;
      const nextStepRe = stepRe * bendRe - stepIm * bendIm;
      stepIm = stepRe * bendIm + stepIm * bendRe;
      stepRe = nextStepRe;
    }
  }
}
