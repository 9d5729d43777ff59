import type { ComplexBuffer } from '../complex.js';
import type { Arena } from '../kernels/arena.js';
import type { WasmFunctions } from '../kernels/wasm-functions.js';

const UPPER_HALF = ~0xffff;
const HALF_A_STEP = 0x8000;

function bitsOf({ buffer, byteOffset, length }: Float32Array): Int32Array {
  return new Int32Array(buffer, byteOffset, length);
}

/** The inverse of a {@link BinPacker}'s `pack`, in JavaScript. */
export function unpackPlain(packed: Int32Array, bins: ComplexBuffer): void {
  const [re, im] = [bitsOf(bins.re), bitsOf(bins.im)];
  for (let k = 0; k < packed.length; k++) {
    re[k] = packed[k] << 16;
    im[k] = packed[k] & UPPER_HALF;
  }
}

/**
 * Holds each bin of an arena's buffer in 32 bits: the upper half of each part's float. That keeps a
 * float's range, and the error lies 55 dB under each bin, so a loud channel costs a faint one nothing.
 */
export class BinPacker {
  readonly packed: Int32Array;
  readonly #wasm: WasmFunctions | null;
  readonly #bins: ComplexBuffer;

  /** Takes a word of the arena for each bin, of which there are a multiple of 4. */
  constructor(arena: Arena, bins: ComplexBuffer) {
    this.packed = arena.ints(bins.re.length);
    this.#wasm = arena.wasm;
    this.#bins = bins;
  }

  pack(): void {
    const { packed } = this;
    const bins = this.#bins;
    if (this.#wasm) {
      this.#wasm.packBins(packed.byteOffset, bins.re.byteOffset, bins.im.byteOffset, packed.length);
      return;
    }
    const [re, im] = [bitsOf(bins.re), bitsOf(bins.im)];
    for (let k = 0; k < packed.length; k++) {
      packed[k] = ((re[k] + HALF_A_STEP) >>> 16) | ((im[k] + HALF_A_STEP) & UPPER_HALF);
    }
  }

  unpack(): void {
    const { packed } = this;
    const { re, im } = this.#bins;
    if (this.#wasm) {
      this.#wasm.unpackBins(re.byteOffset, im.byteOffset, packed.byteOffset, packed.length);
    } else unpackPlain(packed, this.#bins);
  }
}
