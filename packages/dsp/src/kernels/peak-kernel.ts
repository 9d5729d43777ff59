import type { Arena } from './arena.js';
import { MIN_SIMD_SIZE, type WasmFunctions } from './wasm-functions.js';

/** Finds the large values in one fixed array of an arena. */
export interface PeakKernel {
  /** The index of the first largest value. */
  argmax(): number;
  /** Fills {@link indices} with those of the values that reach `floor`, and returns how many. */
  above(floor: number): number;
  readonly indices: Int32Array;
}

/** Takes as many words of the arena as `values` has. */
export function createPeakKernel(arena: Arena, values: Float32Array): PeakKernel {
  return new Peaks(arena, values);
}

class Peaks implements PeakKernel {
  readonly indices: Int32Array;
  readonly #wasm: WasmFunctions | null;
  readonly #values: Float32Array;
  readonly #valuesAt: number;
  readonly #indicesAt: number;

  constructor(arena: Arena, values: Float32Array) {
    this.#wasm = values.length % MIN_SIMD_SIZE === 0 ? arena.wasm : null;
    this.#values = values;
    this.indices = arena.ints(values.length);
    this.#valuesAt = this.#wasm ? arena.address(values) : 0;
    this.#indicesAt = arena.address(this.indices);
  }

  argmax(): number {
    const values = this.#values;
    if (this.#wasm) return this.#wasm.argmax(this.#valuesAt, values.length);
    let best = 0;
    for (let n = 1; n < values.length; n++) if (values[n] > values[best]) best = n;
    return best;
  }

  above(floor: number): number {
    const values = this.#values;
    if (this.#wasm)
      return this.#wasm.indicesAbove(this.#valuesAt, values.length, floor, this.#indicesAt);
    const rounded = Math.fround(floor);
    let found = 0;
    for (let n = 0; n < values.length; n++) if (values[n] >= rounded) this.indices[found++] = n;
    return found;
  }
}
