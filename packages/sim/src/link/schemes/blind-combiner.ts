import {
  type Complex,
  type ComplexBuffer,
  createChirp,
  createComplexBuffer,
  Fft,
} from '@selora/dsp';
import { multiply } from '../gains.js';
import { RateChanger } from '../rate-changer.js';

/** Enough for the weights to settle, where one direction has twice the power of any other. */
const POWER_ITERATIONS = 12;

/**
 * Maximal-ratio combining for a receiver that is told nothing. In each symbol time, the strongest
 * dechirped bin holds one chirp as each antenna hears it. The weights are the principal direction
 * of those vectors, and hold for the whole frame.
 */
export class BlindCombiner {
  readonly #filter: RateChanger;
  readonly #downChirp: ComplexBuffer;
  readonly #fft: Fft;

  constructor(sf: number, samplesPerChip: number) {
    this.#filter = new RateChanger(samplesPerChip, 1);
    this.#downChirp = createChirp({ sf, down: true });
    this.#fft = new Fft(2 ** sf);
  }

  /** The weighted sum, in a new buffer, with the noise power of one antenna. */
  combine(antennas: readonly ComplexBuffer[]): ComplexBuffer {
    const weights = principalDirection(this.#peaks(antennas));
    const sum = createComplexBuffer(antennas[0].re.length);
    for (const [antenna, { re, im }] of antennas.entries()) {
      const { re: weightRe, im: weightIm } = weights[antenna];
      for (let n = 0; n < re.length; n++) {
        sum.re[n] += re[n] * weightRe + im[n] * weightIm;
        sum.im[n] += im[n] * weightRe - re[n] * weightIm;
      }
    }
    return sum;
  }

  /** For each symbol time, each antenna's value in the bin that is strongest over all. */
  #peaks(antennas: readonly ComplexBuffer[]): Complex[][] {
    const chips = this.#fft.size;
    const down = this.#downChirp;
    const filtered = antennas.map((samples) => this.#filter.apply(samples));
    const spectra = antennas.map(() => createComplexBuffer(chips));
    const powers = new Float32Array(chips);
    const peaks: Complex[][] = [];
    for (let start = 0; start + chips <= filtered[0].re.length; start += chips) {
      powers.fill(0);
      for (const [antenna, spectrum] of spectra.entries()) {
        const { re, im } = filtered[antenna];
        for (let n = 0; n < chips; n++) {
          spectrum.re[n] = re[start + n] * down.re[n] - im[start + n] * down.im[n];
          spectrum.im[n] = re[start + n] * down.im[n] + im[start + n] * down.re[n];
        }
        this.#fft.forwardInto(spectrum, spectrum);
        for (let n = 0; n < chips; n++) powers[n] += spectrum.re[n] ** 2 + spectrum.im[n] ** 2;
      }
      const bin = powers.indexOf(Math.max(...powers));
      peaks.push(spectra.map(({ re, im }) => ({ re: re[bin], im: im[bin] })));
    }
    return peaks;
  }
}

function powerOf(vector: readonly Complex[]): number {
  return vector.reduce((sum, { re, im }) => sum + re * re + im * im, 0);
}

/** The unit vector w with the largest Σ |vᴴw|², by power iteration from the longest v. */
function principalDirection(vectors: readonly Complex[][]): Complex[] {
  let direction = vectors.reduce((a, b) => (powerOf(b) > powerOf(a) ? b : a));
  for (let round = 0; round < POWER_ITERATIONS; round++) {
    const next = direction.map(() => ({ re: 0, im: 0 }));
    for (const vector of vectors) {
      const share = { re: 0, im: 0 };
      for (const [i, { re, im }] of vector.entries()) {
        share.re += re * direction[i].re + im * direction[i].im;
        share.im += re * direction[i].im - im * direction[i].re;
      }
      for (const [i, value] of vector.entries()) {
        const { re, im } = multiply(value, share);
        next[i].re += re;
        next[i].im += im;
      }
    }
    const norm = Math.sqrt(powerOf(next)) || 1;
    direction = next.map(({ re, im }) => ({ re: re / norm, im: im / norm }));
  }
  return direction;
}
