import {
  type Arena,
  COARSE_LANES,
  type CoarseBuffer,
  type CoarseFft,
  CoarseResampler,
  type ShortTimeSpectra,
  viewCoarse,
  WhitenedExtractor,
  type WhitenedSettings,
} from '@selora/dsp/internal';
import type { BandPlan } from '../band/plan.js';
import { type Strip, wholeGroups } from './plan.js';

/** Turns spectra into the samples of any strip of one rate: whitened, and of unit power. */
export class StripReader {
  static extraction(plan: BandPlan, rateHz: number): WhitenedSettings {
    const bins = rateHz / plan.binHz;
    const size = 2 ** Math.ceil(Math.log2(CoarseResampler.minOversampling * bins));
    // The resampler reaches back into the step before, and keeps only the strip's part of the noise.
    const maxSlices = plan.slicesPerStep + 1;
    const passedBins = Math.min(plan.sliceSize, 2 * wholeGroups(bins / 2));
    return { size, maxSlices, passedBins, power: size / bins };
  }

  static words(plan: BandPlan, rateHz: number): number {
    return WhitenedExtractor.words(StripReader.extraction(plan, rateHz)) + CoarseResampler.words;
  }

  readonly #extractor: WhitenedExtractor;
  readonly #resampler: CoarseResampler;
  readonly #slicesPerStep: number;
  /** How many of the extractor's samples make one of the strip's. */
  readonly #stride: number;

  constructor(
    arena: Arena,
    fft: CoarseFft,
    spectra: ShortTimeSpectra,
    plan: BandPlan,
    rateHz: number,
  ) {
    const extraction = StripReader.extraction(plan, rateHz);
    this.#stride = (extraction.size * plan.binHz) / rateHz;
    this.#extractor = new WhitenedExtractor(arena, fft, spectra, extraction);
    this.#resampler = new CoarseResampler(arena);
    this.#slicesPerStep = plan.slicesPerStep;
  }

  /**
   * Writes the samples that a step completes round the circle `recent`. Yields how many there have
   * been in all, before any is overwritten and at the end.
   */
  *read(strip: Strip, step: number, recent: CoarseBuffer): Generator<number, void, void> {
    const { hop, origin } = this.#extractor;
    const firstSlice = step * this.#slicesPerStep - 1;
    const input = this.#extractor.extract(strip.centreBins, firstSlice, this.#slicesPerStep + 1);
    const end = this.#samplesBefore(step + 1);
    for (let done = this.#samplesBefore(step); done < end; ) {
      const at = done % recent.re.length;
      const fresh = viewCoarse(recent, at, at + end - done);
      const position = origin + done * this.#stride - firstSlice * hop;
      this.#resampler.readInto(input, fresh, position, this.#stride);
      done += fresh.re.length;
      yield done;
    }
  }

  /** A whole number of vectors. */
  #samplesBefore(step: number): number {
    const { hop, origin } = this.#extractor;
    const usable = step * this.#slicesPerStep * hop - origin - CoarseResampler.reach;
    return Math.max(0, COARSE_LANES * Math.floor(usable / this.#stride / COARSE_LANES));
  }
}
