import { type ComplexBuffer, createComplexBuffer } from '../complex.js';
import type { OverlapGrid } from '../grid.js';
import { chirpPhaseSteps } from '../phase-law.js';
import type { Arena } from './arena.js';
import { BurstKernel } from './burst-kernel.js';
import { FftKernel } from './fft-kernel.js';

/** The literal form of each operation: the reference for the SIMD twin, and its fallback. */
export class PlainBurstKernel extends BurstKernel {
  readonly #fft: FftKernel;
  readonly #spectrum = createComplexBuffer(this.grid.chips);

  constructor(arena: Arena, grid: OverlapGrid, maxChirps: number) {
    super(arena, grid, maxChirps);
    this.#fft = new FftKernel(arena, grid.chips);
  }

  correlate(slot: number, tapered = false): void {
    const { re, im } = this.#dechirp(slot, tapered ? this.taperedDownChirp : this.downChirp);
    for (let symbol = 0; symbol < re.length; symbol++) {
      const steps = chirpPhaseSteps(this.grid, slot, symbol);
      this.row[symbol] = re[symbol] * this.cos(steps) + im[symbol] * this.sin(steps);
    }
  }

  correlatePower(slot: number): void {
    const { re, im } = this.#dechirp(slot, this.downChirp);
    for (let symbol = 0; symbol < re.length; symbol++) {
      this.row[symbol] = re[symbol] ** 2 + im[symbol] ** 2;
    }
  }

  scale(count: number, re: number, im: number): void {
    const { samples } = this;
    for (let n = 0; n < count; n++) {
      const real = samples.re[n] * re - samples.im[n] * im;
      samples.im[n] = samples.re[n] * im + samples.im[n] * re;
      samples.re[n] = real;
    }
  }

  protected addUpChirp(at: number, from: number, count: number, re: number, im: number): void {
    const { samples, upChirps } = this;
    for (let n = 0; n < count; n++) {
      samples.re[at + n] += upChirps.re[from + n] * re - upChirps.im[from + n] * im;
      samples.im[at + n] += upChirps.re[from + n] * im + upChirps.im[from + n] * re;
    }
  }

  #dechirp(slot: number, down: ComplexBuffer): ComplexBuffer {
    const { re, im } = this.samples;
    const start = slot * this.grid.stepChips;
    const spectrum = this.#spectrum;
    for (let n = 0; n < this.grid.chips; n++) {
      spectrum.re[n] = re[start + n] * down.re[n] - im[start + n] * down.im[n];
      spectrum.im[n] = re[start + n] * down.im[n] + im[start + n] * down.re[n];
    }
    this.#fft.forward(spectrum, spectrum);
    return spectrum;
  }
}
