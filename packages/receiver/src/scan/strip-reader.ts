import { type ComplexBuffer, viewComplex } from '@selora/dsp';
import {
  type Arena,
  Extractor,
  type ExtractorSettings,
  GROUP_BINS,
  Interpolator,
  type ShortTimeSpectra,
} from '@selora/dsp/internal';
import type { BandPlan } from '../band/plan.js';
import type { Strip } from './plan.js';

/** A strip is cut out at this many times its rate or more, so that a short filter can resample it. */
const MIN_OVERSAMPLING = 1.3;

/** Images are 35 dB down, which is ample where nothing stands above the noise. */
const RESAMPLING_FILTER = { cutoff: 0.5, halfWidth: 4, beta: 3 };

/** Room for an {@link Interpolator} with that filter. */
const FILTER_WORDS = 4096;

function extractionOf(plan: BandPlan, rateHz: number): ExtractorSettings {
  const bins = (rateHz / plan.sampleRateHz) * plan.sliceSize;
  return {
    size: 2 ** Math.ceil(Math.log2(MIN_OVERSAMPLING * bins)),
    // The filter reaches back into the step before.
    maxSlices: plan.slicesPerStep + 1,
    whitenedBins: 2 * GROUP_BINS * Math.round(bins / (2 * GROUP_BINS)),
  };
}

/** Turns spectra into the samples of any strip of one rate: whitened, and of unit power. */
export class StripReader {
  static words(plan: BandPlan, rateHz: number): number {
    return Extractor.words(extractionOf(plan, rateHz)) + FILTER_WORDS;
  }

  readonly #extractor: Extractor;
  readonly #filter: Interpolator;
  readonly #slicesPerStep: number;
  /** How many of the extractor's samples make one of the strip's. */
  readonly #stride: number;

  constructor(arena: Arena, spectra: ShortTimeSpectra, plan: BandPlan, rateHz: number) {
    const extraction = extractionOf(plan, rateHz);
    this.#stride = (plan.sampleRateHz * extraction.size) / plan.sliceSize / rateHz;
    this.#extractor = new Extractor(arena, spectra, { ...extraction, powerGain: this.#stride });
    this.#filter = new Interpolator(arena, RESAMPLING_FILTER);
    this.#slicesPerStep = plan.slicesPerStep;
  }

  /**
   * Writes the samples that a step completes round the circle `recent`. Yields how many there have
   * been in all, before any is overwritten and at the end.
   */
  *read(strip: Strip, step: number, recent: ComplexBuffer): Generator<number, void, void> {
    const { hop, origin } = this.#extractor;
    const firstSlice = step * this.#slicesPerStep - 1;
    const input = this.#extractor.extract(strip.centreBins, firstSlice, this.#slicesPerStep + 1);
    const end = this.#samplesBefore(step + 1);
    for (let done = this.#samplesBefore(step); done < end; ) {
      const at = done % recent.re.length;
      const fresh = viewComplex(recent, at, at + end - done);
      const position = origin + done * this.#stride - firstSlice * hop;
      this.#filter.readInto(input, fresh, position, this.#stride);
      done += fresh.re.length;
      yield done;
    }
  }

  /** A multiple of 16, which the filter is quickest on. */
  #samplesBefore(step: number): number {
    const { hop, origin } = this.#extractor;
    const usable = step * this.#slicesPerStep * hop - origin - this.#filter.reach;
    return Math.max(0, 16 * Math.floor(usable / this.#stride / 16));
  }
}
