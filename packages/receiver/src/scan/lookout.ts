import type { BackendOptions, ComplexBuffer } from '@selora/dsp';
import { Arena, type ShortTimeSpectra, WideChirpSpectrum } from '@selora/dsp/internal';
import type { BandPlan } from '../band/plan.js';
import { FirstLook } from './first-look.js';
import type { Strip, Watch } from './plan.js';
import { type LookSettings, SecondLook, type Wake } from './second-look.js';
import { StripReader } from './strip-reader.js';

/** One strip, and the first looks that read it. */
interface Post {
  readonly strip: Strip;
  readonly reader: StripReader;
  readonly recent: ComplexBuffer;
  readonly looks: readonly FirstLook[];
}

const widthOf = ({ strip, bandwidthHz }: Watch): number => Math.round(strip.rateHz / bandwidthHz);
const sizeOf = (watch: Watch): number => widthOf(watch) * 2 ** watch.sf;

/** What several watches can share, made once for each key. */
class Shared<Tool> {
  readonly #tools = new Map<unknown, Tool>();

  constructor(
    private readonly keyOf: (watch: Watch) => unknown,
    private readonly wordsOf: (watch: Watch) => number,
    private readonly make: (arena: Arena, watch: Watch) => Tool,
  ) {}

  words(watches: readonly Watch[]): number {
    const sizes = new Map(watches.map((watch) => [this.keyOf(watch), this.wordsOf(watch)]));
    return [...sizes.values()].reduce((sum, words) => sum + words, 0);
  }

  get(arena: Arena, watch: Watch): Tool {
    const tool = this.#tools.get(this.keyOf(watch)) ?? this.make(arena, watch);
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
      sfs: plan.channelPlans[0].sf,
    });
    const readers = new Shared(
      ({ strip }) => strip.rateHz,
      ({ strip }) => StripReader.words(plan, strip.rateHz),
      (arena, { strip }) => new StripReader(arena, spectra, plan, strip.rateHz),
    );
    const transforms = new Shared(
      (watch) => `${watch.sf} ${widthOf(watch)}`,
      (watch) => WideChirpSpectrum.words(sizeOf(watch)),
      (arena, watch) => new WideChirpSpectrum(arena, watch.sf, widthOf(watch)),
    );
    const secondLooks = new Shared(
      ({ bandwidthHz }) => bandwidthHz,
      (watch) => SecondLook.words(lookSettings(watch)),
      (arena, watch) => new SecondLook(arena, spectra, lookSettings(watch)),
    );
    const strips = [...new Set(watches.map(({ strip }) => strip))];
    const words = [
      ...[readers, transforms, secondLooks].map((shared) => shared.words(watches)),
      ...strips.map(({ windowLength }) => 2 * windowLength + 64),
      ...watches.map((watch) => FirstLook.words(sizeOf(watch))),
    ];
    const arena = new Arena(
      words.reduce((sum, count) => sum + count),
      options,
    );
    this.#plan = plan;
    this.#posts = strips.map((strip) => {
      const own = watches.filter((watch) => watch.strip === strip);
      const recent = arena.complex(strip.windowLength);
      const looks = own.map((watch) => {
        const secondLook = secondLooks.get(arena, watch);
        // Swapping the parts conjugates the samples, but for a constant phase.
        const seen = watch.invertIq ? { re: recent.im, im: recent.re } : recent;
        return new FirstLook(arena, transforms.get(arena, watch), watch.sf, seen, (bin, window) =>
          this.#examine(watch, secondLook, bin, window),
        );
      });
      return { strip, reader: readers.get(arena, own[0]), recent, looks };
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
    const { strip, bandwidthHz, sf, invertIq } = watch;
    const { sampleRateHz, sliceSize } = this.#plan;
    const turns = ((invertIq ? -1 : 1) * bin) / sizeOf(watch);
    const toneHz = (turns - Math.round(turns)) * strip.rateHz;
    // The tone of a chirp at a strip's edge may lie beyond it, and show at the other edge.
    const mayWrap = Math.abs(toneHz) > (strip.rateHz - bandwidthHz) / 2;
    const tonesHz = mayWrap ? [toneHz, toneHz - Math.sign(toneHz) * strip.rateHz] : [toneHz];
    const centreHz = (strip.centreBins * sampleRateHz) / sliceSize;
    for (const fromCentreHz of tonesHz) {
      const wake = secondLook.examine(sf, invertIq, centreHz + fromCentreHz, window);
      if (!wake) continue;
      const offsetHz = wake.offsetHz - sampleRateHz * Math.round(wake.offsetHz / sampleRateHz);
      this.#wakes.push({ ...wake, offsetHz });
      return true;
    }
    return false;
  }
}
