import type { ComplexBuffer } from '../complex.js';
import type { Arena } from '../kernels/arena.js';
import type { WasmFunctions } from '../kernels/wasm-functions.js';
import type { LowPass } from './sinc.js';
import { SincTable } from './sinc-table.js';

/** Positions are rounded to 1 / 2^ROW_BITS of a sample. */
const ROW_BITS = 6;
const ROWS = 2 ** ROW_BITS;
const FIXED_ONE = 2 ** 32;

/** With a step this near 2, sixteen outputs stray from one row by less than half a row. */
const NEAR_TWO = 1 / (32 * ROWS);

/** Low-pass filters an arena's samples, and reads the result at any evenly spaced positions. */
export class Interpolator {
  /** How many inputs an output needs on each side of its position. */
  readonly reach: number;
  readonly #arena: Arena;
  readonly #wasm: WasmFunctions | null;
  readonly #width: number;
  readonly #sinc: SincTable;
  readonly #tableAt: number;

  /** The half width is rounded to a multiple of 4. Takes 128 words for each sample of it. */
  constructor(arena: Arena, filter: LowPass) {
    const halfWidth = 4 * Math.max(1, Math.round(filter.halfWidth / 4));
    this.#sinc = new SincTable({ ...filter, halfWidth }, ROWS);
    this.reach = halfWidth + 1;
    this.#arena = arena;
    this.#wasm = arena.wasm;
    this.#width = 2 * halfWidth;
    const table = arena.floats(ROWS * this.#width);
    table.set(this.#sinc.values.subarray(0, table.length));
    this.#tableAt = arena.address(table);
  }

  /**
   * Writes the filtered input at `position`, `position + step`, and so on: `count` outputs from `to`
   * on, and by default all of `output`.
   */
  readInto(
    input: ComplexBuffer,
    output: ComplexBuffer,
    position: number,
    step: number,
    to = 0,
    count = output.re.length - to,
  ): void {
    const width = this.#width;
    const last = position + (count - 1) * step;
    if (!(position >= this.reach - 1 && step > 0 && last + this.reach <= input.re.length)) {
      throw new RangeError(`positions ${position} to ${last} lie too near the ends of the input`);
    }
    if (!(to >= 0 && count >= 0 && to + count <= output.re.length)) {
      throw new RangeError(`${count} samples from sample ${to} leave the output`);
    }
    const first = Math.round((position - width / 2 + 1 + 0.5 / ROWS) * FIXED_ONE);
    const stride = Math.round(step * FIXED_ONE);
    if (this.#wasm) {
      // A rate of 2, 4 or 8 samples a chip ends at a step of 2, which is twice as fast.
      const isAtTwo = count % 16 === 0 && Math.abs(step - 2) <= NEAR_TWO;
      const x = this.#arena.locate(input);
      const y = this.#arena.locate(output);
      const yr = y.re + 4 * to;
      const yi = y.im + 4 * to;
      const table = this.#tableAt;
      if (isAtTwo) {
        this.#wasm.interpolateAtTwo(
          yr,
          yi,
          x.re,
          x.im,
          count,
          first,
          stride,
          table,
          width,
          ROW_BITS,
        );
      } else {
        this.#wasm.interpolate(yr, yi, x.re, x.im, count, first, stride, table, width, ROW_BITS);
      }
      return;
    }
    for (let n = 0; n < count; n++) {
      const point = (first + n * stride) / FIXED_ONE;
      const from = Math.floor(point);
      this.#sinc.readInto(input, from, Math.floor((point - from) * ROWS) / ROWS, output, to + n);
    }
  }
}
