import type { ComplexBuffer } from '../complex.js';
import type { Arena } from '../kernels/arena.js';
import type { WasmFunctions } from '../kernels/wasm-functions.js';
import type { Span } from './mixer.js';
import { windowedSinc } from './sinc.js';

/** assembly/halve.ts is written for so many pairs of taps, and makes so many outputs at a time. */
const PAIRS = 6;
const PIECE_OUTPUTS = 512;

/** Halves a sample rate. The middle two thirds of the new band stay flat, with aliases 60 dB down. */
export class Halver {
  /** Output m is centred on input 2m + `delay`, and needs `delay` inputs on each side of that. */
  static readonly delay = 2 * PAIRS - 1;

  readonly #arena: Arena;
  readonly #wasm: WasmFunctions | null;
  readonly #taps: Float32Array;
  readonly #tapsAt: number;
  readonly #evenAt: number;

  /** Takes at most about `maxOutputs` words of the arena. */
  constructor(arena: Arena, maxOutputs: number) {
    this.#arena = arena;
    this.#wasm = arena.wasm;
    this.#evenAt = arena.address(arena.floats(Math.min(maxOutputs, PIECE_OUTPUTS) + 2 * PAIRS));
    this.#taps = arena.floats(PAIRS);
    this.#tapsAt = arena.address(this.#taps);
    const response = windowedSinc({ cutoff: 0.25, halfWidth: 2 * PAIRS, beta: 5.8 });
    for (let k = 0; k < PAIRS; k++) this.#taps[k] = response(Halver.delay - 2 * k);
  }

  /** Writes a span of outputs, by default all of `output`, whose length is a multiple of 16. */
  halveInto(
    input: ComplexBuffer,
    output: ComplexBuffer,
    { from, to, length }: Span = { from: 0, to: 0, length: output.re.length },
  ): void {
    if (this.#wasm) {
      const x = this.#arena.locate(input);
      const y = this.#arena.locate(output);
      this.#wasm.halve(y.re + 4 * to, x.re + 4 * from, length, this.#tapsAt, this.#evenAt);
      this.#wasm.halve(y.im + 4 * to, x.im + 4 * from, length, this.#tapsAt, this.#evenAt);
      return;
    }
    this.#halvePlain(input.re.subarray(from), output.re.subarray(to, to + length));
    this.#halvePlain(input.im.subarray(from), output.im.subarray(to, to + length));
  }

  #halvePlain(x: Float32Array, y: Float32Array): void {
    const taps = this.#taps;
    for (let m = 0; m < y.length; m++) {
      let sum = x[2 * m + Halver.delay] / 2;
      for (let k = 0; k < PAIRS; k++) {
        sum += taps[k] * (x[2 * (m + k)] + x[2 * (m + Halver.delay - k)]);
      }
      y[m] = sum;
    }
  }
}
