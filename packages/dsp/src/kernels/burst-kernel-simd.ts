import type { OverlapGrid } from '../grid.js';
import { chirpPhaseSteps, isRotated } from '../phase-law.js';
import type { Arena, LocatedBuffer } from './arena.js';
import { BurstKernel } from './burst-kernel.js';
import { FftKernel } from './fft-kernel.js';
import type { WasmFunctions } from './wasm-functions.js';

export class SimdBurstKernel extends BurstKernel {
  readonly #wasm: WasmFunctions;
  readonly #fft: FftKernel;
  readonly #rotated: boolean;
  readonly #row: number;
  readonly #packedDownChirp: number;
  readonly #at: Record<'samples' | 'up' | 'down' | 'tapered' | 'window', LocatedBuffer>;

  constructor(arena: Arena, grid: OverlapGrid, maxChirps: number) {
    super(arena, grid, maxChirps);
    this.#wasm = arena.wasm as WasmFunctions;
    this.#fft = new FftKernel(arena, grid.chips);
    this.#rotated = isRotated(grid);
    this.#row = arena.address(this.row);
    this.#packedDownChirp = this.#fft.storeWeights(this.downChirp).address;
    this.#at = {
      samples: arena.locate(this.samples),
      up: arena.locate(this.upChirps),
      down: arena.locate(this.downChirp),
      tapered: arena.locate(this.taperedDownChirp),
      window: arena.locate(arena.complex(2 * grid.chips)),
    };
  }

  override isFinite(count: number): boolean {
    const { re, im } = this.#at.samples;
    return Number.isFinite(this.#wasm.sumParts(re, im, count) + this.sumParts(count & ~3, count));
  }

  correlate(slot: number, tapered = false): void {
    const { chips, stepChips } = this.grid;
    const { samples, window } = this.#at;
    const start = slot * stepChips;
    const re = samples.re + 4 * start;
    const im = samples.im + 4 * start;
    if (!this.#rotated && !tapered) {
      this.#transform(re, im, this.#row, 0, this.#packedDownChirp);
      return;
    }
    // The rotated phase is linear in the symbol, which is a circular delay of the window.
    const delay = this.#rotated ? start & (chips - 1) : 0;
    const steps = chirpPhaseSteps(this.grid, slot, 0);
    const down = tapered ? this.#at.tapered : this.#at.down;
    const toRe = window.re + 4 * delay;
    const toIm = window.im + 4 * delay;
    this.#wasm.multiply(
      toRe,
      toIm,
      re,
      im,
      down.re,
      down.im,
      chips,
      this.cos(steps),
      -this.sin(steps),
    );
    window.buffer.re.copyWithin(0, chips, chips + delay);
    window.buffer.im.copyWithin(0, chips, chips + delay);
    this.#transform(window.re, window.im, this.#row, 0, 0);
  }

  correlatePower(slot: number): void {
    const { samples, window } = this.#at;
    const start = 4 * slot * this.grid.stepChips;
    this.#transform(
      samples.re + start,
      samples.im + start,
      window.re,
      window.im,
      this.#packedDownChirp,
    );
    this.#wasm.squaredMagnitude(this.#row, window.re, window.im, this.grid.chips);
  }

  scale(count: number, re: number, im: number): void {
    const { samples } = this.#at;
    this.#wasm.multiply(
      samples.re,
      samples.im,
      samples.re,
      samples.im,
      0,
      0,
      (count + 3) & ~3,
      re,
      im,
    );
  }

  #transform(xr: number, xi: number, yr: number, yi: number, weights: number): void {
    const { size, tables, scratch } = this.#fft;
    this.#wasm.fft(xr, xi, yr, yi, size, tables, scratch, weights);
  }

  protected addUpChirp(at: number, from: number, count: number, re: number, im: number): void {
    const { samples, up } = this.#at;
    const to = 4 * at;
    const source = 4 * from;
    this.#wasm.addScaled(
      samples.re + to,
      samples.im + to,
      up.re + source,
      up.im + source,
      count,
      re,
      im,
    );
  }
}
