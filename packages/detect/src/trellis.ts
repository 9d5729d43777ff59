import { type BackendOptions, type OverlapGrid, requireCount, requireOptions } from '@selora/dsp';
import { BurstWorkspace, Coupling } from '@selora/dsp/kernels';
import { loadBurst } from './burst.js';
import type { Burst, Detector } from './detector.js';
import { requireSmallJob } from './job-size.js';

/**
 * Exact joint ML by the Viterbi algorithm. With the known chirps subtracted, the log-likelihood is
 * Σ y_i[s_i] - Σ_{i<j} G(i, s_i, j, s_j), where y_i is slot i's correlation row. A state is the last
 * D symbols, D being how many later chirps one overlaps, so a slot takes M^(D+1) steps.
 */
export class TrellisDetector implements Detector {
  readonly #workspace: BurstWorkspace;
  readonly #coupling: Coupling;
  /** For each distance from 1, G by later symbol and then earlier symbol. */
  readonly #tables: Float32Array[] = [];

  constructor(
    readonly grid: OverlapGrid,
    options?: BackendOptions,
  ) {
    requireOptions('TrellisDetector', options, ['backend']);
    this.#workspace = new BurstWorkspace(grid, options);
    this.#coupling = new Coupling(grid);
  }

  /** Throws a `JobTooLargeError` if bursts of this many unknown symbols are out of reach. */
  requireFeasible(symbolCount: number): void {
    requireCount('symbolCount', symbolCount);
    const { sf, overlap } = this.grid;
    requireSmallJob(
      `joint ML at SF${sf}, K = ${overlap} over ${symbolCount} symbols`,
      sf * (this.#memory(symbolCount) + 1) + Math.log2(symbolCount),
    );
  }

  detect(burst: Burst): Uint16Array {
    const { known, symbolCount } = burst;
    this.requireFeasible(symbolCount);
    const kernel = loadBurst(this.grid, this.#workspace, burst);
    for (let slot = 0; slot < known.length; slot++) kernel.addChirp(slot, known[slot], -1);

    const { chips } = this.grid;
    const memory = this.#memory(symbolCount);
    const symbols = new Uint16Array(symbolCount);
    const states = chips ** memory;
    const dropped = new Uint16Array(symbolCount * states);
    let metrics = new Float64Array(states);
    let next = new Float64Array(states);
    for (let i = 0; i < symbolCount; i++) {
      kernel.correlate(known.length + i);
      if (memory === 0) {
        symbols[i] = kernel.peaks.argmax();
        continue;
      }
      this.#fillTables(known.length + i, i, memory);
      this.#advance(kernel.row, memory, metrics, next, dropped.subarray(i * states));
      [metrics, next] = [next, metrics];
    }
    if (memory === 0) return symbols;

    let state = metrics.reduce((best, metric, at) => (metric > metrics[best] ? at : best), 0);
    for (let i = symbolCount - 1; i >= 0; i--) {
      symbols[i] = Math.floor(state / (states / chips));
      state = (state % (states / chips)) * chips + dropped[i * states + state];
    }
    return symbols;
  }

  #memory(symbolCount: number): number {
    return Math.max(0, Math.min(this.#coupling.reach, symbolCount - 1));
  }

  /** A distance that reaches back past the `earlier` unknown slots couples with nothing. */
  #fillTables(slot: number, earlier: number, memory: number): void {
    const { sf, chips, phaseLaw } = this.grid;
    for (let distance = 1; distance <= memory; distance++) {
      this.#tables[distance - 1] ??= new Float32Array(chips * chips);
      const table = this.#tables[distance - 1];
      if (distance > earlier) table.fill(0);
      // Under the paper's law G depends on the distance alone.
      if (distance > earlier || (distance < earlier && phaseLaw === 'paper')) continue;
      for (let at = 0; at < table.length; at++) {
        table[at] = this.#coupling.between(slot - distance, at & (chips - 1), slot, at >> sf);
      }
    }
  }

  /** One slot. A state's lowest base-M digit is its oldest symbol, which this step drops. */
  #advance(
    row: Float32Array,
    memory: number,
    metrics: Float64Array,
    next: Float64Array,
    dropped: Uint16Array,
  ): void {
    const { sf, chips } = this.grid;
    const farthest = this.#tables[memory - 1];
    const keptStates = metrics.length >> sf;
    for (let state = 0; state < next.length; state++) {
      const symbol = state >> (sf * (memory - 1));
      const kept = state & (keptStates - 1);
      let best = -Infinity;
      let bestOldest = 0;
      for (let oldest = 0; oldest < chips; oldest++) {
        const metric = metrics[(kept << sf) + oldest] - farthest[(symbol << sf) + oldest];
        if (metric > best) {
          best = metric;
          bestOldest = oldest;
        }
      }
      for (let distance = 1; distance < memory; distance++) {
        const earlier = (kept >> (sf * (memory - 1 - distance))) & (chips - 1);
        best -= this.#tables[distance - 1][(symbol << sf) + earlier];
      }
      next[state] = best + row[symbol];
      dropped[state] = bestOldest;
    }
  }
}
