import {
  type Arena,
  type CoarseFft,
  GROUP_BINS,
  ShortTimeSpectra,
  swapParts,
  WhitenedExtractor,
  type WhitenedSettings,
} from '@selora/dsp/internal';
import type { BandPlan } from '../band/plan.js';
import { wrap } from '../wrap.js';
import { WAIT_WINDOWS } from './first-look.js';
import { EXAMINED_SYMBOLS, LINE_COUNT, LINE_SYMBOLS, type LineFit, Lines } from './lines.js';
import { driftsOf, type Watch, wholeGroups } from './plan.js';
import type { Wake } from './wake.js';

/** The drifts that are tried differ by this, in bins a symbol: half a bin at a preamble's ends. */
const DRIFT_STEP_BINS = 0.15;

/** The most that one chirp adds to the score, in units of the noise: no three of them pass. */
const CAP = 12;

/** Noise that has raised a suspect reaches this about once in a thousand times. */
function minScore(sf: number): number {
  return 44 + 0.5 * sf;
}

/** Even in noise, the odd and the even chirps of a preamble are more alike than this. */
const MIN_PARITY_PART = 1 / 3;

/** The power of a typical chirp is that of the line with this many louder ones, which may be data. */
const TYPICAL_RANK = 3;

/** A line with under this part of the typical power has no chirp. */
const CHIRP_PART = 1 / 3;

/** From this power on, noise does not move the best fit by a segment. */
const SURE_POWER = 30;

/**
 * A frame that fills this part of the recording lies at its centre, near enough. Its chirps could not
 * show where, since one that leaves by an edge seems to go on from the other.
 */
const FILLING_PART = 0.8;

function samplesPerChipOf(plan: BandPlan, bandwidthHz: number): number {
  return (SecondLook.extraction(plan, bandwidthHz).size * plan.binHz) / bandwidthHz;
}

/** A frame of twice the bandwidth and two SFs more has the same slope, on every other line. */
function isPreamble({ powers }: LineFit, sf: number): boolean {
  const scores = [0, 0];
  for (let line = 0; line < powers.length; line++) scores[line % 2] += Math.min(CAP, powers[line]);
  const [even, odd] = scores;
  return even + odd >= minScore(sf) && Math.min(even, odd) >= MIN_PARITY_PART * Math.max(even, odd);
}

/**
 * Examines the suspects of one bandwidth. A suspect's tone says which lines its chirps lie on, and
 * where they lie on those gives their whole energy, and the carrier.
 */
export class SecondLook {
  static extraction(plan: BandPlan, bandwidthHz: number): WhitenedSettings {
    const sweptBins = (LINE_SYMBOLS * bandwidthHz) / plan.binHz;
    const passedBins = 2 * GROUP_BINS * Math.ceil(sweptBins / (2 * GROUP_BINS));
    const longestSymbol = (2 ** Math.max(...plan.sfs) * plan.sampleRateHz) / bandwidthHz;
    const hop = ShortTimeSpectra.hopOf(plan.sliceSize);
    // The lines may begin and end in the middle of a slice.
    const maxSlices = Math.ceil((EXAMINED_SYMBOLS * longestSymbol) / hop) + 2;
    return { size: 2 ** Math.ceil(Math.log2(passedBins)), maxSlices, passedBins, power: 1 };
  }

  static words(plan: BandPlan, bandwidthHz: number): number {
    return plan.sfs.reduce(
      (sum, sf) => sum + Lines.words(sf, samplesPerChipOf(plan, bandwidthHz)),
      WhitenedExtractor.words(SecondLook.extraction(plan, bandwidthHz)),
    );
  }

  readonly #plan: BandPlan;
  readonly #extractor: WhitenedExtractor;
  /** By SF. */
  readonly #lines: Lines[] = [];

  constructor(
    arena: Arena,
    fft: CoarseFft,
    spectra: ShortTimeSpectra,
    plan: BandPlan,
    bandwidthHz: number,
  ) {
    const extraction = SecondLook.extraction(plan, bandwidthHz);
    this.#plan = plan;
    this.#extractor = new WhitenedExtractor(arena, fft, spectra, extraction);
    for (const sf of plan.sfs) {
      this.#lines[sf] = new Lines(arena, sf, samplesPerChipOf(plan, bandwidthHz));
    }
  }

  /**
   * @param toneHz The frequency of a line in the middle of the window that raised the suspect.
   * @param window That window. Windows are symbols, counted from the first sample.
   */
  examine(watch: Watch, toneHz: number, window: number): Wake | undefined {
    const { sf, invertIq, bandwidthHz } = watch;
    const { sampleRateHz, binHz } = this.#plan;
    const slopeHz = invertIq ? -bandwidthHz : bandwidthHz;
    // Only whole groups can be cut out, so the lines are centred where they cross the nearest.
    const centreBins = wholeGroups(toneHz / binHz);
    const crossing = window + (centreBins * binHz - toneHz) / slopeHz;
    const fit = this.#fit(watch, centreBins, crossing);
    if (!isPreamble(fit, sf)) return undefined;
    const { powers, lateSymbols } = fit;
    const power = powers.toSorted((a, b) => b - a)[TYPICAL_RANK];
    const isCentred = bandwidthHz > FILLING_PART * sampleRateHz;
    // These chirps lie further along the lines, where their other tone will find them.
    if (power > SURE_POWER && fit.isAtEnd && !isCentred) return undefined;
    const symbolSamples = (2 ** sf * sampleRateHz) / bandwidthHz;
    const end = crossing + WAIT_WINDOWS + lateSymbols;
    const chirps = LINE_COUNT - powers.findIndex((each) => each > CHIRP_PART * power);
    return {
      sf,
      invertIq,
      bandwidthHz,
      offsetHz: isCentred ? 0 : wrap(centreBins * binHz + lateSymbols * slopeHz, sampleRateHz),
      startSample: (end - chirps) * symbolSamples,
      endSample: end * symbolSamples,
      symbolSamples,
      power,
    };
  }

  /** The best fit at any drift, of lines of which one is centred in the symbol from `crossing` on. */
  #fit(watch: Watch, centreBins: number, crossing: number): LineFit {
    const { hop, origin } = this.#extractor;
    const lines = this.#lines[watch.sf];
    const { symbolLength, length } = lines;
    const start = origin + (crossing + 0.5) * symbolLength - length / 2;
    const earlier = LINE_COUNT - WAIT_WINDOWS;
    // A chirp whose tone has risen by a bin lies on a line that is a chip earlier.
    const spacings = driftsOf(watch, DRIFT_STEP_BINS).map(
      (driftBins) => symbolLength * (1 - driftBins / 2 ** watch.sf),
    );
    const widest = Math.max(...spacings);
    const firstSlice = Math.floor((start - earlier * widest - 1) / hop);
    const endSlice = Math.ceil((start + (WAIT_WINDOWS - 1) * widest + length + 1) / hop);
    const cut = this.#extractor.extract(centreBins, firstSlice, endSlice - firstSlice);
    const samples = watch.invertIq ? swapParts(cut) : cut;
    return spacings
      .map((spacing) => lines.fit(samples, start - earlier * spacing - firstSlice * hop, spacing))
      .reduce((best, fit) => (fit.merit > best.merit ? fit : best));
  }
}
