import type { ComplexBuffer } from '../complex.js';
import type { Arena } from '../kernels/arena.js';
import type { WasmFunctions } from '../kernels/wasm-functions.js';

const UPPER_HALF = ~0xffff;
const HALF_A_STEP = 0x8000;

/**
 * Holds each bin of an arena's buffer in 32 bits: the upper half of each part's float. That keeps a
 * float's range, and the error lies 55 dB under each bin, so a loud channel costs a faint one nothing.
 */
export class BinPacker {
  readonly packed: Int32Array;
  readonly #wasm: WasmFunctions | null;
  /** The bits of the buffer's parts. */
  readonly #re: Int32Array;
  readonly #im: Int32Array;

  /** Takes a word of the arena for each bin, of which there are a multiple of 4. */
  constructor(arena: Arena, { re, im }: ComplexBuffer) {
    this.packed = arena.ints(re.length);
    this.#wasm = arena.wasm as WasmFunctions | null;
    this.#re = new Int32Array(re.buffer, arena.address(re), re.length);
    this.#im = new Int32Array(im.buffer, arena.address(im), im.length);
  }

  pack(): void {
    const [packed, re, im] = [this.packed, this.#re, this.#im];
    if (this.#wasm) {
      this.#wasm.packBins(packed.byteOffset, re.byteOffset, im.byteOffset, packed.length);
      return;
    }
    for (let k = 0; k < packed.length; k++) {
      packed[k] = ((re[k] + HALF_A_STEP) >>> 16) | ((im[k] + HALF_A_STEP) & UPPER_HALF);
    }
  }

  unpack(): void {
    const [packed, re, im] = [this.packed, this.#re, this.#im];
    if (this.#wasm) {
      this.#wasm.unpackBins(re.byteOffset, im.byteOffset, packed.byteOffset, packed.length);
      return;
    }
    for (let k = 0; k < packed.length; k++) {
      re[k] = packed[k] << 16;
      im[k] = packed[k] & UPPER_HALF;
    }
  }
}
