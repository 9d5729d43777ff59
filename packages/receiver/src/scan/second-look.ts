import type { ComplexBuffer } from '@selora/dsp';
import {
  type Arena,
  Extractor,
  type ExtractorSettings,
  GROUP_BINS,
  type ShortTimeSpectra,
  SweepCorrelator,
  type SweepSettings,
} from '@selora/dsp/internal';

/** How many symbols are examined: a preamble's eight, and two for not knowing where it began. */
const LINES = 10;

/** A channel starts this many symbols before the preamble that wakes it seems to. */
export const LEAD_SYMBOLS = 3;

/** How far a second look, or the channel that it wakes, reaches back from the end of its window. */
export const LOOK_BACK_SYMBOLS = LINES + 2 + LEAD_SYMBOLS;

/**
 * A window holds at least half of the chirp that gave its stronger tone, so that chirp's middle is
 * within half a symbol of the window's. Noise may pick the other tone, hence a quarter more.
 */
const REACH_SYMBOLS = 0.75;

/** A chirp is summed in about this many segments, which is how finely its fold is placed. */
const SEGMENTS_A_SYMBOL = 12;

/** Where the true tone is looked for, in bins from the suspect's. */
const FINE_BINS = [-1.2, -0.8, -0.4, 0, 0.4, 0.8, 1.2];

/** The most that one chirp adds to the score, in units of the noise: no three of them pass. */
const CAP = 12;

/** Noise that has raised a suspect reaches this about once in a thousand times. */
function minScore(sf: number): number {
  return 44 + 0.5 * sf;
}

/** Even in noise, the odd and the even chirps of a preamble are more alike than this. */
const MIN_PARITY_PART = 1 / 3;

/** From this power on, noise does not move the best fit by a segment. */
const SURE_POWER = 30;

/** What a second look is for. */
export interface LookSettings {
  readonly sampleRateHz: number;
  readonly sliceSize: number;
  readonly hop: number;
  readonly bandwidthHz: number;
  readonly sfs: readonly number[];
}

/** A preamble, for which a channel should be listening. It is plain data. */
export interface Wake {
  readonly sf: number;
  readonly invertIq: boolean;
  readonly bandwidthHz: number;
  /** Its carrier, to about a sixteenth of the bandwidth. */
  readonly offsetHz: number;
  /** Where its first chirp that was seen begins, and where the last ends. */
  readonly startSample: number;
  readonly endSample: number;
  readonly symbolSamples: number;
  /** Of a typical chirp, in units of the noise around it. */
  readonly power: number;
}

interface Fit {
  /** The segment with which the chirps begin. */
  readonly firstSegment: number;
  /** Each chirp's, in units of the noise. */
  readonly powers: number[];
}

function extractionOf(settings: LookSettings): ExtractorSettings {
  const { sampleRateHz, sliceSize, hop, bandwidthHz, sfs } = settings;
  const sweptBins = ((1 + 2 * REACH_SYMBOLS) * bandwidthHz * sliceSize) / sampleRateHz;
  const whitenedBins = 2 * GROUP_BINS * Math.ceil(sweptBins / (2 * GROUP_BINS));
  const longestSymbolSlices = (2 ** Math.max(...sfs) * sampleRateHz) / bandwidthHz / hop;
  return {
    size: 2 ** Math.ceil(Math.log2(whitenedBins)),
    maxSlices: Math.ceil((LINES + 2) * longestSymbolSlices) + 2,
    whitenedBins,
  };
}

function sweepOf(settings: LookSettings, sf: number): SweepSettings & { perChirp: number } {
  const { sampleRateHz, sliceSize, bandwidthHz } = settings;
  const samplesPerChip = (sampleRateHz * extractionOf(settings).size) / sliceSize / bandwidthHz;
  const symbolLength = samplesPerChip * 2 ** sf;
  const segmentLength = 4 * Math.round(symbolLength / SEGMENTS_A_SYMBOL / 4);
  const perChirp = Math.round(symbolLength / segmentLength);
  const segments = perChirp + 2 * Math.round(REACH_SYMBOLS * perChirp);
  return { sf, samplesPerChip, segments, segmentLength, perChirp };
}

/** A frame of twice the bandwidth and two SFs more has the same slope, on every other line. */
function alternates(powers: readonly number[]): boolean {
  const sums = [0, 0];
  for (const [line, power] of powers.entries()) sums[line % 2] += Math.min(CAP, power);
  return Math.min(...sums) < MIN_PARITY_PART * Math.max(...sums);
}

/**
 * Examines a suspect of the first look. In time and frequency, a preamble's chirps lie on parallel
 * lines, a symbol apart, and the suspect's tone says which. Summing along each line shows where the
 * chirps begin and end on it. That gives their whole energy, and the carrier.
 */
export class SecondLook {
  static words(settings: LookSettings): number {
    const sweeps = settings.sfs.map((sf) => SweepCorrelator.words(sweepOf(settings, sf)));
    return sweeps.reduce((sum, words) => sum + words, Extractor.words(extractionOf(settings)));
  }

  readonly #settings: LookSettings;
  readonly #extractor: Extractor;
  readonly #sweeps = new Map<number, Sweep>();

  constructor(arena: Arena, spectra: ShortTimeSpectra, settings: LookSettings) {
    this.#settings = settings;
    this.#extractor = new Extractor(arena, spectra, extractionOf(settings));
    for (const sf of settings.sfs) this.#sweeps.set(sf, new Sweep(arena, sweepOf(settings, sf)));
  }

  /**
   * @param toneHz The frequency of the lines in the middle of each window.
   * @param window The latest that has ended. Windows are symbols, counted from the first sample.
   */
  examine(sf: number, invertIq: boolean, toneHz: number, window: number): Wake | undefined {
    const { sampleRateHz, sliceSize, bandwidthHz } = this.#settings;
    const { hop, origin } = this.#extractor;
    const sweep = this.#sweeps.get(sf) as Sweep;
    const firstLine = window - LINES;
    const firstStart = origin + (firstLine + 0.5) * sweep.symbolLength - sweep.length / 2;
    const end = firstStart + (LINES - 1) * sweep.symbolLength + sweep.length + 1;
    const firstSlice = Math.floor(firstStart / hop);
    const toneBins = (toneHz / sampleRateHz) * sliceSize;
    const { re, im } = this.#extractor.extract(
      toneBins,
      firstSlice,
      Math.ceil(end / hop) - firstSlice,
    );
    // Swapping the parts conjugates the samples, but for a constant phase.
    const samples = invertIq ? { re: im, im: re } : { re, im };
    const { firstSegment, powers } = sweep.fit(samples, firstStart - firstSlice * hop);
    const score = powers.reduce((sum, power) => sum + Math.min(CAP, power), 0);
    if (score < minScore(sf) || alternates(powers)) return undefined;
    const typical = powers.toSorted((a, b) => b - a)[3];
    // These chirps lie further along the lines, where their other tone will find them.
    if (typical > SURE_POWER && sweep.isAtEnd(firstSegment)) return undefined;
    const lateSymbols = sweep.lateness(firstSegment);
    const symbolSamples = (2 ** sf * sampleRateHz) / bandwidthHz;
    const firstChirp = firstLine + powers.findIndex((power) => power > typical / 3);
    return {
      sf,
      invertIq,
      bandwidthHz,
      offsetHz: toneHz + (invertIq ? -1 : 1) * lateSymbols * bandwidthHz,
      startSample: (firstChirp + lateSymbols) * symbolSamples,
      endSample: (window + lateSymbols) * symbolSamples,
      symbolSamples,
      power: typical,
    };
  }
}

/** The sums along the lines, for one SF. */
class Sweep {
  /** Of a symbol and of a line, in samples. */
  readonly symbolLength: number;
  readonly length: number;
  readonly #settings: ReturnType<typeof sweepOf>;
  readonly #correlator: SweepCorrelator;
  readonly #places: number;
  /** For each line, fine frequency and first segment. */
  readonly #amplitudes: Float32Array;
  /** The running sum along a line, its real and imaginary parts in turn. */
  readonly #running: Float64Array;

  constructor(arena: Arena, settings: ReturnType<typeof sweepOf>) {
    const { sf, samplesPerChip, segments, segmentLength, perChirp } = settings;
    this.symbolLength = samplesPerChip * 2 ** sf;
    this.length = segments * segmentLength;
    this.#settings = settings;
    this.#correlator = new SweepCorrelator(arena, settings);
    this.#places = segments - perChirp + 1;
    this.#amplitudes = new Float32Array(LINES * FINE_BINS.length * this.#places);
    this.#running = new Float64Array(2 * (segments + 1));
  }

  /** How many symbols after the windows the chirps come, if they begin with this segment. */
  lateness(firstSegment: number): number {
    const fromMiddle = firstSegment - (this.#places - 1) / 2;
    return (fromMiddle * this.#settings.segmentLength) / this.symbolLength;
  }

  isAtEnd(firstSegment: number): boolean {
    return firstSegment === 0 || firstSegment === this.#places - 1;
  }

  /** The chirps that best fit the lines, of which the first starts at sample `firstStart`. */
  fit(samples: ComplexBuffer, firstStart: number): Fit {
    const amplitudes = this.#amplitudes;
    const guesses = FINE_BINS.length * this.#places;
    for (let line = 0; line < LINES; line++) {
      const start = firstStart + line * this.symbolLength;
      const sums = this.#correlator.correlate(samples, Math.round(start));
      // To read a chirp late is to raise its tone.
      const raisedBins = (Math.round(start) - start) / this.#settings.samplesPerChip;
      for (let i = 0; i < FINE_BINS.length; i++) {
        this.#slide(sums, FINE_BINS[i] + raisedBins, line * guesses + i * this.#places);
      }
    }
    // Amplitudes are summed, and not powers, so that one loud chirp of data counts for less.
    let [best, bestSum] = [0, 0];
    for (let guess = 0; guess < guesses; guess++) {
      let sum = 0;
      for (let at = guess; at < amplitudes.length; at += guesses) sum += amplitudes[at];
      if (sum > bestSum) [best, bestSum] = [guess, sum];
    }
    const powers = Array.from({ length: LINES }, (_, i) => amplitudes[best + i * guesses] ** 2);
    return { firstSegment: best % this.#places, powers };
  }

  /** Stores from `at` on the amplitude, at `bins`, of a chirp that begins with each segment. */
  #slide({ re, im }: ComplexBuffer, bins: number, at: number): void {
    const { segments, segmentLength, perChirp } = this.#settings;
    const running = this.#running;
    const angle = (-2 * Math.PI * bins * segmentLength) / this.symbolLength;
    const stepRe = Math.cos(angle);
    const stepIm = Math.sin(angle);
    let turnRe = 1;
    let turnIm = 0;
    for (let i = 0; i < segments; i++) {
      running[2 * i + 2] = running[2 * i] + re[i] * turnRe - im[i] * turnIm;
      running[2 * i + 3] = running[2 * i + 1] + re[i] * turnIm + im[i] * turnRe;
      const next = turnRe * stepRe - turnIm * stepIm;
      turnIm = turnRe * stepIm + turnIm * stepRe;
      turnRe = next;
    }
    for (let first = 0; first < this.#places; first++) {
      const sumRe = running[2 * (first + perChirp)] - running[2 * first];
      const sumIm = running[2 * (first + perChirp) + 1] - running[2 * first + 1];
      this.#amplitudes[at + first] = Math.sqrt(sumRe * sumRe + sumIm * sumIm);
    }
  }
}
