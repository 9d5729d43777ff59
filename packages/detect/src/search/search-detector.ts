import { type BackendOptions, type OverlapGrid, requireOneOf, requireOptions } from '@selora/dsp';
import { BurstWorkspace, Coupling } from '@selora/dsp/kernels';
import { decidedSymbols, loadBurst } from '../burst.js';
import type { Burst, SoftDecisions, SoftDetector } from '../detector.js';
import { findAlternatives } from './alternatives.js';
import { EFFORT_PLANS, type EffortPlan, SEARCH_EFFORTS, type SearchEffort } from './effort.js';
import { Search } from './search.js';
import type { Stretch } from './stretch.js';

export interface SearchOptions extends BackendOptions {
  /** `normal` by default. */
  readonly effort?: SearchEffort;
}

/**
 * Near-ML detection. It searches for the symbols s with the greatest log-likelihood,
 * Σ y_i[s_i] - Σ_{i<j} G(i, s_i, j, s_j), where y_i is the samples' correlation with each chirp of
 * slot i, and G that of two chirps.
 *
 * Dechirped, every chirp is a tone, and G is large only between chirps on one tone. In phase, a slot
 * can steal its neighbour's tone; in antiphase, two chirps hide each other. Changing one symbol at a
 * time, as SIC does, mends neither, so a beam search changes several together.
 *
 * Time and memory grow linearly with the burst's length. The result depends on the burst alone.
 */
export class SearchDetector implements SoftDetector {
  readonly #plan: EffortPlan;
  readonly #workspace: BurstWorkspace;
  readonly #coupling: Coupling;
  #search: Search | undefined;

  constructor(
    readonly grid: OverlapGrid,
    options: SearchOptions = {},
  ) {
    requireOptions('SearchDetector', options, ['backend', 'effort']);
    const { effort = 'normal' } = options;
    requireOneOf('effort', effort, SEARCH_EFFORTS);
    this.#plan = EFFORT_PLANS[effort];
    this.#workspace = new BurstWorkspace(grid, options, (maxChirps) =>
      Search.words(this.#coupling, maxChirps),
    );
    this.#coupling = new Coupling(grid);
  }

  detect(burst: Burst): Uint16Array {
    return decidedSymbols(this.#run(burst).estimate.kernel, burst);
  }

  /** Searches further to find the alternatives, so now and then it corrects what `detect` gives. */
  detectSoft(burst: Burst): SoftDecisions {
    const search = this.#run(burst);
    const alternatives = findAlternatives(search, unknownSlots(burst));
    return { symbols: decidedSymbols(search.estimate.kernel, burst), alternatives };
  }

  #run(burst: Burst): Search {
    const { gain, noisePower } = burst;
    if (noisePower !== undefined && !(noisePower >= 0)) {
      throw new RangeError(`noisePower must be 0 or more, got ${noisePower}`);
    }
    const kernel = loadBurst(this.grid, this.#workspace, burst);
    if (this.#search?.estimate.kernel !== kernel) {
      this.#search = new Search(kernel, this.#coupling, this.#plan);
    }
    const all = unknownSlots(burst);
    this.#search.estimate.reset(burst.known, all.to);
    this.#search.run(all, noisePower && noisePower / (gain.re ** 2 + gain.im ** 2));
    return this.#search;
  }
}

function unknownSlots({ known, symbolCount }: Burst): Stretch {
  return { from: known.length, to: known.length + symbolCount };
}
