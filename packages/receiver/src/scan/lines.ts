import {
  type Arena,
  COARSE_LANES,
  type CoarseBuffer,
  FINE_BINS,
  SweepCorrelator,
  type SweepSettings,
} from '@selora/dsp/internal';

/** How many symbols are examined: a preamble's eight, and two for not knowing where it began. */
export const LINE_COUNT = 10;

/** The first and the last line each reach up to a symbol beyond their own. */
export const EXAMINED_SYMBOLS = LINE_COUNT + 2;

/**
 * A window holds at least half of the chirp that gave its stronger tone, so that chirp's middle is
 * within half a symbol of the window's. Noise may pick the other tone, hence a quarter more.
 */
const REACH_SYMBOLS = 0.75;

/** How long a line is, and so how many bandwidths it sweeps. */
export const LINE_SYMBOLS = 1 + 2 * REACH_SYMBOLS;

/** A chirp is summed in about this many segments, which is how finely its fold is placed. */
const SEGMENTS_A_SYMBOL = 14;

/** The chirps that best fit some lines. */
export interface LineFit {
  /** How many symbols after the lines' middles the chirps have theirs. */
  readonly lateSymbols: number;
  /** Whether that is as early or as late as the lines allow. */
  readonly isAtEnd: boolean;
  /** Each chirp's, in units of the noise. */
  readonly powers: readonly number[];
  /** The sum of their roots, in which one loud chirp of data counts for less than by its power. */
  readonly merit: number;
}

function sweepOf(sf: number, samplesPerChip: number): SweepSettings {
  const symbolLength = samplesPerChip * 2 ** sf;
  const vectors = Math.max(1, Math.round(symbolLength / SEGMENTS_A_SYMBOL / COARSE_LANES));
  const segmentLength = COARSE_LANES * vectors;
  const chirpSegments = Math.round(symbolLength / segmentLength);
  const segments = chirpSegments + 2 * Math.round(REACH_SYMBOLS * chirpSegments);
  return { sf, samplesPerChip, segments, chirpSegments, segmentLength };
}

/**
 * In time and frequency, a preamble's chirps lie on parallel lines, a symbol apart. Summing along
 * each line shows where the chirps begin and end on it.
 */
export class Lines {
  static words(sf: number, samplesPerChip: number): number {
    return SweepCorrelator.words(sweepOf(sf, samplesPerChip));
  }

  /** Of a symbol and of a line, in samples. */
  readonly symbolLength: number;
  readonly length: number;
  readonly #segmentLength: number;
  readonly #correlator: SweepCorrelator;
  /** For each line, the correlator's. */
  readonly #amplitudes: Float32Array;

  constructor(arena: Arena, sf: number, samplesPerChip: number) {
    const sweep = sweepOf(sf, samplesPerChip);
    this.symbolLength = samplesPerChip * 2 ** sf;
    this.length = sweep.segments * sweep.segmentLength;
    this.#segmentLength = sweep.segmentLength;
    this.#correlator = new SweepCorrelator(arena, sweep);
    this.#amplitudes = new Float32Array(LINE_COUNT * this.#correlator.amplitudes.length);
  }

  /** The lines start at sample `firstStart`, and then `spacing` apart. Their middles are at 0 Hz. */
  fit(samples: CoarseBuffer, firstStart: number, spacing: number): LineFit {
    const amplitudes = this.#amplitudes;
    const guesses = this.#correlator.amplitudes.length;
    for (let line = 0; line < LINE_COUNT; line++) {
      this.#correlator.correlate(samples, firstStart + line * spacing);
      amplitudes.set(this.#correlator.amplitudes, line * guesses);
    }
    let [best, merit] = [0, 0];
    for (let guess = 0; guess < guesses; guess++) {
      let sum = 0;
      for (let at = guess; at < amplitudes.length; at += guesses) sum += amplitudes[at];
      if (sum <= merit) continue;
      best = guess;
      merit = sum;
    }
    const powers: number[] = [];
    for (let at = best; at < amplitudes.length; at += guesses) powers.push(amplitudes[at] ** 2);
    const segment = Math.floor(best / FINE_BINS.length);
    const lastSegment = guesses / FINE_BINS.length - 1;
    const lateSymbols = ((segment - lastSegment / 2) * this.#segmentLength) / this.symbolLength;
    return { lateSymbols, isAtEnd: segment === 0 || segment === lastSegment, powers, merit };
  }
}
