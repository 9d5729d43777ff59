import type { OverlapGrid } from '../grid.js';
import { chirpPhaseSteps, cosineTable, HALF_TURN_BITS, PHASE_STEPS } from '../phase-law.js';

/**
 * G: the correlation of two chirps of a burst, as a fraction of one chirp's energy.
 *
 * Take symbol a in one slot and b in a slot Δ chips later. They share L = M - Δ chips, over which
 * their product is a tone of e = b - a - Δ bins. Its sum is a Dirichlet kernel:
 *
 *     G = sin(πeL/M) / (M sin(πe/M)) · cos(θb - θa + π(e(L - 1) - Δ(Δ - M + 2a))/M)
 *
 * where θ is the phase that the law gives each chirp. The same holds for a negative Δ, with |Δ| in
 * the sines alone.
 */
export class Coupling {
  /** How many later chirps each chirp overlaps: K - 1 when K divides M, and at least K if not. */
  readonly reach: number;
  /** @internal By distance and then e, over its whole period of 2M. */
  readonly dirichlet: Float32Array;
  readonly #cosines = cosineTable();
  /** θ in phase steps is `slotAngle[slot]` + `slope` · slot · symbol, and repeats with the table. */
  readonly #slotAngle: Int16Array;
  readonly #slope: number;

  constructor(readonly grid: OverlapGrid) {
    const { sf, chips, stepChips } = grid;
    this.reach = Math.ceil(chips / stepChips) - 1;
    this.dirichlet = Float32Array.from({ length: this.reach * 2 * chips }, (_, index) => {
      const shared = chips - ((index >> (sf + 1)) + 1) * stepChips;
      const angle = (Math.PI * (index % (2 * chips))) / chips;
      if (index % chips === 0) return (shared * Math.cos(angle * (shared - 1))) / chips;
      return Math.sin(angle * shared) / Math.sin(angle) / chips;
    });
    this.#slotAngle = Int16Array.from({ length: PHASE_STEPS }, (_, slot) =>
      chirpPhaseSteps(grid, slot, 0),
    );
    this.#slope = chirpPhaseSteps(grid, 1, 1) - chirpPhaseSteps(grid, 1, 0);
  }

  /** G for two different slots, in either order, that are at most {@link reach} apart. */
  between(slot: number, symbol: number, otherSlot: number, otherSymbol: number): number {
    const { sf, chips, stepChips } = this.grid;
    const delay = Math.imul(otherSlot - slot, stepChips);
    const bins = (otherSymbol - symbol - delay) | 0;
    const own = Math.imul(bins, chips - delay - 1) - Math.imul(delay, delay - chips + 2 * symbol);
    const steps =
      this.#angle(otherSlot, otherSymbol) -
      this.#angle(slot, symbol) +
      (own << (HALF_TURN_BITS - sf));
    const row = (Math.abs(otherSlot - slot) - 1) << (sf + 1);
    return (
      this.dirichlet[row + (bins & (2 * chips - 1))] * this.#cosines[steps & (PHASE_STEPS - 1)]
    );
  }

  /**
   * Writes to `out`, from `at` on, how much G with each of the slot's `symbols` falls when the other
   * slot changes from one symbol to another. The angle is linear in the symbol, so this takes a
   * fraction of the time of as many calls of {@link between}.
   */
  fallInto(
    slot: number,
    symbols: Int32Array,
    count: number,
    otherSlot: number,
    from: number,
    to: number,
    out: Float64Array,
    at: number,
  ): void {
    const { sf, chips, stepChips } = this.grid;
    const dirichlet = this.dirichlet;
    const cosines = this.#cosines;
    const delay = Math.imul(otherSlot - slot, stepChips);
    const row = (Math.abs(otherSlot - slot) - 1) << (sf + 1);
    const wrap = 2 * chips - 1;
    const perOther =
      (((chips - delay - 1) << (HALF_TURN_BITS - sf)) + Math.imul(this.#slope, otherSlot)) | 0;
    const perSymbol =
      (((chips + delay - 1) << (HALF_TURN_BITS - sf)) + Math.imul(this.#slope, slot)) | 0;
    const fixed =
      (this.#angle(otherSlot, 0) - this.#angle(slot, 0) + (delay << (HALF_TURN_BITS - sf))) | 0;
    const fromSteps = (fixed + Math.imul(perOther, from)) | 0;
    const toSteps = (fixed + Math.imul(perOther, to)) | 0;
    for (let i = 0; i < count; i++) {
      const shift = (symbols[i] + delay) | 0;
      const steps = Math.imul(perSymbol, symbols[i]);
      out[at + i] =
        dirichlet[row + ((from - shift) & wrap)] *
          cosines[(fromSteps - steps) & (PHASE_STEPS - 1)] -
        dirichlet[row + ((to - shift) & wrap)] * cosines[(toSteps - steps) & (PHASE_STEPS - 1)];
    }
  }

  #angle(slot: number, symbol: number): number {
    return (
      (this.#slotAngle[slot & (PHASE_STEPS - 1)] +
        Math.imul(Math.imul(this.#slope, slot), symbol)) |
      0
    );
  }

  /** The symbol that makes the same tone in `otherSlot` as `symbol` does in `slot`. */
  sameTone(slot: number, symbol: number, otherSlot: number): number {
    return (symbol + Math.imul(otherSlot - slot, this.grid.stepChips)) & (this.grid.chips - 1);
  }
}
