import type { ComplexBuffer } from '../complex.js';
import type { Arena } from '../kernels/arena.js';
import type { WasmFunctions } from '../kernels/wasm-functions.js';

/** Multiplies an arena's samples by fixed real weights, a multiple of 4 of them. */
export class Taper {
  readonly #wasm: WasmFunctions | null;
  readonly #weights: Float32Array;

  constructor(arena: Arena, weights: Float32Array) {
    this.#wasm = arena.wasm;
    this.#weights = arena.floats(weights.length);
    this.#weights.set(weights);
  }

  /** Writes the weighted input, read from `from` on, at `to`. */
  applyInto(input: ComplexBuffer, from: number, output: ComplexBuffer, to: number): void {
    if (this.#wasm) this.#run(this.#wasm.taper, input, from, output, to);
    else this.#runPlain(0, input, from, output, to);
  }

  /** The same, but adds it to what is there. */
  addInto(input: ComplexBuffer, from: number, output: ComplexBuffer, to: number): void {
    if (this.#wasm) this.#run(this.#wasm.addTapered, input, from, output, to);
    else this.#runPlain(1, input, from, output, to);
  }

  #run(
    kernel: WasmFunctions['taper'],
    input: ComplexBuffer,
    from: number,
    output: ComplexBuffer,
    to: number,
  ): void {
    kernel(
      output.re.byteOffset + 4 * to,
      output.im.byteOffset + 4 * to,
      input.re.byteOffset + 4 * from,
      input.im.byteOffset + 4 * from,
      this.#weights.byteOffset,
      this.#weights.length,
    );
  }

  #runPlain(
    kept: 0 | 1,
    input: ComplexBuffer,
    from: number,
    output: ComplexBuffer,
    to: number,
  ): void {
    const weights = this.#weights;
    for (let n = 0; n < weights.length; n++) {
      output.re[to + n] = kept * output.re[to + n] + weights[n] * input.re[from + n];
      output.im[to + n] = kept * output.im[to + n] + weights[n] * input.im[from + n];
    }
  }
}
