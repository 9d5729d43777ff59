import type { ComplexBuffer } from '../complex.js';
import { Arena, type BackendOptions } from './arena.js';
import type { WasmFunctions } from './wasm-functions.js';

type Values =
  | Float64Array
  | Float32Array
  | Int32Array
  | Uint32Array
  | Int16Array
  | Uint16Array
  | Int8Array
  | Uint8Array;

/** How stored values become samples: (value - `zero`) `scale`. */
export interface Packing {
  readonly ArrayType: {
    readonly BYTES_PER_ELEMENT: number;
    new (buffer: ArrayBuffer, byteOffset: number, length: number): Values;
  };
  /** The values from one sample's I to the next's. */
  readonly stride: number;
  readonly zero: number;
  readonly scale: number;
}

/** Splits interleaved values into samples. The types that radios deliver take the SIMD path. */
export class Unpacker {
  /** The input, for the caller to fill. */
  readonly values: Values;
  readonly samples: ComplexBuffer;
  readonly #wasm: WasmFunctions | null;

  constructor(
    private readonly packing: Packing,
    capacity: number,
    options?: BackendOptions,
  ) {
    const { ArrayType, stride } = packing;
    const words = Math.ceil((capacity * stride * ArrayType.BYTES_PER_ELEMENT) / 4) + 8;
    const arena = new Arena(words + 2 * capacity, options);
    const { buffer, byteOffset } = arena.ints(words);
    this.values = new ArrayType(buffer as ArrayBuffer, byteOffset, capacity * stride);
    this.samples = arena.complex(capacity);
    this.#wasm = stride === 2 ? (arena.wasm as WasmFunctions | null) : null;
  }

  /** Fills the first `count` of {@link samples}. */
  unpack(count: number): void {
    const { values } = this;
    const { re, im } = this.samples;
    const { stride, zero, scale } = this.packing;
    const kernel = this.#kernel();
    if (kernel) {
      const signed = values instanceof Int8Array ? 1 : 0;
      kernel(re.byteOffset, im.byteOffset, values.byteOffset, count, zero, scale, signed);
      return;
    }
    for (let n = 0, i = 0; n < count; n++, i += stride) {
      re[n] = (values[i] - zero) * scale;
      im[n] = (values[i + 1] - zero) * scale;
    }
  }

  #kernel(): WasmFunctions['unpackBytes'] | undefined {
    const { values } = this;
    if (values instanceof Float32Array) return this.#wasm?.unpackFloats;
    if (values instanceof Int16Array) return this.#wasm?.unpackShorts;
    return values.BYTES_PER_ELEMENT === 1 ? this.#wasm?.unpackBytes : undefined;
  }
}
