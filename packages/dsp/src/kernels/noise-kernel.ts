import type { ComplexBuffer } from '../complex.js';
import { nextWord, type Random } from '../random.js';
import type { Arena } from './arena.js';
import type { WasmFunctions } from './wasm-functions.js';

const LANES = 4;

/** Box-Muller noise from four interleaved generators. The twins agree to float32 precision. */
export interface NoiseKernel {
  readonly block: ComplexBuffer;
  seed(random: Random): void;
  /** Adds noise to the first `count` samples of the block, rounded up to a multiple of 4. */
  add(count: number, noisePower: number): void;
}

/** Takes 4 `blockLength` words of the arena. */
export function createNoiseKernel(arena: Arena, blockLength: number): NoiseKernel {
  return arena.backend === 'simd' ? simdNoise(arena, blockLength) : plainNoise(arena, blockLength);
}

function simdNoise(arena: Arena, blockLength: number): NoiseKernel {
  const { addNoise } = arena.wasm as WasmFunctions;
  const block = arena.complex(blockLength);
  const state = arena.ints(4 * LANES);
  const [re, im, stateAt, words] = [block.re, block.im, state, arena.ints(2 * blockLength)].map(
    (buffer) => arena.address(buffer),
  );
  return {
    block,
    seed(random: Random): void {
      for (let i = 0; i < state.length; i++) state[i] = random.uint32();
    },
    add(count: number, noisePower: number): void {
      addNoise(re, im, (count + 3) & ~3, noisePower, stateAt, words);
    },
  };
}

function plainNoise(arena: Arena, blockLength: number): NoiseKernel {
  const block = arena.complex(blockLength);
  const states = Array.from({ length: LANES }, () => new Int32Array(4));
  return {
    block,
    seed(random: Random): void {
      for (let word = 0; word < 4; word++) {
        for (const state of states) state[word] = random.uint32();
      }
    },
    add(count: number, noisePower: number): void {
      for (let n = 0; n < ((count + 3) & ~3); n++) {
        const word = nextWord(states[n % LANES]);
        const uniform = Math.fround((word >>> 1) | 1) / 2 ** 31;
        const radius = (word & 1 ? -1 : 1) * Math.sqrt(-noisePower * Math.log(uniform));
        const angle = (nextWord(states[n % LANES]) * Math.PI) / 2 ** 32;
        block.re[n] += radius * Math.cos(angle);
        block.im[n] += radius * Math.sin(angle);
      }
    },
  };
}
