import type { BackendOptions } from '@selora/dsp';
import {
  Arena,
  type CoarseBuffer,
  CoarseFft,
  type ShortTimeSpectra,
  takeCoarse,
  WideChirpSpectrum,
} from '@selora/dsp/internal';
import { wrap } from '../acquire/scanner.js';
import type { BandPlan } from '../band/plan.js';
import { FirstLook } from './first-look.js';
import { type Strip, sizeOf, type Watch, widthOf } from './plan.js';
import { type LookSettings, SecondLook } from './second-look.js';
import { StripReader } from './strip-reader.js';
import type { Wake } from './wake.js';

/** One strip, and the first looks that read it. */
interface Post {
  readonly strip: Strip;
  readonly reader: StripReader;
  readonly recent: CoarseBuffer;
  readonly looks: readonly FirstLook[];
}

/** What several watches can share, made once for each key. */
class Shared<Tool> {
  readonly #tools = new Map<unknown, Tool>();

  constructor(
    private readonly keyOf: (watch: Watch) => unknown,
    private readonly wordsOf: (watch: Watch) => number,
    private readonly make: (watch: Watch) => Tool,
  ) {}

  words(watches: readonly Watch[]): number {
    const sizes = new Map(watches.map((watch) => [this.keyOf(watch), this.wordsOf(watch)]));
    return [...sizes.values()].reduce((sum, words) => sum + words, 0);
  }

  get(watch: Watch): Tool {
    const tool = this.#tools.get(this.keyOf(watch)) ?? this.make(watch);
    this.#tools.set(this.keyOf(watch), tool);
    return tool;
  }
}

/**
 * Finds preambles anywhere in the band, for some of a scan's watches. No watch depends on another,
 * so the wakes are the same however they are shared out.
 */
export class Lookout {
  readonly #plan: BandPlan;
  readonly #posts: readonly Post[];
  #wakes: Wake[] = [];

  constructor(
    plan: BandPlan,
    watches: readonly Watch[],
    spectra: ShortTimeSpectra,
    options: BackendOptions,
  ) {
    const lookSettings = ({ bandwidthHz }: Watch): LookSettings => ({
      sampleRateHz: plan.sampleRateHz,
      sliceSize: plan.sliceSize,
      hop: spectra.hop,
      bandwidthHz,
      sfs: plan.sfs,
    });
    const readers = new Shared(
      ({ strip }) => strip.rateHz,
      ({ strip }) => StripReader.words(StripReader.extraction(plan, strip.rateHz)),
      ({ strip }) => new StripReader(arena, fft, spectra, plan, strip.rateHz),
    );
    const transforms = new Shared(
      (watch) => `${watch.sf} ${widthOf(watch)}`,
      (watch) => WideChirpSpectrum.words(sizeOf(watch)),
      (watch) => new WideChirpSpectrum(arena, fft, watch.sf, widthOf(watch)),
    );
    const secondLooks = new Shared(
      ({ bandwidthHz }) => bandwidthHz,
      (watch) => SecondLook.words(lookSettings(watch)),
      (watch) => new SecondLook(arena, fft, spectra, lookSettings(watch)),
    );
    const strips = [...new Set(watches.map(({ strip }) => strip))];
    const largestSize = Math.max(
      ...watches.map(sizeOf),
      ...watches.map((watch) => SecondLook.extraction(lookSettings(watch)).size),
      ...strips.map(({ rateHz }) => StripReader.extraction(plan, rateHz).size),
    );
    const words = [
      CoarseFft.words(largestSize),
      ...[readers, transforms, secondLooks].map((shared) => shared.words(watches)),
      ...strips.map(({ windowLength }) => windowLength + 64),
      ...watches.map(FirstLook.words),
    ];
    const arena: Arena = new Arena(
      words.reduce((sum, count) => sum + count),
      options,
    );
    const fft: CoarseFft = new CoarseFft(arena, largestSize);
    this.#plan = plan;
    this.#posts = strips.map((strip) => {
      const own = watches.filter((watch) => watch.strip === strip);
      const recent = takeCoarse(arena, strip.windowLength);
      const looks = own.map((watch) => {
        const secondLook = secondLooks.get(watch);
        // Swapping the parts conjugates the samples, but for a constant phase.
        const seen = watch.invertIq ? { re: recent.im, im: recent.re } : recent;
        return new FirstLook(arena, watch, transforms.get(watch), seen, (bin, window) =>
          this.#examine(watch, secondLook, bin, window),
        );
      });
      return { strip, reader: readers.get(own[0]), recent, looks };
    });
  }

  /** Looks at a step's spectra. Steps come in order, and step 0 starts a new stream. */
  look(step: number): Wake[] {
    this.#wakes = [];
    for (const { strip, reader, recent, looks } of this.#posts) {
      if (step === 0) for (const look of looks) look.reset();
      for (const sampleCount of reader.read(strip, step, recent)) {
        for (const look of looks) look.advance(sampleCount);
      }
    }
    return this.#wakes;
  }

  #examine(watch: Watch, secondLook: SecondLook, bin: number, window: number): boolean {
    const { strip, bandwidthHz, invertIq } = watch;
    const { sampleRateHz, sliceSize } = this.#plan;
    const turns = ((invertIq ? -1 : 1) * bin) / sizeOf(watch);
    const toneHz = wrap(turns, 1) * strip.rateHz;
    // The tone of a chirp at a strip's edge may lie beyond it, and show at the other edge.
    const mayWrap = Math.abs(toneHz) > (strip.rateHz - bandwidthHz) / 2;
    const tonesHz = mayWrap ? [toneHz, toneHz - Math.sign(toneHz) * strip.rateHz] : [toneHz];
    const centreHz = (strip.centreBins * sampleRateHz) / sliceSize;
    for (const fromCentreHz of tonesHz) {
      const wake = secondLook.examine(watch, centreHz + fromCentreHz, window);
      if (!wake) continue;
      this.#wakes.push(wake);
      return true;
    }
    return false;
  }
}
