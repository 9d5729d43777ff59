import type { BackendOptions } from '@selora/dsp';
import { Arena, CoarseFft, type ShortTimeSpectra, WideChirpSpectrum } from '@selora/dsp/internal';
import type { BandPlan } from '../band/plan.js';
import { sizeOf, type Watch, widthOf } from './plan.js';
import { SecondLook } from './second-look.js';
import { StripReader } from './strip-reader.js';

/** One watch for each value of a key. */
function distinct(watches: readonly Watch[], keyOf: (watch: Watch) => unknown): Watch[] {
  return [...new Map(watches.map((watch) => [keyOf(watch), watch])).values()];
}

const shapeOf = (watch: Watch): string => `${watch.sf} ${widthOf(watch)}`;

/** The tools that one thread's watches share. Nothing in them carries over from one use to the next. */
export class Kit {
  readonly arena: Arena;
  readonly #readers: Map<number, StripReader>;
  readonly #spectra: Map<string, WideChirpSpectrum>;
  readonly #secondLooks: Map<number, SecondLook>;

  /** @param words What the arena must have room for, besides these tools. */
  constructor(
    plan: BandPlan,
    watches: readonly Watch[],
    spectra: ShortTimeSpectra,
    words: number,
    options: BackendOptions,
  ) {
    const ratesHz = [...new Set(watches.map(({ strip }) => strip.rateHz))];
    const bandwidthsHz = [...new Set(watches.map(({ bandwidthHz }) => bandwidthHz))];
    const shapes = distinct(watches, shapeOf);
    const largestSize = Math.max(
      ...ratesHz.map((rateHz) => StripReader.extraction(plan, rateHz).size),
      ...shapes.map(sizeOf),
      ...bandwidthsHz.map((bandwidthHz) => SecondLook.extraction(plan, bandwidthHz).size),
    );
    const toolWords = [
      CoarseFft.words(largestSize),
      ...ratesHz.map((rateHz) => StripReader.words(plan, rateHz)),
      ...shapes.map((watch) => WideChirpSpectrum.words(sizeOf(watch))),
      ...bandwidthsHz.map((bandwidthHz) => SecondLook.words(plan, bandwidthHz)),
    ].reduce((sum, count) => sum + count);
    const arena = new Arena(words + toolWords, options);
    const fft = new CoarseFft(arena, largestSize);
    this.arena = arena;
    this.#readers = new Map(
      ratesHz.map((rateHz) => [rateHz, new StripReader(arena, fft, spectra, plan, rateHz)]),
    );
    this.#spectra = new Map(
      shapes.map((watch) => [
        shapeOf(watch),
        new WideChirpSpectrum(arena, fft, watch.sf, widthOf(watch)),
      ]),
    );
    this.#secondLooks = new Map(
      bandwidthsHz.map((widthHz) => [widthHz, new SecondLook(arena, fft, spectra, plan, widthHz)]),
    );
  }

  readerFor({ strip }: Watch): StripReader {
    return this.#readers.get(strip.rateHz) as StripReader;
  }

  spectrumFor(watch: Watch): WideChirpSpectrum {
    return this.#spectra.get(shapeOf(watch)) as WideChirpSpectrum;
  }

  secondLookFor({ bandwidthHz }: Watch): SecondLook {
    return this.#secondLooks.get(bandwidthHz) as SecondLook;
  }
}
