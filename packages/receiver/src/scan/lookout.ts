import type { BackendOptions } from '@selora/dsp';
import {
  type CoarseBuffer,
  type ShortTimeSpectra,
  swapParts,
  takeCoarse,
} from '@selora/dsp/internal';
import type { BandPlan } from '../band/plan.js';
import { wrap } from '../wrap.js';
import { FirstLook } from './first-look.js';
import { Kit } from './kit.js';
import { type Strip, sizeOf, type Watch } from './plan.js';
import type { StripReader } from './strip-reader.js';
import type { Wake } from './wake.js';

/** What an arena adds to a strip's two arrays. */
const PADDING_WORDS = 64;

/** One strip, and the first looks that read it. */
interface Post {
  readonly strip: Strip;
  readonly reader: StripReader;
  readonly recent: CoarseBuffer;
  readonly looks: readonly FirstLook[];
}

/**
 * Finds preambles anywhere in the band, for some of a scan's watches. No watch depends on another,
 * so the wakes are the same however they are shared out.
 */
export class Lookout {
  readonly #binHz: number;
  readonly #kit: Kit;
  readonly #posts: readonly Post[];
  #wakes: Wake[] = [];

  constructor(
    plan: BandPlan,
    watches: readonly Watch[],
    spectra: ShortTimeSpectra,
    options: BackendOptions,
  ) {
    const strips = [...new Set(watches.map(({ strip }) => strip))];
    const words = [
      ...strips.map(({ windowLength }) => windowLength + PADDING_WORDS),
      ...watches.map(FirstLook.words),
    ].reduce((sum, count) => sum + count);
    const kit = new Kit(plan, watches, spectra, words, options);
    this.#binHz = plan.binHz;
    this.#kit = kit;
    this.#posts = strips.map((strip) => {
      const own = watches.filter((watch) => watch.strip === strip);
      const recent = takeCoarse(kit.arena, strip.windowLength);
      const looks = own.map((watch) => {
        const seen = watch.invertIq ? swapParts(recent) : recent;
        return new FirstLook(kit.arena, watch, kit.spectrumFor(watch), seen, (bin, window) =>
          this.#examine(watch, bin, window),
        );
      });
      return { strip, reader: kit.readerFor(own[0]), recent, looks };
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

  #examine(watch: Watch, bin: number, window: number): boolean {
    const { strip, bandwidthHz, invertIq } = watch;
    const toneHz = wrap((invertIq ? -bin : bin) / sizeOf(watch), 1) * strip.rateHz;
    // The tone of a chirp at a strip's edge may lie beyond it, and show at the other edge.
    const mayWrap = Math.abs(toneHz) > (strip.rateHz - bandwidthHz) / 2;
    const tonesHz = mayWrap ? [toneHz, toneHz - Math.sign(toneHz) * strip.rateHz] : [toneHz];
    const secondLook = this.#kit.secondLookFor(watch);
    for (const fromCentreHz of tonesHz) {
      const wake = secondLook.examine(watch, strip.centreBins * this.#binHz + fromCentreHz, window);
      if (!wake) continue;
      this.#wakes.push(wake);
      return true;
    }
    return false;
  }
}
