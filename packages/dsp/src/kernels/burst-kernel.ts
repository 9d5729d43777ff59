import { type Complex, type ComplexBuffer, copyComplexInto, viewComplex } from '../complex.js';
import { burstChips, type OverlapGrid } from '../grid.js';
import { chirpPhaseSteps, cosineTable, HALF_TURN_BITS, PHASE_STEPS } from '../phase-law.js';
import type { Arena } from './arena.js';
import {
  allChirpsWords,
  type BurstChirps,
  createBurstChirps,
  describeBurst,
} from './burst-layout.js';
import { FftKernel, fftKernelWords } from './fft-kernel.js';
import { createPeakKernel, type PeakKernel } from './peak-kernel.js';
import { MIN_SIMD_SIZE, type WasmFunctions } from './wasm-functions.js';

/**
 * Detectors' passes as one call each. They take the samples as last loaded, and decide the kernel's
 * symbols from slot `from` up to `to`, where the burst ends.
 */
export type BurstPasses = Record<
  'conventional' | 'sicFirst' | 'sicSecond',
  (from: number, to: number) => void
>;

/**
 * A burst at one sample a chip, with what modulators and detectors do to one: add or subtract a
 * slot's chirp, and correlate a slot with all of its M chirps. Slots and symbols are not checked
 * here, since these calls are the hot loop.
 */
export class BurstKernel {
  static words(grid: OverlapGrid, maxChirps: number): number {
    const tables = 24 * grid.chips + 2 * fftKernelWords(grid.chips) + allChirpsWords(grid);
    return 2 * burstChips(grid, maxChirps) + maxChirps + tables;
  }

  /** Room for `maxChirps` chirps. */
  readonly samples: ComplexBuffer;
  /** A symbol for each slot, for the caller and the loops over a whole burst. */
  readonly symbols: Int32Array;
  /** The last correlation, indexed by symbol. A lone unit chirp gives 1. */
  readonly row: Float32Array;
  /** Finds the large values of {@link row}. */
  readonly peaks: PeakKernel;
  /** Null on the plain backend. The plain twins are in @selora/detect. */
  readonly passes: BurstPasses | null;
  /** @internal */
  readonly wasm: WasmFunctions | null;
  /** @internal Of the `Burst` that stands for this object in WebAssembly. */
  readonly address: number;
  readonly #chirps: BurstChirps;
  readonly #fft: FftKernel;
  readonly #cosines = cosineTable();
  #largestPart = 0;
  #superposed: ComplexBuffer | undefined;

  constructor(
    readonly arena: Arena,
    readonly grid: OverlapGrid,
    readonly maxChirps: number,
  ) {
    const { chips } = grid;
    const wasm = chips >= MIN_SIMD_SIZE ? arena.wasm : null;
    this.wasm = wasm;
    this.passes = wasm && {
      conventional: (from, to) => wasm.conventionalPass(this.address, from, to, this.#largestPart),
      sicFirst: (from, to) => wasm.sicFirstPass(this.address, from, to, this.#largestPart),
      sicSecond: (from, to) => wasm.sicSecondPass(this.address, from, to, this.#largestPart),
    };
    this.samples = arena.complex(burstChips(grid, maxChirps));
    this.symbols = arena.ints(maxChirps);
    this.row = arena.floats(chips);
    this.peaks = createPeakKernel(arena, this.row);
    this.#fft = new FftKernel(arena, chips);
    this.#chirps = createBurstChirps(arena, grid);
    this.address = wasm ? describeBurst(wasm, this, this.#chirps, this.#fft) : 0;
  }

  /** Copies `samples` in, multiplied by `factor`. */
  load(samples: ComplexBuffer, factor: Complex): void {
    copyComplexInto(samples, this.samples);
    if (factor.re !== 1 || factor.im !== 0) this.scale(samples.re.length, factor.re, factor.im);
    this.#largestPart = this.#findLargestPart(samples.re.length);
  }

  /** Whether the samples were all finite, as last loaded. */
  get isFinite(): boolean {
    return Number.isFinite(this.#largestPart);
  }

  /** Multiplies the first `count` samples, and perhaps three more, by re + j im. */
  scale(count: number, re: number, im: number): void {
    if (this.wasm) {
      this.wasm.scaleBurst(this.address, count, re, im);
      return;
    }
    const { samples } = this;
    for (let n = 0; n < count; n++) {
      const real = samples.re[n] * re - samples.im[n] * im;
      samples.im[n] = samples.re[n] * im + samples.im[n] * re;
      samples.re[n] = real;
    }
  }

  #findLargestPart(count: number): number {
    if (this.wasm) return this.wasm.largestPart(this.address, count);
    const { re, im } = this.samples;
    let largest = 0;
    for (let n = 0; n < count; n++) largest = Math.max(largest, Math.abs(re[n]), Math.abs(im[n]));
    return largest;
  }

  /** Adds chips `from` to `to` of the chirp that carries `symbol` in `slot`. -1 subtracts it. */
  addChirp(slot: number, symbol: number, amplitude: number, from = 0, to = this.grid.chips): void {
    if (this.wasm) {
      this.wasm.addChirp(this.address, slot, symbol, amplitude, from, to);
      return;
    }
    const { sf, chips, stepChips } = this.grid;
    // x[n; s] = x[n + s; 0] conj(x[s; 0]), by eq. (2).
    const steps =
      chirpPhaseSteps(this.grid, slot, symbol) +
      ((symbol * (chips - symbol)) << (HALF_TURN_BITS - sf));
    const re = amplitude * this.#cos(steps);
    const im = amplitude * this.#sin(steps);
    const { samples } = this;
    const up = this.#chirps.up;
    for (let n = from, at = slot * stepChips + from; n < to; n++, at++) {
      samples.re[at] += up.re[symbol + n] * re - up.im[symbol + n] * im;
      samples.im[at] += up.re[symbol + n] * im + up.im[symbol + n] * re;
    }
  }

  /** Makes the burst of the first `chirpCount` {@link symbols}, and returns a view of its samples. */
  superpose(chirpCount: number): ComplexBuffer {
    const length = burstChips(this.grid, chirpCount);
    if (this.#superposed?.re.length !== length)
      this.#superposed = viewComplex(this.samples, 0, length);
    const burst = this.#superposed;
    if (this.wasm) this.wasm.superpose(this.address, chirpCount, length);
    else {
      burst.re.fill(0);
      burst.im.fill(0);
      for (let slot = 0; slot < chirpCount; slot++) this.addChirp(slot, this.symbols[slot], 1);
    }
    return burst;
  }

  /** Sets the M weights that a tapered correlation gives to the chips of its window. */
  setTaper(weights: ArrayLike<number>): void {
    for (let n = 0; n < this.grid.chips; n++) {
      this.#chirps.taperedDown.re[n] = weights[n] * this.#chirps.down.re[n];
      this.#chirps.taperedDown.im[n] = weights[n] * this.#chirps.down.im[n];
    }
  }

  /** row[s] = Re Σ samples[n] conj(chirp s of the slot)[n] / M. */
  correlate(slot: number, tapered = false): void {
    if (this.wasm) {
      this.wasm.correlate(this.address, slot, tapered ? 1 : 0);
      return;
    }
    const { re, im } = this.#spectrum(slot, tapered ? this.#chirps.taperedDown : this.#chirps.down);
    for (let symbol = 0; symbol < re.length; symbol++) {
      const steps = chirpPhaseSteps(this.grid, slot, symbol);
      this.row[symbol] = re[symbol] * this.#cos(steps) + im[symbol] * this.#sin(steps);
    }
  }

  /** row[s] = |Σ samples[n] conj(chirp s of the slot)[n] / M|². */
  correlatePower(slot: number): void {
    if (this.wasm) {
      this.wasm.correlatePower(this.address, slot);
      return;
    }
    const { re, im } = this.#spectrum(slot, this.#chirps.down);
    for (let symbol = 0; symbol < re.length; symbol++) {
      this.row[symbol] = re[symbol] ** 2 + im[symbol] ** 2;
    }
  }

  #spectrum(slot: number, down: ComplexBuffer): ComplexBuffer {
    const { re, im } = this.samples;
    const start = slot * this.grid.stepChips;
    const window = this.#chirps.window;
    for (let n = 0; n < this.grid.chips; n++) {
      window.re[n] = re[start + n] * down.re[n] - im[start + n] * down.im[n];
      window.im[n] = re[start + n] * down.im[n] + im[start + n] * down.re[n];
    }
    this.#fft.forward(window, window);
    return window;
  }

  #cos(steps: number): number {
    return this.#cosines[steps & (PHASE_STEPS - 1)];
  }

  #sin(steps: number): number {
    return this.#cos(steps - PHASE_STEPS / 4);
  }
}
