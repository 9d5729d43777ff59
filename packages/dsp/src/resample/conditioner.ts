import type { Complex, ComplexBuffer } from '../complex.js';
import type { Arena } from '../kernels/arena.js';
import type { WasmFunctions } from '../kernels/wasm-functions.js';

/** Beyond this and under its inverse, the power of a symbol would not fit a float32. */
const LIMIT = 2 ** 46;

/** Makes a block of an arena's samples safe to work on. Its length is a multiple of 4. */
export class Conditioner {
  readonly #arena: Arena;
  readonly #wasm: WasmFunctions | null;
  readonly #sums: Float32Array;
  readonly #sumsAt: number;

  constructor(arena: Arena) {
    this.#arena = arena;
    this.#wasm = arena.wasm;
    this.#sums = arena.floats(4);
    this.#sumsAt = arena.address(this.#sums);
  }

  /** The sum and the largest of |re| + |im|, over the samples that `zeroInvalid` last kept. */
  get sizes(): { readonly sum: number; readonly largest: number } {
    return { sum: this.#sums[2], largest: this.#sums[3] };
  }

  /** Zeroes the samples that are NaN or absurdly large, counts them, and sums the others. */
  zeroInvalid(samples: ComplexBuffer): { readonly invalid: number; readonly sum: Complex } {
    const { re, im } = samples;
    const sums = this.#sums;
    let invalid = 0;
    if (this.#wasm) {
      const at = this.#arena.locate(samples);
      if (!this.#wasm.areOrdinary(at.re, at.im, re.length, LIMIT, this.#sumsAt)) {
        invalid = this.#wasm.zeroInvalid(at.re, at.im, re.length, LIMIT, this.#sumsAt);
      }
    } else {
      sums.fill(0);
      for (let n = 0; n < re.length; n++) {
        const size = Math.abs(re[n]) + Math.abs(im[n]);
        if (!(size < LIMIT)) invalid++;
        if (!(size < LIMIT && size > 1 / LIMIT)) {
          re[n] = im[n] = 0;
          continue;
        }
        sums[0] += re[n];
        sums[1] += im[n];
        sums[2] += size;
        sums[3] = Math.max(sums[3], size);
      }
    }
    return { invalid, sum: { re: sums[0], im: sums[1] } };
  }

  subtract(samples: ComplexBuffer, level: Complex): void {
    for (const part of ['re', 'im'] as const) {
      const values = samples[part];
      if (this.#wasm) {
        this.#wasm.addConstant(this.#arena.address(values), values.length, -level[part]);
      } else {
        for (let n = 0; n < values.length; n++) values[n] -= level[part];
      }
    }
  }
}
