import { type ComplexBuffer, createComplexBuffer } from '../complex.js';
import type { Arena } from '../kernels/arena.js';
import { FftKernel } from '../kernels/fft-kernel.js';
import type { WasmFunctions } from '../kernels/wasm-functions.js';
import { COARSE_LANES, type CoarseBuffer, takeCoarse, takeShorts } from './samples.js';

/** What stands for 1 in the twiddles of the first two passes, and of the later ones. */
const EARLY_ONE = 64;
const LATE_ONE = 16;

/** A transform of one size, with its weights. It fills the `bins` of the `CoarseFft` that made it. */
export type CoarseTransform = (input: CoarseBuffer, offset: number) => void;

/**
 * FFTs of coarse samples, of any size from 64 up to a limit. They are divided by √N, so noise keeps
 * its level, and rounding adds about 1% to it. A bin is clipped at 64 times `COARSE_ONE`.
 */
export class CoarseFft {
  /** Each transform takes a word more for each of its points. */
  static words(maxSize: number): number {
    return 4.5 * maxSize + 256;
  }

  /** The latest transform, from the start on. All sizes share it, so that it stays in the cache. */
  readonly bins: CoarseBuffer;
  readonly #arena: Arena;
  readonly #twiddles: Int16Array;
  readonly #scratch: Int16Array;

  constructor(arena: Arena, maxSize: number) {
    this.bins = takeCoarse(arena, maxSize);
    this.#arena = arena;
    this.#twiddles = takeShorts(arena, 3 * maxSize + 16);
    this.#scratch = takeShorts(arena, 4 * maxSize + 96);
    fillTwiddles(this.#twiddles, maxSize);
  }

  /** The transform of this arena's samples times `weights`, which are of size 1 and set its size. */
  transformWith(weights: ComplexBuffer): CoarseTransform {
    const { wasm } = this.#arena;
    return wasm ? this.#simd(wasm, weights) : this.#plain(weights);
  }

  #simd({ coarseFft }: WasmFunctions, weights: ComplexBuffer): CoarseTransform {
    const size = weights.re.length;
    const packed = takeShorts(this.#arena, 2 * size);
    fillWeights(packed, weights);
    const [binsRe, binsIm, weightsAt, twiddles, scratch] = [
      this.bins.re,
      this.bins.im,
      packed,
      this.#twiddles,
      this.#scratch,
    ].map(({ byteOffset }) => byteOffset);
    return ({ re, im }, offset) => {
      const fromRe = re.byteOffset + 2 * offset;
      const fromIm = im.byteOffset + 2 * offset;
      coarseFft(binsRe, binsIm, fromRe, fromIm, size, weightsAt, twiddles, scratch);
    };
  }

  #plain(weights: ComplexBuffer): CoarseTransform {
    const size = weights.re.length;
    const fft = new FftKernel(this.#arena, size);
    const exact = createComplexBuffer(size);
    const scale = 1 / Math.sqrt(size);
    return ({ re, im }, offset) => {
      for (let n = 0; n < size; n++) {
        exact.re[n] = re[offset + n] * weights.re[n] - im[offset + n] * weights.im[n];
        exact.im[n] = re[offset + n] * weights.im[n] + im[offset + n] * weights.re[n];
      }
      fft.forward(exact, exact);
      for (let k = 0; k < size; k++) {
        this.bins.re[k] = Math.round(scale * exact.re[k]);
        this.bins.im[k] = Math.round(scale * exact.im[k]);
      }
    };
  }
}

/**
 * Rounds a butterfly's factors, real and imaginary in turn, into its lane of a vector for each. Were
 * they all even, its outputs would often be ties, which all round up and so add up to a false tone.
 */
function storeFactors(table: Int16Array, butterfly: number, factors: Float64Array): void {
  const lane = butterfly % COARSE_LANES;
  const first = factors.length * (butterfly - lane) + lane;
  let bits = 0;
  let worst = 0;
  let worstError = 0;
  for (let i = 0; i < factors.length; i++) {
    const whole = Math.round(factors[i]);
    table[first + COARSE_LANES * i] = whole;
    bits |= whole;
    if (Math.abs(factors[i] - whole) < Math.abs(worstError)) continue;
    worst = i;
    worstError = factors[i] - whole;
  }
  if (bits % 2 === 0) table[first + COARSE_LANES * worst] += worstError < 0 ? -1 : 1;
}

function fillWeights(table: Int16Array, { re, im }: ComplexBuffer): void {
  const quarter = re.length / 4;
  // An odd power of two has one pass of radix 2, which loses 3 dB.
  const one = Math.log2(re.length) % 2 ? Math.SQRT2 * EARLY_ONE : EARLY_ONE;
  const factors = new Float64Array(8);
  for (let n = 0; n < quarter; n++) {
    for (let input = 0; input < 4; input++) {
      factors[2 * input] = one * re[n + input * quarter];
      factors[2 * input + 1] = one * im[n + input * quarter];
    }
    storeFactors(table, n, factors);
  }
}

/** The two kinds of second pass, and then a pass for each length of transform that is joined. */
function fillTwiddles(table: Int16Array, maxSize: number): void {
  let rest = table;
  const addPass = (length: number, radix: number, one: number): void => {
    const count = Math.max(COARSE_LANES, length);
    const factors = new Float64Array(2 * (radix - 1));
    for (let n = 0; n < count; n++) {
      for (let input = 1; input < radix; input++) {
        const angle = (-2 * Math.PI * input * (n % length)) / (radix * length);
        factors[2 * input - 2] = one * Math.cos(angle);
        factors[2 * input - 1] = one * Math.sin(angle);
      }
      storeFactors(rest, n, factors);
    }
    rest = rest.subarray(count * factors.length);
  };
  addPass(4, 2, EARLY_ONE);
  addPass(4, 4, EARLY_ONE);
  for (let length = 8; length <= maxSize / 4; length *= 2) addPass(length, 4, LATE_ONE);
}
