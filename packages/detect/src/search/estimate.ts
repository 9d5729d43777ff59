import type { BurstKernel, Coupling } from '@selora/dsp/kernels';
import type { Stretch } from './stretch.js';

/** The symbol of a slot that holds no chirp. */
export const VACANT = -1;

/** The sequence that the search holds, and the residual: the samples with its chirps cancelled. */
export class Estimate {
  readonly symbols: Int32Array;
  /** For each slot, its symbol's correlation with all other chirps cancelled: near 1 if right. */
  readonly fit: Float32Array;
  /** The largest correlation of the residual: that of noise, if all is right nearby. */
  readonly rival: Float32Array;
  /** 1 where a chirp within reach has changed since `fit` and `rival` were measured. */
  readonly stale: Uint8Array;
  /** The symbol that had the `rival` correlation in the slot last measured. */
  rivalSymbol = 0;

  constructor(
    readonly kernel: BurstKernel,
    readonly coupling: Coupling,
  ) {
    this.symbols = new Int32Array(kernel.maxChirps);
    this.fit = new Float32Array(kernel.maxChirps);
    this.rival = new Float32Array(kernel.maxChirps);
    this.stale = new Uint8Array(kernel.maxChirps);
  }

  /** Starts on the samples that the kernel was just loaded with. */
  reset(known: ArrayLike<number>, chirpCount: number): void {
    this.symbols.fill(VACANT, 0, chirpCount);
    for (let slot = 0; slot < known.length; slot++) this.set(slot, known[slot]);
  }

  set(slot: number, symbol: number): void {
    const { kernel, stale } = this;
    const old = this.symbols[slot];
    if (old === symbol) return;
    if (old !== VACANT) kernel.addChirp(slot, old, 1);
    if (symbol !== VACANT) kernel.addChirp(slot, symbol, -1);
    this.symbols[slot] = symbol;
    const { reach } = this.coupling;
    const end = Math.min(stale.length, slot + reach + 1);
    for (let near = Math.max(0, slot - reach); near < end; near++) stale[near] = 1;
  }

  /** R: the correlations of a slot, with the chirps of all other slots cancelled. */
  measure(slot: number): Float32Array {
    const { kernel } = this;
    const { row } = kernel;
    kernel.correlate(slot);
    this.rivalSymbol = kernel.peaks.argmax();
    this.rival[slot] = row[this.rivalSymbol];
    const symbol = this.symbols[slot];
    // A slot's chirps are orthogonal, so putting its own back changes one bin.
    if (symbol !== VACANT) row[symbol] += 1;
    this.fit[slot] = symbol === VACANT ? 0 : row[symbol];
    this.stale[slot] = 0;
    return row;
  }

  /** Returns a function that undoes whatever is done inside the stretch from now on. */
  checkpoint({ from, to }: Stretch): () => void {
    const start = Math.max(0, from - this.coupling.reach);
    const symbols = this.symbols.slice(from, to);
    const fit = this.fit.slice(from, to);
    const rival = this.rival.slice(from, to);
    const stale = this.stale.slice(start, to + this.coupling.reach);
    return () => {
      for (let slot = from; slot < to; slot++) this.set(slot, symbols[slot - from]);
      this.fit.set(fit, from);
      this.rival.set(rival, from);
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
