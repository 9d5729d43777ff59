import type { BackendOptions } from '@selora/dsp';
import {
  Arena,
  createPeakKernel,
  createRowSumKernel,
  type RowSumKernel,
} from '@selora/dsp/internal';
import type { Coupling, PeakKernel } from '@selora/dsp/kernels';
import { type Estimate, VACANT } from './estimate.js';
import { MIN_CANCELLATION, vacateGroups } from './hidden-groups.js';
import { maxSweepSlots, type Stretch } from './stretch.js';

/**
 * Finds chirps that hide each other: two nearby slots on one tone, in antiphase. Neither shows in
 * its own row, so for each pair of slots this finds the tone with the best R_i + R_j - G.
 */
export class HiddenPairs {
  /** The distances, in slots, at which a pair can hide. */
  readonly distances: number[] = [];
  /** By slot of the stretch and then distance: the earlier slot's symbol, and the pair's worth. */
  readonly #symbol: Int32Array;
  readonly #worth: Float32Array;
  #from = 0;
  readonly #ring: number;
  /** The last few rows, each stored twice over so that it can be read from any bin; then -G. */
  readonly #table: Float32Array;
  readonly #sum: Float32Array;
  readonly #add: RowSumKernel;
  readonly #peaks: PeakKernel;

  constructor(
    private readonly coupling: Coupling,
    options: BackendOptions,
  ) {
    const { chips } = coupling.grid;
    const cancellations: Float32Array[] = [];
    for (let distance = 1; distance <= coupling.reach; distance++) {
      // On one tone, G depends on the distance and the symbol but not the slot, under either law.
      const cancellation = Float32Array.from(
        { length: chips },
        (_, symbol) =>
          -coupling.between(0, symbol, distance, coupling.sameTone(0, symbol, distance)),
      );
      if (!cancellation.some((value) => value >= MIN_CANCELLATION)) continue;
      this.distances.push(distance);
      cancellations.push(cancellation);
    }
    this.#ring = Math.max(0, ...this.distances) + 1;
    const words = (2 * this.#ring + cancellations.length) * chips;
    const arena = new Arena(words + 2 * chips, options);
    this.#table = arena.floats(words);
    for (const [index, cancellation] of cancellations.entries()) {
      this.#table.set(cancellation, (2 * this.#ring + index) * chips);
    }
    this.#sum = arena.floats(chips);
    this.#add = createRowSumKernel(arena, this.#table, this.#sum);
    this.#peaks = createPeakKernel(arena, this.#sum);
    const maxSlots = maxSweepSlots(coupling.reach);
    this.#symbol = new Int32Array(maxSlots * this.distances.length);
    this.#worth = new Float32Array(maxSlots * this.distances.length);
  }

  /** Finds the best pairs of a stretch, and leaves the estimate as it was. */
  scan(estimate: Estimate, stretch: Stretch): void {
    const undo = estimate.checkpoint(stretch);
    // A false pair covers the same chips as the true one, and would distort its rows.
    vacateGroups(estimate, stretch);
    this.#scanRows(estimate, stretch);
    undo();
  }

  #scanRows(estimate: Estimate, { from, to }: Stretch): void {
    const { chips, stepChips } = this.coupling.grid;
    const { distances } = this;
    this.#from = from;
    for (let slot = from; slot < to; slot++) {
      const row = estimate.measure(slot);
      const later = this.#rowOffset(slot);
      // The held symbol is left out: the pair is to replace it.
      if (estimate.symbols[slot] !== VACANT) row[estimate.symbols[slot]] -= 1;
      this.#table.set(row, later);
      this.#table.set(row, later + chips);
      for (let index = 0; index < distances.length && slot - distances[index] >= from; index++) {
        const earlier = slot - distances[index];
        const aligned = later + distances[index] * stepChips;
        this.#add(this.#rowOffset(earlier), aligned, (2 * this.#ring + index) * chips);
        const symbol = this.#peaks.argmax();
        this.#symbol[this.#index(earlier, index)] = symbol;
        this.#worth[this.#index(earlier, index)] = this.#sum[symbol];
      }
    }
  }

  /** The symbol in `earlier` of the best pair of that slot and the one `distances[index]` later. */
  symbol(earlier: number, index: number): number {
    return this.#symbol[this.#index(earlier, index)];
  }

  /** R_i + R_j - G of that pair. */
  worth(earlier: number, index: number): number {
    return this.#worth[this.#index(earlier, index)];
  }

  #index(earlier: number, index: number): number {
    return (earlier - this.#from) * this.distances.length + index;
  }

  #rowOffset(slot: number): number {
    return 2 * (slot % this.#ring) * this.coupling.grid.chips;
  }
}
