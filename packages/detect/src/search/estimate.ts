import type { BurstKernel } from '@selora/dsp/kernels';

/** The symbol of a slot that holds no chirp yet. */
export const VACANT = -1;

/** The slots from `from` up to, but not including, `to`. */
export interface Stretch {
  readonly from: number;
  readonly to: number;
}

/** The sequence that the search now holds, and the residual: the samples with its chirps cancelled. */
export class Estimate {
  readonly symbols: Int32Array;
  /** For each slot, its symbol's correlation with all other chirps cancelled: near 1 if right. */
  readonly fit: Float32Array;
  /** The largest such correlation of any other symbol: that of noise, if the neighbours are right. */
  readonly rival: Float32Array;
  /** 1 where a chirp within reach has changed since `fit` and `rival` were measured. */
  readonly stale: Uint8Array;

  constructor(
    readonly kernel: BurstKernel,
    readonly reach: number,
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
    const old = this.symbols[slot];
    if (old === symbol) return;
    if (old !== VACANT) this.kernel.addChirp(slot, old, 1);
    if (symbol !== VACANT) this.kernel.addChirp(slot, symbol, -1);
    this.symbols[slot] = symbol;
    const end = Math.min(this.stale.length, slot + this.reach + 1);
    for (let near = Math.max(0, slot - this.reach); near < end; near++) this.stale[near] = 1;
  }

  /** R: the correlations of a slot, with the chirps of all other slots cancelled. */
  measure(slot: number): Float32Array {
    const { kernel } = this;
    const { row } = kernel;
    kernel.correlate(slot);
    this.rival[slot] = row[kernel.peaks.argmax()];
    const symbol = this.symbols[slot];
    // A slot's chirps are orthogonal, so putting its own back changes one bin.
    if (symbol !== VACANT) row[symbol] += 1;
    this.fit[slot] = symbol === VACANT ? 0 : row[symbol];
    this.stale[slot] = 0;
    return row;
  }

  /** The mean power of the residual under a stretch. The likelier sequence leaves less. */
  residualPower({ from, to }: Stretch): number {
    const { chips, stepChips } = this.kernel.grid;
    const { re, im } = this.kernel.samples;
    const end = (to - 1) * stepChips + chips;
    let energy = 0;
    for (let n = from * stepChips; n < end; n++) energy += re[n] * re[n] + im[n] * im[n];
    return energy / (end - from * stepChips);
  }
}
