import { type BackendOptions, type OverlapGrid, requireOneOf, requireOptions } from '@selora/dsp';
import { BurstWorkspace, Coupling } from '@selora/dsp/kernels';
import { loadBurst } from '../burst.js';
import type { Burst, SoftDecisions, SoftDetector } from '../detector.js';
import { findAlternatives } from './alternatives.js';
import { EFFORT_PLANS, type EffortPlan, SEARCH_EFFORTS, type SearchEffort } from './effort.js';
import { Estimate } from './estimate.js';
import { Search } from './search.js';
import type { Stretch } from './stretch.js';

export interface SearchOptions extends BackendOptions {
  /** `normal` by default. */
  readonly effort?: SearchEffort;
}

/**
 * Near-ML detection. It searches for the sequence with the greatest log-likelihood,
 * Σ y_i[s_i] - Σ_{i<j} G(i, s_i, j, s_j), and spends its effort where the burst is in doubt. Time
 * and memory grow linearly with the burst's length. The result depends on the burst alone.
 */
export class SearchDetector implements SoftDetector {
  readonly #options: BackendOptions;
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
    this.#options = options;
    this.#plan = EFFORT_PLANS[effort];
    this.#workspace = new BurstWorkspace(grid, options);
    this.#coupling = new Coupling(grid);
  }

  detect(burst: Burst): Uint16Array {
    return decided(this.#run(burst), burst);
  }

  /** Searches further to find the alternatives, so now and then it corrects what `detect` gives. */
  detectSoft(burst: Burst): SoftDecisions {
    const search = this.#run(burst);
    const alternatives = findAlternatives(search, unknownSlots(burst));
    return { symbols: decided(search, burst), alternatives };
  }

  #run(burst: Burst): Search {
    const { gain, noisePower } = burst;
    if (noisePower !== undefined && !(noisePower >= 0)) {
      throw new RangeError(`noisePower must be 0 or more, got ${noisePower}`);
    }
    const kernel = loadBurst(this.grid, this.#workspace, burst);
    if (this.#search?.estimate.kernel !== kernel) {
      this.#search = new Search(new Estimate(kernel, this.#coupling), this.#plan, this.#options);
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

function decided({ estimate }: Search, burst: Burst): Uint16Array {
  const { from, to } = unknownSlots(burst);
  return new Uint16Array(estimate.symbols.subarray(from, to));
}
