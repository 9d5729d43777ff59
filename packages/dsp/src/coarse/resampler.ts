import type { Arena } from '../kernels/arena.js';
import type { WasmFunctions } from '../kernels/wasm-functions.js';
import { SincTable } from '../resample/sinc-table.js';
import { type CoarseBuffer, roundInto, takeShorts } from './samples.js';

/** Images are 35 dB down, which is ample where nothing stands above the noise. */
const FILTER = { cutoff: 0.5, halfWidth: 4, beta: 3 };

const TAPS = 2 * FILTER.halfWidth;

/** Positions are rounded to one part in this many of a sample. */
const ROWS = 64;

/** The integers that stand for 1 in a tap, and in a position. */
const TAP_ONE = 128;
const POSITION_ONE = 2 ** 32;

/** What is left of 16 bits after the taps. Only an impulse reaches it, and is better clipped. */
const MAX_OUTPUT = 2 ** 15 / TAP_ONE - 1;

/** Reads an arena's coarse samples at any evenly spaced positions. */
export class CoarseResampler {
  static readonly words = (ROWS * TAPS) / 2 + 32;
  /** How many inputs an output needs on each side of its position. */
  static readonly reach = FILTER.halfWidth + 1;
  /** The input's rate must be this many times the width of what it holds. */
  static readonly minOversampling = 1.25;

  readonly #wasm: WasmFunctions | null;
  readonly #table: Int16Array;

  constructor(arena: Arena) {
    const taps = new SincTable(FILTER, ROWS).values.subarray(0, ROWS * TAPS);
    this.#wasm = arena.wasm;
    this.#table = takeShorts(arena, taps.length);
    roundInto(this.#table, taps, TAP_ONE);
  }

  /** Fills `output`, a whole number of vectors, with the input at `position`, `position + step`... */
  readInto(input: CoarseBuffer, output: CoarseBuffer, position: number, step: number): void {
    const table = this.#table;
    const count = output.re.length;
    const first = Math.round((position - FILTER.halfWidth + 1 + 0.5 / ROWS) * POSITION_ONE);
    const stride = Math.round(step * POSITION_ONE);
    if (this.#wasm) {
      const [yr, yi] = [output.re.byteOffset, output.im.byteOffset];
      const [xr, xi] = [input.re.byteOffset, input.im.byteOffset];
      this.#wasm.resampleCoarse(yr, yi, xr, xi, count, first, stride, table.byteOffset);
      return;
    }
    for (const part of ['re', 'im'] as const) {
      const [from, to] = [input[part], output[part]];
      for (let n = 0; n < count; n++) {
        const point = (first + n * stride) / POSITION_ONE;
        const start = Math.floor(point);
        const row = TAPS * Math.floor((point - start) * ROWS);
        let sum = 0;
        for (let i = 0; i < TAPS; i++) sum += table[row + i] * from[start + i];
        to[n] = Math.max(-MAX_OUTPUT, Math.min(MAX_OUTPUT, Math.round(sum / TAP_ONE)));
      }
    }
  }
}
