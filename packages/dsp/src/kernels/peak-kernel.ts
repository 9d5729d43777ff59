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
  const indices = arena.ints(values.length);
  return arena.backend === 'simd' && values.length % MIN_SIMD_SIZE === 0
    ? new SimdPeakKernel(arena, values, indices)
    : new PlainPeakKernel(values, indices);
}

class SimdPeakKernel implements PeakKernel {
  readonly #wasm: WasmFunctions;
  readonly #values: number;
  readonly #indices: number;
  readonly #count: number;

  constructor(
    arena: Arena,
    values: Float32Array,
    readonly indices: Int32Array,
  ) {
    this.#wasm = arena.wasm as WasmFunctions;
    this.#values = arena.address(values);
    this.#indices = arena.address(indices);
    this.#count = values.length;
  }

  argmax(): number {
    return this.#wasm.argmax(this.#values, this.#count);
  }

  above(floor: number): number {
    return this.#wasm.indicesAbove(this.#values, this.#count, floor, this.#indices);
  }
}

class PlainPeakKernel implements PeakKernel {
  constructor(
    private readonly values: Float32Array,
    readonly indices: Int32Array,
  ) {}

  argmax(): number {
    const { values } = this;
    let best = 0;
    for (let n = 1; n < values.length; n++) if (values[n] > values[best]) best = n;
    return best;
  }

  above(floor: number): number {
    const { values, indices } = this;
    const rounded = Math.fround(floor);
    let found = 0;
    for (let n = 0; n < values.length; n++) if (values[n] >= rounded) indices[found++] = n;
    return found;
  }
}
