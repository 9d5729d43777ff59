import type { ComplexBuffer } from '../complex.js';
import type { Arena } from '../kernels/arena.js';
import type { WasmFunctions } from '../kernels/wasm-functions.js';
import { type LowPass, windowedSinc } from './sinc.js';

/** Positions are rounded to 1 / 2^ROW_BITS of a sample. */
const ROW_BITS = 6;
const ROWS = 2 ** ROW_BITS;
const FIXED_ONE = 2 ** 32;

/** Low-pass filters an arena's samples, and reads the result at any evenly spaced positions. */
export class Interpolator {
  /** How many inputs an output needs on each side of its position. */
  readonly reach: number;
  readonly #arena: Arena;
  readonly #wasm: WasmFunctions | null;
  readonly #width: number;
  readonly #table: Float32Array;

  /** Takes 128 words of the arena for each sample of the half width, rounded to a multiple of 4. */
  constructor(arena: Arena, filter: LowPass) {
    const halfWidth = 4 * Math.max(1, Math.round(filter.halfWidth / 4));
    const response = windowedSinc({ ...filter, halfWidth });
    this.reach = halfWidth + 1;
    this.#arena = arena;
    this.#wasm = arena.wasm as WasmFunctions | null;
    this.#width = 2 * halfWidth;
    this.#table = arena.floats(ROWS * this.#width);
    for (let i = 0; i < this.#table.length; i++) {
      const fraction = Math.floor(i / this.#width) / ROWS;
      this.#table[i] = response((i % this.#width) - (halfWidth - 1) - fraction);
    }
  }

  /** Fills `output` with the filtered input at `position`, `position + step`, and so on. */
  readInto(input: ComplexBuffer, output: ComplexBuffer, position: number, step: number): void {
    const count = output.re.length;
    const width = this.#width;
    const last = position + (count - 1) * step;
    if (!(position >= this.reach - 1 && step > 0 && last + this.reach <= input.re.length)) {
      throw new RangeError(`positions ${position} to ${last} lie too near the ends of the input`);
    }
    const first = Math.round((position - width / 2 + 1 + 0.5 / ROWS) * FIXED_ONE);
    const stride = Math.round(step * FIXED_ONE);
    if (this.#wasm) {
      const arena = this.#arena;
      this.#wasm.interpolate(
        arena.address(output.re),
        arena.address(output.im),
        arena.address(input.re),
        arena.address(input.im),
        count,
        first,
        stride,
        arena.address(this.#table),
        width,
        ROW_BITS,
      );
      return;
    }
    for (let n = 0; n < count; n++) {
      const point = (first + n * stride) / FIXED_ONE;
      const from = Math.floor(point);
      const row = width * Math.floor((point - from) * ROWS);
      let re = 0;
      let im = 0;
      for (let k = 0; k < width; k++) {
        re += this.#table[row + k] * input.re[from + k];
        im += this.#table[row + k] * input.im[from + k];
      }
      output.re[n] = re;
      output.im[n] = im;
    }
  }
}
