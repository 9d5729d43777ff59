import {
  type BeamKernel,
  createPeakKernel,
  createRowSumKernel,
  type RowSumKernel,
} from '@selora/dsp/internal';
import type { Coupling, PeakKernel } from '@selora/dsp/kernels';
import { EMPTY, type Estimate } from './estimate.js';
import { emptyGroups, MIN_CANCELLATION } from './hidden-groups.js';
import { maxPassSlots, type Stretch } from './stretch.js';

/**
 * Finds chirps that hide each other: two nearby slots on one tone, in antiphase. Neither shows in its
 * own correlations, R. So for each two slots i and j this finds the tone with the best R_i + R_j - G,
 * where G is the correlation of the two chirps, for the beam to try.
 */
export class HiddenPairs {
  /** The most words that it takes of the kernel's arena. */
  static words({ reach, grid }: Coupling): number {
    return (3 * reach + 4) * grid.chips + reach * (2 * maxPassSlots(reach) + 1);
  }

  /** The distances, in slots, at which a pair can hide. */
  readonly distances: Int32Array;
  /** By {@link indexOf}: the earlier slot's symbol in the best pair, and that pair's R_i + R_j - G. */
  readonly symbols: Int32Array;
  readonly scores: Float32Array;
  /** How many rows {@link table} keeps. */
  readonly ring: number;
  /** The last few rows, each stored twice over so that it can be read from any bin; then -G. */
  readonly table: Float32Array;
  #from = 0;
  readonly #sum: Float32Array;
  readonly #add: RowSumKernel;
  readonly #peaks: PeakKernel;

  constructor(private readonly estimate: Estimate) {
    const { coupling } = estimate;
    const { arena } = estimate.kernel;
    const { chips } = coupling.grid;
    const distances: number[] = [];
    const cancellations: Float32Array[] = [];
    for (let distance = 1; distance <= coupling.reach; distance++) {
      // On one tone, G depends on the distance and the symbol but not the slot, under either law.
      const cancellation = new Float32Array(chips).map(
        (_, symbol) =>
          -coupling.between(0, symbol, distance, coupling.sameTone(0, symbol, distance)),
      );
      if (!cancellation.some((value) => value >= MIN_CANCELLATION)) continue;
      distances.push(distance);
      cancellations.push(cancellation);
    }
    this.distances = arena.ints(distances.length);
    this.distances.set(distances);
    this.ring = Math.max(0, ...distances) + 1;
    this.table = arena.floats((2 * this.ring + distances.length) * chips);
    for (const [index, cancellation] of cancellations.entries()) {
      this.table.set(cancellation, (2 * this.ring + index) * chips);
    }
    this.#sum = arena.floats(chips);
    this.#add = createRowSumKernel(arena, this.table, this.#sum);
    this.#peaks = createPeakKernel(arena, this.#sum);
    this.symbols = arena.ints(maxPassSlots(coupling.reach) * distances.length);
    this.scores = arena.floats(this.symbols.length);
  }

  /** Finds the best pairs of a stretch, and leaves the estimate as it was. */
  scan(stretch: Stretch, fast: BeamKernel | null): void {
    const { estimate } = this;
    const undo = estimate.checkpoint(stretch);
    // A false pair covers the same chips as the true one, and would distort its rows.
    emptyGroups(estimate, stretch);
    if (fast) fast.scanPairRows(stretch.from, stretch.to);
    else this.#scanRows(stretch);
    undo();
  }

  #scanRows({ from, to }: Stretch): void {
    const { estimate, distances } = this;
    const { row, grid } = estimate.kernel;
    const { chips, stepChips } = grid;
    this.#from = from;
    for (let slot = from; slot < to; slot++) {
      estimate.measure(slot);
      const later = this.#rowOffset(slot);
      // The held symbol is left out: the pair is to replace it.
      if (estimate.symbols[slot] !== EMPTY) row[estimate.symbols[slot]] -= 1;
      this.table.set(row, later);
      this.table.set(row, later + chips);
      for (let index = 0; index < distances.length && slot - distances[index] >= from; index++) {
        const earlier = slot - distances[index];
        const aligned = later + distances[index] * stepChips;
        this.#add(this.#rowOffset(earlier), aligned, (2 * this.ring + index) * chips);
        const symbol = this.#peaks.argmax();
        this.symbols[this.indexOf(earlier, index)] = symbol;
        this.scores[this.indexOf(earlier, index)] = this.#sum[symbol];
      }
    }
  }

  /** Where the pair lies of slot `earlier`, in the last scan, and the slot `distances[index]` later. */
  indexOf(earlier: number, index: number): number {
    return (earlier - this.#from) * this.distances.length + index;
  }

  #rowOffset(slot: number): number {
    return 2 * (slot % this.ring) * this.estimate.kernel.grid.chips;
  }
}
