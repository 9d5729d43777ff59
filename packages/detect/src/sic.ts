import { type BackendOptions, type OverlapGrid, requireOptions, requireSymbols } from '@selora/dsp';
import { type BurstKernel, BurstWorkspace } from '@selora/dsp/kernels';
import { loadBurst } from './burst.js';
import type { Burst, Detector } from './detector.js';

/**
 * Successive interference cancellation: the paper's Algorithm 1. A first pass decides each symbol
 * with the K - 1 chirps before it cancelled. A second decides it again with the K - 1 chirps after
 * it cancelled too, and those before it refined.
 *
 * Each pass keeps one running residual. `SicStream` rebuilds every window as the paper does, and
 * gives the same decisions.
 */
export class SicDetector implements Detector {
  readonly #workspace: BurstWorkspace;
  #decided = new Uint16Array(0);

  constructor(
    readonly grid: OverlapGrid,
    options?: BackendOptions,
  ) {
    requireOptions('SicDetector', options, ['backend']);
    this.#workspace = new BurstWorkspace(grid, options);
  }

  detect(burst: Burst): Uint16Array {
    const kernel = loadBurst(this.grid, this.#workspace, burst);
    const lead = burst.known.length;
    const total = lead + burst.symbolCount;
    this.#begin(burst);
    this.#firstPass(kernel, lead, total);
    if (this.grid.overlap > 1) {
      this.#secondPass(loadBurst(this.grid, this.#workspace, burst), lead, total);
    }
    return this.#decided.slice(lead, total);
  }

  /** The second pass alone, after a first pass of your own that decided these unknown symbols. */
  refine(burst: Burst, first: ArrayLike<number>): Uint16Array {
    const kernel = loadBurst(this.grid, this.#workspace, burst);
    const lead = burst.known.length;
    const total = lead + burst.symbolCount;
    requireSymbols('first', first, this.grid.chips);
    if (first.length !== burst.symbolCount) {
      throw new RangeError(`first must hold ${burst.symbolCount} symbols, got ${first.length}`);
    }
    this.#begin(burst);
    this.#decided.set(first, lead);
    this.#secondPass(kernel, lead, total);
    return this.#decided.slice(lead, total);
  }

  #begin({ known, symbolCount }: Burst): void {
    const total = known.length + symbolCount;
    if (this.#decided.length < total) this.#decided = new Uint16Array(total);
    this.#decided.set(known);
  }

  #firstPass(kernel: BurstKernel, lead: number, total: number): void {
    const decided = this.#decided;
    for (let slot = 0; slot < total; slot++) {
      this.#restoreFarTail(kernel, slot);
      if (slot >= lead) {
        kernel.correlate(slot);
        decided[slot] = kernel.peaks.argmax();
      }
      kernel.addChirp(slot, decided[slot], -1);
    }
  }

  #secondPass(kernel: BurstKernel, lead: number, total: number): void {
    const decided = this.#decided;
    const ahead = this.grid.overlap - 1;
    for (let slot = -ahead; slot < total; slot++) {
      if (slot + ahead < total) kernel.addChirp(slot + ahead, decided[slot + ahead], -1);
      this.#restoreFarTail(kernel, slot);
      if (slot < lead) continue;
      kernel.correlate(slot);
      // The slot's own chirp was cancelled with the rest. It shows in one bin only, as a 1.
      kernel.row[decided[slot]] += 1;
      const refined = kernel.peaks.argmax();
      if (refined === decided[slot]) continue;
      kernel.addChirp(slot, decided[slot], 1);
      kernel.addChirp(slot, refined, -1);
      decided[slot] = refined;
    }
  }

  /** When K does not divide M, a chirp K slots back reaches this window. Algorithm 1 leaves it. */
  #restoreFarTail(kernel: BurstKernel, slot: number): void {
    const { overlap, stepChips, chips } = this.grid;
    const far = slot - overlap;
    const tail = overlap * stepChips;
    if (far >= 0 && tail < chips) kernel.addChirp(far, this.#decided[far], 1, tail, chips);
  }
}
