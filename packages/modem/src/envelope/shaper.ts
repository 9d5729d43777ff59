import {
  type ComplexBuffer,
  copyComplexInto,
  createChirp,
  createComplexBuffer,
  Fft,
  viewComplex,
} from '@selora/dsp';
import type { FrameChirp } from '../chirps.js';
import { addScaled, limitPeak } from './magnitudes.js';

/** Enough for a limiter's products not to fold back into the band. */
export const SHAPER_SAMPLES_PER_CHIP = 4;

/** How many symbol times are shaped at once. */
export const STRETCH_SYMBOLS = 16;

/** In bandwidths from the centre. It takes in the skirts that a chirp has where it folds. */
const BAND_EDGE = 0.58;

/**
 * How hard the chirps pull the waveform toward them, against the two limits. Each doubling gains
 * 0.1 dB and splatters 3 dB more; at this one SF7 splatters a little less than plain LoRa.
 */
const PULL = 2;

/** The rounds in which the chirps' amplitudes are restored. Twice as many gain nothing. */
const STEERING_ROUNDS = 12;

/**
 * The rounds after those. In each the chirps pull half as hard, which costs a little amplitude and
 * leaves the last clip less to splatter. Plain LoRa splatters 3 dB less with each SF.
 */
function settlingRounds(sf: number): number {
  return Math.max(1, sf - 6);
}

/**
 * Finds the waveform nearest to a sum of chirps that stays under a peak and inside the band.
 *
 * Both limits are convex, so it alternates between them, and carries over what each took off (the
 * alternating direction method of multipliers). Clipping takes more from some chirps than others,
 * which costs more errors than its noise does. So each round measures every chirp in the result,
 * and adds what it lacks to the waveform that is asked for.
 */
export class Shaper {
  /** Put the sum of chirps here. `shape` replaces it by the result. */
  readonly samples: ComplexBuffer;
  readonly #chips: number;
  readonly #fft: Fft;
  readonly #chipFft: Fft;
  /** Two periods of the chirp of shift 0, at one sample a chip. */
  readonly #base: ComplexBuffer;
  /** The spectra of the chirps as given, and as now asked for. */
  readonly #given: ComplexBuffer;
  readonly #asked: ComplexBuffer;
  /** What the peak limit has taken off, in time and in frequency. */
  readonly #debt: ComplexBuffer;
  readonly #debtSpectrum: ComplexBuffer;
  readonly #error: ComplexBuffer;
  readonly #correction: ComplexBuffer;

  constructor(readonly sf: number) {
    const chips = 2 ** sf;
    const size = STRETCH_SYMBOLS * chips * SHAPER_SAMPLES_PER_CHIP;
    this.#chips = chips;
    this.#fft = new Fft(size);
    this.#chipFft = new Fft(STRETCH_SYMBOLS * chips);
    this.#base = createComplexBuffer(2 * chips);
    for (const start of [0, chips]) copyComplexInto(createChirp({ sf }), this.#base, start);
    this.samples = createComplexBuffer(size);
    this.#given = createComplexBuffer(size);
    this.#asked = createComplexBuffer(size);
    this.#debt = createComplexBuffer(size);
    this.#debtSpectrum = createComplexBuffer(size);
    this.#error = createComplexBuffer(this.#chipFft.size);
    this.#correction = createComplexBuffer(this.#chipFft.size);
  }

  /**
   * @param chirps The up-chirps that lie wholly in the stretch, timed from its start.
   * @param endSample Where the frame ends. The waveform is brought to zero there.
   */
  shape(chirps: readonly FrameChirp[], peak: number, endSample: number): void {
    const { samples } = this;
    const debt = this.#debt;
    const after = viewComplex(samples, endSample);
    this.#fft.forwardInto(samples, this.#given);
    copyComplexInto(this.#given, this.#asked);
    for (const { re, im } of [debt, this.#debtSpectrum]) {
      re.fill(0);
      im.fill(0);
    }
    const rounds = STEERING_ROUNDS + settlingRounds(this.sf);
    for (let round = 0; round < rounds; round++) {
      // The debt is counted in units of the pull.
      if (round >= STEERING_ROUNDS) addScaled(debt, debt, -0.5);
      addScaled(samples, debt, -1);
      limitPeak(samples, peak);
      after.re.fill(0);
      after.im.fill(0);
      addScaled(debt, samples, 1);
      this.#fft.forwardInto(debt, samples);
      if (round < STEERING_ROUNDS) this.#steer(chirps);
      this.#limitBand(PULL * 0.5 ** Math.max(0, round + 1 - STEERING_ROUNDS));
      this.#fft.inverseInto(samples, samples);
      addScaled(debt, samples, -1);
    }
  }

  /** Moves the band toward what is asked for, as if that weighed `pull` times the waveform. */
  #limitBand(pull: number): void {
    const share = pull / (1 + pull);
    const size = this.#fft.size;
    const edge = Math.floor(BAND_EDGE * this.#chipFft.size);
    for (const part of ['re', 'im'] as const) {
      const [bins, asked, debt] = [this.samples[part], this.#asked[part], this.#debtSpectrum[part]];
      for (let k = -edge; k <= edge; k++) {
        const bin = k & (size - 1);
        debt[bin] = share * (bins[bin] - asked[bin]);
        bins[bin] -= debt[bin];
      }
      bins.fill(0, edge + 1, size - edge);
    }
  }

  /** Adds to what is asked for the amplitude that each chirp lacks under the peak limit. */
  #steer(chirps: readonly FrameChirp[]): void {
    const [error, correction] = [this.#error, this.#correction];
    const [size, half] = [this.#fft.size, this.#chipFft.size / 2];
    for (const part of ['re', 'im'] as const) {
      const [bins, debt, given] = [this.samples[part], this.#debtSpectrum[part], this.#given[part]];
      const chipBins = error[part];
      for (let k = -half; k < half; k++) {
        const bin = k & (size - 1);
        chipBins[k & (2 * half - 1)] = bins[bin] - debt[bin] - given[bin];
      }
      correction[part].fill(0);
    }
    this.#chipFft.inverseInto(error, error);
    for (const chirp of chirps) this.#correct(chirp);
    this.#chipFft.forwardInto(correction, correction);
    for (const part of ['re', 'im'] as const) {
      const [asked, chipBins] = [this.#asked[part], correction[part]];
      for (let k = -half; k < half; k++) asked[k & (size - 1)] += chipBins[k & (2 * half - 1)];
    }
  }

  /** At whole chips a chirp is the base one, shifted and turned. */
  #correct({ startChips, symbol, phaseTurns }: FrameChirp): void {
    const chips = this.#chips;
    const { re: baseRe, im: baseIm } = this.#base;
    const { re: errorRe, im: errorIm } = this.#error;
    const { re, im } = this.#correction;
    let sumRe = 0;
    let sumIm = 0;
    for (let i = symbol | 0, n = startChips | 0; i < symbol + chips; i++, n++) {
      sumRe += errorRe[n] * baseRe[i] + errorIm[n] * baseIm[i];
      sumIm += errorIm[n] * baseRe[i] - errorRe[n] * baseIm[i];
    }
    const radians = 2 * Math.PI * phaseTurns - Math.atan2(baseIm[symbol], baseRe[symbol]);
    const [cos, sin] = [Math.cos(radians), Math.sin(radians)];
    // Detection is coherent, so only the part in phase with the chirp counts.
    const lack = -(sumRe * cos + sumIm * sin) / chips;
    const gainRe = lack * cos;
    const gainIm = lack * sin;
    for (let i = symbol | 0, n = startChips | 0; i < symbol + chips; i++, n++) {
      re[n] += gainRe * baseRe[i] - gainIm * baseIm[i];
      im[n] += gainRe * baseIm[i] + gainIm * baseRe[i];
    }
  }
}
