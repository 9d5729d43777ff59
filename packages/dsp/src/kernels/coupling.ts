import type { OverlapGrid } from '../grid.js';
import { chirpPhaseSteps, cosineTable, PHASE_STEPS } from '../phase-law.js';

/**
 * G: the correlation of two chirps of a burst, as a fraction of one chirp's energy.
 *
 * Take symbol a in one slot and b in a slot Δ chips later. They share L = M - Δ chips, over which
 * their product is a tone of e = b - a - Δ bins. Its sum is a Dirichlet kernel:
 *
 *     G = sin(πeL/M) / (M sin(πe/M)) · cos(θb - θa + π(e(L - 1) - Δ(Δ - M + 2a))/M)
 *
 * where θ is the phase that the law gives each chirp.
 */
export class Coupling {
  /** How many later chirps each chirp overlaps: K - 1 when K divides M, and at least K if not. */
  readonly reach: number;
  readonly #dirichlet: Float32Array;
  readonly #cosines = cosineTable();

  constructor(readonly grid: OverlapGrid) {
    const { chips, stepChips } = grid;
    this.reach = Math.ceil(chips / stepChips) - 1;
    this.#dirichlet = Float32Array.from({ length: this.reach * chips }, (_, index) => {
      const shared = chips - (Math.floor(index / chips) + 1) * stepChips;
      const angle = (Math.PI * (index % chips)) / chips;
      return (angle === 0 ? shared : Math.sin(angle * shared) / Math.sin(angle)) / chips;
    });
  }

  /** G for two different slots, in either order, that are at most {@link reach} apart. */
  between(slot: number, symbol: number, otherSlot: number, otherSymbol: number): number {
    const ordered = slot < otherSlot;
    const first = ordered ? slot : otherSlot;
    const second = ordered ? otherSlot : slot;
    const a = ordered ? symbol : otherSymbol;
    const b = ordered ? otherSymbol : symbol;
    const { grid } = this;
    const { sf, chips } = grid;
    const delay = Math.imul(second - first, grid.stepChips);
    const bins = (b - a - delay) & (chips - 1);
    const halfSteps = Math.imul(bins, chips - delay - 1) - Math.imul(delay, delay - chips + 2 * a);
    const steps =
      chirpPhaseSteps(grid, second, b) - chirpPhaseSteps(grid, first, a) + (halfSteps << (12 - sf));
    const kernel = this.#dirichlet[((second - first - 1) << sf) + bins];
    return kernel * this.#cosines[steps & (PHASE_STEPS - 1)];
  }

  /** The symbol that makes the same tone in `otherSlot` as `symbol` does in `slot`. */
  sameTone(slot: number, symbol: number, otherSlot: number): number {
    return (symbol + Math.imul(otherSlot - slot, this.grid.stepChips)) & (this.grid.chips - 1);
  }
}
