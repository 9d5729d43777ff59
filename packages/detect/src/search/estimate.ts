import type { BurstKernel, Coupling } from '@selora/dsp/kernels';
import type { Stretch } from './stretch.js';

/** The symbol of a slot that holds no chirp. */
export const EMPTY = -1;

/**
 * The one sequence that the search holds, and the residual: the samples with its chirps cancelled.
 * Both live in the kernel. Correlations are in units of a lone chirp's peak.
 */
export class Estimate {
  /** The words that it takes of the kernel's arena. */
  static words(maxChirps: number): number {
    return 3 * maxChirps;
  }

  readonly symbols: Int32Array;
  /** For each slot, its symbol's correlation with all other chirps cancelled: near 1 if right. */
  readonly fit: Float32Array;
  /** The residual's largest correlation in each slot: that of noise, if all is right nearby. */
  readonly residualPeak: Float32Array;
  /** 1 where an overlapping chirp has changed since those two were measured. */
  readonly stale: Int32Array;

  constructor(
    readonly kernel: BurstKernel,
    readonly coupling: Coupling,
  ) {
    const { arena, maxChirps } = kernel;
    this.symbols = kernel.symbols;
    this.fit = arena.floats(maxChirps);
    this.residualPeak = arena.floats(maxChirps);
    this.stale = arena.ints(maxChirps);
  }

  /** Starts on the samples that the kernel was just loaded with. */
  reset(known: ArrayLike<number>, chirpCount: number): void {
    this.symbols.fill(EMPTY, 0, chirpCount);
    for (let slot = 0; slot < known.length; slot++) this.set(slot, known[slot]);
  }

  set(slot: number, symbol: number): void {
    const { kernel, stale } = this;
    const old = this.symbols[slot];
    if (old === symbol) return;
    if (old !== EMPTY) kernel.addChirp(slot, old, 1);
    if (symbol !== EMPTY) kernel.addChirp(slot, symbol, -1);
    this.symbols[slot] = symbol;
    const { reach } = this.coupling;
    const end = Math.min(stale.length, slot + reach + 1);
    for (let near = Math.max(0, slot - reach); near < end; near++) stale[near] = 1;
  }

  /**
   * Fills the kernel's row with the slot's correlations, the chirps of all other slots cancelled.
   * Returns the symbol at the residual's peak.
   */
  measure(slot: number): number {
    const { kernel } = this;
    const { row } = kernel;
    kernel.correlate(slot);
    const peakSymbol = kernel.peaks.argmax();
    this.residualPeak[slot] = row[peakSymbol];
    const symbol = this.symbols[slot];
    // A slot's chirps are orthogonal, so putting its own back changes one bin.
    if (symbol !== EMPTY) row[symbol] += 1;
    this.fit[slot] = symbol === EMPTY ? 0 : row[symbol];
    this.stale[slot] = 0;
    return peakSymbol;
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
