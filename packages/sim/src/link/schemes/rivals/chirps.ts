import { type Complex, type ComplexBuffer, createComplexBuffer, Fft } from '@selora/dsp';

/**
 * One chirp of a symbol. With M = 2^SF and n = 0..M-1, it is
 * `weight · exp(j2π (slope · n (n - M) / 2M + bin · n / M))`. A slope of 1 gives LoRa's chirp.
 */
export interface Chirp {
  /** An integer: how many times the band is swept upward in a symbol. */
  readonly slope: number;
  /** From 0 to M - 1. */
  readonly bin: number;
  /** 1 by default. */
  readonly weight?: Complex;
}

const ONE: Complex = { re: 1, im: 0 };

/** Makes chirps of any slope at one SF, and finds them again. It allocates once. */
export class Chirps {
  /** M. */
  readonly chips: number;
  /** At whole chips, every phase is a multiple of 1/2M turn. */
  readonly #circle: ComplexBuffer;
  readonly #spectrum: ComplexBuffer;
  readonly #scores: Float32Array;
  #fft: Fft | undefined;

  constructor(sf: number) {
    const chips = 2 ** sf;
    this.chips = chips;
    this.#circle = createComplexBuffer(2 * chips);
    for (let step = 0; step < 2 * chips; step++) {
      this.#circle.re[step] = Math.cos((Math.PI * step) / chips);
      this.#circle.im[step] = Math.sin((Math.PI * step) / chips);
    }
    this.#spectrum = createComplexBuffer(chips);
    this.#scores = new Float32Array(chips);
  }

  /** Adds a chirp to one symbol's samples, of which there may be several a chip. */
  add(symbol: ComplexBuffer, chirp: Chirp): void {
    const { chips } = this;
    const { slope, bin, weight = ONE } = chirp;
    if (symbol.re.length > chips) {
      this.#addOversampled(symbol, chirp);
      return;
    }
    const { re, im } = this.#circle;
    for (let n = 0; n < chips; n++) {
      const step = (slope * n * (n - chips) + 2 * bin * n) & (2 * chips - 1);
      symbol.re[n] += weight.re * re[step] - weight.im * im[step];
      symbol.im[n] += weight.re * im[step] + weight.im * re[step];
    }
  }

  /** Y: the weight that each bin of this slope seems to have. The next call overwrites it. */
  spectrum(symbol: ComplexBuffer, slope: number): ComplexBuffer {
    const { chips } = this;
    const { re, im } = this.#circle;
    const spectrum = this.#spectrum;
    for (let n = 0; n < chips; n++) {
      const step = (slope * n * (n - chips)) & (2 * chips - 1);
      spectrum.re[n] = (symbol.re[n] * re[step] + symbol.im[n] * im[step]) / chips;
      spectrum.im[n] = (symbol.im[n] * re[step] - symbol.re[n] * im[step]) / chips;
    }
    this.#fft ??= new Fft(chips);
    this.#fft.forwardInto(spectrum, spectrum);
    return spectrum;
  }

  /** Re Y for a coherent detector, or else |Y|². The next call overwrites it. */
  scores(symbol: ComplexBuffer, slope: number, isCoherent: boolean): Float32Array {
    const { re, im } = this.spectrum(symbol, slope);
    if (isCoherent) return re;
    for (let bin = 0; bin < this.chips; bin++) this.#scores[bin] = re[bin] ** 2 + im[bin] ** 2;
    return this.#scores;
  }

  /** Between two chips the frequency is folded into the band, as LoRa's is. The phase never jumps. */
  #addOversampled(symbol: ComplexBuffer, { slope, bin, weight = ONE }: Chirp): void {
    const { chips } = this;
    const samplesPerChip = symbol.re.length / chips;
    for (let sample = 0; sample < symbol.re.length; sample++) {
      const u = sample / samplesPerChip;
      const n = Math.floor(u);
      const folds = Math.round((slope * (n + 0.5 - chips / 2) + bin) / chips);
      const turns = (slope * u * (u - chips) + 2 * bin * u) / (2 * chips) - folds * (u - n);
      const [cos, sin] = [Math.cos(2 * Math.PI * turns), Math.sin(2 * Math.PI * turns)];
      symbol.re[sample] += weight.re * cos - weight.im * sin;
      symbol.im[sample] += weight.re * sin + weight.im * cos;
    }
  }
}

/** The highest score, and its bin. */
export function peakOf(scores: ArrayLike<number>): { bin: number; score: number } {
  let bin = 0;
  for (let i = 1; i < scores.length; i++) if (scores[i] > scores[bin]) bin = i;
  return { bin, score: scores[bin] };
}

/**
 * The mean power of unit chirps of different slopes, with random bins. They all start at phase 0,
 * so in the first of the M samples their amplitudes add, and not their powers.
 */
export function powerOfSlopes(count: number, sf: number): number {
  return count + (count * (count - 1)) / 2 ** sf;
}
