import { describeValue, requireNumber } from './require.js';

/** 2^32 over the golden ratio. Its multiples start the state well mixed, and never all zero. */
const GOLDEN_WORD = 0x9e3779b9;

/** A 32-bit bijection in which every input bit reaches every output bit (MurmurHash3's last step). */
function scramble(word: number): number {
  let x = Math.imul(word ^ (word >>> 16), 0x85ebca6b);
  x = Math.imul(x ^ (x >>> 13), 0xc2b2ae35);
  return x ^ (x >>> 16);
}

function rotateLeft(word: number, bits: number): number {
  return (word << bits) | (word >>> (32 - bits));
}

/** Steps the four words of a xoshiro128++ state, and returns a signed 32-bit word. */
export function nextWord(s: Int32Array): number {
  const result = rotateLeft((s[0] + s[3]) | 0, 7) + s[0];
  const shifted = s[1] << 9;
  s[2] ^= s[0];
  s[3] ^= s[1];
  s[1] ^= s[2];
  s[0] ^= s[3];
  s[2] ^= shifted;
  s[3] = rotateLeft(s[3], 11);
  return result | 0;
}

/**
 * Seeded random numbers (xoshiro128++), the same on every machine.
 *
 * The key is a list of safe integers, so that a stream can be named by what it is for:
 * `new Random(seed, point, frame)` does not depend on the frames that ran before.
 */
export class Random {
  readonly #state = new Int32Array(4);

  constructor(...key: number[]) {
    this.reseed(...key);
  }

  /** Restarts the stream from a new key. */
  reseed(...key: number[]): void {
    const state = this.#state;
    for (let i = 0; i < 4; i++) state[i] = Math.imul(i + 1, GOLDEN_WORD);
    for (const part of key) {
      if (!Number.isSafeInteger(part)) {
        throw new RangeError(
          `a seed must be an integer of at most 53 bits, got ${describeValue(part)}`,
        );
      }
      state[0] ^= part;
      state[1] ^= Math.floor(part / 2 ** 32);
      // Each step is invertible, so that no two values of a part lead to the same state.
      for (let i = 0; i < 8; i++) state[(i + 1) & 3] ^= scramble(state[i & 3] + i + 1);
    }
  }

  /** 32 random bits, as an integer from 0 to 2^32 - 1. */
  uint32(): number {
    return nextWord(this.#state) >>> 0;
  }

  /** Uniform between 0 and 1, never either, in steps of 2^-52. */
  uniform(): number {
    return ((this.uint32() >>> 12) * 2 ** 32 + this.uint32() + 0.5) / 2 ** 52;
  }

  /** An integer from 0 to `count` - 1. */
  integer(count: number): number {
    requireNumber('count', count, 0);
    return Math.floor(this.uniform() * count);
  }

  /** Normal, with mean 0 and variance 1. For whole buffers, `NoiseSource` is far faster. */
  gaussian(): number {
    return Math.sqrt(-2 * Math.log(this.uniform())) * Math.cos(2 * Math.PI * this.uniform());
  }
}
