import type { ComplexBuffer } from '../complex.js';
import { nextWord, type Random } from '../random.js';
import type { Arena, LocatedBuffer } from './arena.js';
import type { WasmFunctions } from './wasm-functions.js';

const LANES = 4;
const STATE_WORDS = 4;

/** Box-Muller noise from four interleaved generators. The twins agree to float32 precision. */
export class NoiseKernel {
  static words(blockLength: number): number {
    return 6 * blockLength;
  }

  readonly block: ComplexBuffer;
  readonly #wasm: WasmFunctions | null;
  /** The first word of every generator, then the second, and so on. */
  readonly #state: Int32Array;
  readonly #at: LocatedBuffer & { readonly state: number; readonly scratch: number };

  constructor(arena: Arena, blockLength: number) {
    this.#wasm = arena.wasm;
    this.block = arena.complex(blockLength);
    this.#state = arena.ints(STATE_WORDS * LANES);
    const scratch = arena.address(arena.ints(4 * blockLength));
    this.#at = { state: arena.address(this.#state), scratch, ...arena.locate(this.block) };
  }

  seed(random: Random): void {
    const state = this.#state;
    for (let i = 0; i < state.length; i++) state[i] = random.uint32();
  }

  /** Adds noise to the first `count` samples of the block, rounded up to a multiple of 4. */
  add(count: number, noisePower: number): void {
    const rounded = (count + 3) & ~3;
    if (this.#wasm) {
      const { re, im, state, scratch } = this.#at;
      this.#wasm.addNoise(re, im, rounded, noisePower, state, scratch);
      return;
    }
    const { re, im } = this.block;
    for (let lane = 0; lane < LANES; lane++) {
      const state = Int32Array.from(
        { length: STATE_WORDS },
        (_, i) => this.#state[LANES * i + lane],
      );
      for (let n = lane; n < rounded; n += LANES) {
        const word = nextWord(state);
        const uniform = Math.fround((word >>> 1) | 1) / 2 ** 31;
        const radius = (word & 1 ? -1 : 1) * Math.sqrt(-noisePower * Math.log(uniform));
        const angle = (nextWord(state) * Math.PI) / 2 ** 32;
        re[n] += radius * Math.cos(angle);
        im[n] += radius * Math.sin(angle);
      }
      for (const [i, word] of state.entries()) this.#state[LANES * i + lane] = word;
    }
  }
}
