import { type BackendOptions, type OverlapGrid, requireOptions, requireSymbols } from '@selora/dsp';
import { type BurstKernel, BurstWorkspace } from '@selora/dsp/kernels';
import { decidedSymbols, inverseGain, loadBurst } from './burst.js';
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

  constructor(
    readonly grid: OverlapGrid,
    options?: BackendOptions,
  ) {
    requireOptions('SicDetector', options, ['backend']);
    this.#workspace = new BurstWorkspace(grid, options);
  }

  detect(burst: Burst): Uint16Array {
    return decidedSymbols(this.#run(burst), burst);
  }

  detectInto(burst: Burst, symbols: Uint16Array): void {
    decidedSymbols(this.#run(burst), burst, symbols);
  }

  #run(burst: Burst): BurstKernel {
    const kernel = loadBurst(this.grid, this.#workspace, burst);
    const lead = burst.known.length;
    const total = lead + burst.symbolCount;
    kernel.symbols.set(burst.known);
    firstPass(kernel, lead, total);
    if (this.grid.overlap > 1) {
      kernel.load(burst.samples, inverseGain(burst.gain));
      secondPass(kernel, lead, total);
    }
    return kernel;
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
    kernel.symbols.set(burst.known);
    kernel.symbols.set(first, lead);
    secondPass(kernel, lead, total);
    return decidedSymbols(kernel, burst);
  }
}

function firstPass(kernel: BurstKernel, lead: number, total: number): void {
  if (kernel.passes) {
    kernel.passes.sicFirst(lead, total);
    return;
  }
  const { symbols } = kernel;
  for (let slot = 0; slot < total; slot++) {
    restoreFarTail(kernel, slot);
    if (slot >= lead) {
      kernel.correlate(slot);
      symbols[slot] = kernel.peaks.argmax();
    }
    kernel.addChirp(slot, symbols[slot], -1);
  }
}

function secondPass(kernel: BurstKernel, lead: number, total: number): void {
  if (kernel.passes) {
    kernel.passes.sicSecond(lead, total);
    return;
  }
  const { symbols } = kernel;
  const ahead = kernel.grid.overlap - 1;
  for (let slot = -ahead; slot < total; slot++) {
    if (slot + ahead < total) kernel.addChirp(slot + ahead, symbols[slot + ahead], -1);
    restoreFarTail(kernel, slot);
    if (slot < lead) continue;
    kernel.correlate(slot);
    // The slot's own chirp was cancelled with the rest. It shows in one bin only, as a 1.
    kernel.row[symbols[slot]] += 1;
    const refined = kernel.peaks.argmax();
    if (refined === symbols[slot]) continue;
    kernel.addChirp(slot, symbols[slot], 1);
    kernel.addChirp(slot, refined, -1);
    symbols[slot] = refined;
  }
}

/** When K does not divide M, a chirp K slots back reaches this window. Algorithm 1 leaves it. */
function restoreFarTail(kernel: BurstKernel, slot: number): void {
  const { overlap, stepChips, chips } = kernel.grid;
  const far = slot - overlap;
  const tail = overlap * stepChips;
  if (far >= 0 && tail < chips) kernel.addChirp(far, kernel.symbols[far], 1, tail, chips);
}
