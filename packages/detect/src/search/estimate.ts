import type { BurstKernel, Coupling } from '@selora/dsp/kernels';
import type { Stretch } from './stretch.js';

/** The symbol of a slot that holds no chirp. */
export const EMPTY = -1;

/** How many slots' correlations are kept: a power of two. Over a quarter are asked for again. */
const KEPT_ROWS = 128;
const NO_SLOT = -1;

/**
 * The one sequence that the search holds, and the residual: the samples with its chirps cancelled.
 * Both live in the kernel. Correlations are in units of a lone chirp's peak.
 */
export class Estimate {
  /** The words that it takes of the kernel's arena. */
  static words({ grid }: Coupling, maxChirps: number): number {
    return 3 * maxChirps + KEPT_ROWS * (grid.chips + 2);
  }

  readonly symbols: Int32Array;
  /** For each slot, its symbol's correlation with all other chirps cancelled: near 1 if right. */
  readonly fit: Float32Array;
  /** The residual's largest correlation in each slot: that of noise, if all is right nearby. */
  readonly residualPeak: Float32Array;
  /** 1 where an overlapping chirp has changed since those two were measured. */
  readonly stale: Int32Array;
  /** A ring of the residual's correlations: whose each row is, if it still holds, and its peak. */
  readonly kept: {
    readonly slots: Int32Array;
    readonly peakSymbols: Int32Array;
    readonly rows: Float32Array;
  };

  constructor(
    readonly kernel: BurstKernel,
    readonly coupling: Coupling,
  ) {
    const { arena, maxChirps } = kernel;
    this.symbols = kernel.symbols;
    this.fit = arena.floats(maxChirps);
    this.residualPeak = arena.floats(maxChirps);
    this.stale = arena.ints(maxChirps);
    this.kept = {
      slots: arena.ints(KEPT_ROWS),
      peakSymbols: arena.ints(KEPT_ROWS),
      rows: arena.floats(KEPT_ROWS * kernel.grid.chips),
    };
  }

  /** Starts on the samples that the kernel was just loaded with. */
  reset(known: ArrayLike<number>, chirpCount: number): void {
    this.symbols.fill(EMPTY, 0, chirpCount);
    this.kept.slots.fill(NO_SLOT);
    for (let slot = 0; slot < known.length; slot++) this.set(slot, known[slot]);
  }

  set(slot: number, symbol: number): void {
    const { stale } = this;
    const old = this.symbols[slot];
    if (old === symbol) return;
    if (old !== EMPTY) this.addChirp(slot, old, 1);
    if (symbol !== EMPTY) this.addChirp(slot, symbol, -1);
    this.symbols[slot] = symbol;
    const { reach } = this.coupling;
    const end = Math.min(stale.length, slot + reach + 1);
    for (let near = Math.max(0, slot - reach); near < end; near++) stale[near] = 1;
  }

  /** Changes the residual alone. */
  addChirp(slot: number, symbol: number, amplitude: number): void {
    this.kernel.addChirp(slot, symbol, amplitude);
    const { reach } = this.coupling;
    const { slots } = this.kept;
    for (let near = slot - reach; near <= slot + reach; near++)
      slots[near & (KEPT_ROWS - 1)] = NO_SLOT;
  }

  /**
   * Fills the kernel's row with the slot's correlations, the chirps of all other slots cancelled.
   * Returns the symbol at the residual's peak.
   */
  measure(slot: number): number {
    const { row } = this.kernel;
    const peakSymbol = this.#correlate(slot);
    this.residualPeak[slot] = row[peakSymbol];
    const symbol = this.symbols[slot];
    // A slot's chirps are orthogonal, so putting its own back changes one bin.
    if (symbol !== EMPTY) row[symbol] += 1;
    this.fit[slot] = symbol === EMPTY ? 0 : row[symbol];
    this.stale[slot] = 0;
    return peakSymbol;
  }

  #correlate(slot: number): number {
    const { kernel } = this;
    const { slots, peakSymbols, rows } = this.kept;
    const place = slot & (KEPT_ROWS - 1);
    const start = place * kernel.row.length;
    if (slots[place] === slot) kernel.row.set(rows.subarray(start, start + kernel.row.length));
    else {
      kernel.correlate(slot);
      rows.set(kernel.row, start);
      slots[place] = slot;
      peakSymbols[place] = kernel.peaks.argmax();
    }
    return peakSymbols[place];
  }

  /** Returns a function that undoes whatever is done inside the stretch from now on. */
  checkpoint({ from, to }: Stretch): () => void {
    const start = Math.max(0, from - this.coupling.reach);
    const symbols = this.symbols.slice(from, to);
    const fit = this.fit.slice(from, to);
    const residualPeak = this.residualPeak.slice(from, to);
    const stale = this.stale.slice(start, to + this.coupling.reach);
    return () => {
      for (let slot = from; slot < to; slot++) this.set(slot, symbols[slot - from]);
      this.fit.set(fit, from);
      this.residualPeak.set(residualPeak, from);
      this.stale.set(stale, start);
    };
  }

  /** The energy of the residual under a stretch. The likelier sequence leaves less. */
  residualEnergy({ from, to }: Stretch): number {
    const { chips, stepChips } = this.coupling.grid;
    const { re, im } = this.kernel.samples;
    const end = (to - 1) * stepChips + chips;
    let energy = 0;
    for (let n = from * stepChips; n < end; n++) energy += re[n] * re[n] + im[n] * im[n];
    return energy;
  }

  /** σ², from the lower quartile of the windows, since wrong chirps add to those that they lie in. */
  noisePower({ from, to }: Stretch): number {
    const { chips, overlap } = this.coupling.grid;
    const energies = Float64Array.from({ length: Math.ceil((to - from) / overlap) }, (_, index) =>
      this.residualEnergy({ from: from + index * overlap, to: from + index * overlap + 1 }),
    );
    return energies.sort()[energies.length >> 2] / chips;
  }
}
