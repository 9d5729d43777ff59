import type { ComplexBuffer } from '../complex.js';
import type { Arena } from '../kernels/arena.js';
import type { WasmFunctions } from '../kernels/wasm-functions.js';
import { windowedSinc } from './sinc.js';

const PAIRS = 6;

/** Halves a sample rate. The middle two thirds of the new band stay flat, with aliases 60 dB down. */
export class Halver {
  /** Output m is centred on input 2m + `delay`, and needs `delay` inputs on each side of that. */
  static readonly delay = 2 * PAIRS - 1;

  readonly #arena: Arena;
  readonly #wasm: WasmFunctions | null;
  readonly #taps: Float32Array;
  readonly #even: Float32Array;

  /** Takes about `maxOutputs` words of the arena. */
  constructor(arena: Arena, maxOutputs: number) {
    this.#arena = arena;
    this.#wasm = arena.wasm as WasmFunctions | null;
    this.#even = arena.floats(maxOutputs + 2 * PAIRS);
    this.#taps = arena.floats(PAIRS);
    const response = windowedSinc({ cutoff: 0.25, halfWidth: 2 * PAIRS, beta: 5.8 });
    for (let k = 0; k < PAIRS; k++) this.#taps[k] = response(Halver.delay - 2 * k);
  }

  /** Fills `output`, whose length is a multiple of 16. */
  halveInto(input: ComplexBuffer, output: ComplexBuffer): void {
    this.#halve(input.re, output.re);
    this.#halve(input.im, output.im);
  }

  #halve(x: Float32Array, y: Float32Array): void {
    const arena = this.#arena;
    const taps = this.#taps;
    if (this.#wasm) {
      const even = this.#even.byteOffset;
      this.#wasm.halve(arena.address(y), arena.address(x), y.length, taps.byteOffset, PAIRS, even);
      return;
    }
    for (let m = 0; m < y.length; m++) {
      let sum = x[2 * m + Halver.delay] / 2;
      for (let k = 0; k < PAIRS; k++) {
        sum += taps[k] * (x[2 * (m + k)] + x[2 * (m + Halver.delay - k)]);
      }
      y[m] = sum;
    }
  }
}
