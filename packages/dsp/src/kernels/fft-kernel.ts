import FFT from 'fft.js';
import type { ComplexBuffer } from '../complex.js';
import type { Arena, LocatedBuffer } from './arena.js';
import { MIN_SIMD_SIZE, type WasmFunctions } from './wasm-functions.js';

export const MAX_FFT_SIZE = 2 ** 22;

/** An FFT on buffers of one arena. */
export interface FftKernel {
  readonly size: number;
  /**
   * X[k] = Σ x[n] exp(-j2πkn/N), of the N input samples from `offset` on. The output may be the
   * input. To invert, swap `re` and `im` in both buffers and divide by N.
   */
  forward(input: ComplexBuffer, output: ComplexBuffer, offset?: number): void;
}

/** The arena words that {@link createFftKernel} takes. */
export function fftKernelWords(size: number): number {
  return 6 * size + 128;
}

export function createFftKernel(arena: Arena, size: number): FftKernel {
  requireFftSize(size);
  return arena.backend === 'simd' && size >= MIN_SIMD_SIZE
    ? new SimdFftKernel(arena, size)
    : new PlainFftKernel(size);
}

export function requireFftSize(size: number): void {
  if (!Number.isInteger(Math.log2(size)) || size < 2 || size > MAX_FFT_SIZE) {
    throw new RangeError(`FFT size must be a power of two from 2 to ${MAX_FFT_SIZE}, got ${size}`);
  }
}

function requireRoom(size: number, input: ComplexBuffer, output: ComplexBuffer, at: number): void {
  if (at < 0 || input.re.length - at < size || output.re.length < size) {
    throw new RangeError(`an FFT of size ${size} needs that many input and output samples`);
  }
}

export class PlainFftKernel implements FftKernel {
  readonly #fft: FFT;
  readonly #input: Float64Array;
  readonly #output: Float64Array;

  constructor(readonly size: number) {
    this.#fft = new FFT(size);
    this.#input = new Float64Array(2 * size);
    this.#output = new Float64Array(2 * size);
  }

  forward(input: ComplexBuffer, output: ComplexBuffer, offset = 0): void {
    requireRoom(this.size, input, output, offset);
    for (let n = 0; n < this.size; n++) {
      this.#input[2 * n] = input.re[offset + n];
      this.#input[2 * n + 1] = input.im[offset + n];
    }
    this.#fft.transform(this.#output, this.#input);
    for (let k = 0; k < this.size; k++) {
      output.re[k] = this.#output[2 * k];
      output.im[k] = this.#output[2 * k + 1];
    }
  }
}

export class SimdFftKernel implements FftKernel {
  readonly #arena: Arena;
  readonly #fft: WasmFunctions['fft'];
  readonly #twiddles: number;
  readonly #scratch: number;
  /** The buffers last used: looking up their addresses takes as long as a third of a small FFT. */
  #input: LocatedBuffer | undefined;
  #output: LocatedBuffer | undefined;

  constructor(
    arena: Arena,
    readonly size: number,
  ) {
    this.#arena = arena;
    this.#fft = (arena.wasm as WasmFunctions).fft;
    const twiddles = arena.floats(2 * size);
    fillTwiddles(twiddles, size);
    this.#twiddles = arena.address(twiddles);
    this.#scratch = arena.address(arena.floats(4 * size + 48));
  }

  forward(input: ComplexBuffer, output: ComplexBuffer, offset = 0): void {
    requireRoom(this.size, input, output, offset);
    if (input !== this.#input?.buffer) this.#input = this.#arena.locate(input);
    if (output !== this.#output?.buffer) this.#output = this.#arena.locate(output);
    const from = this.#input;
    this.run(from.re + 4 * offset, from.im + 4 * offset, this.#output.re, this.#output.im, 0);
  }

  /** The same on addresses; see `fft` in assembly/fft.ts. */
  run(inRe: number, inIm: number, outRe: number, outIm: number, weights: number): void {
    this.#fft(inRe, inIm, outRe, outIm, this.size, this.#twiddles, this.#scratch, weights);
  }

  /** Stores weights for {@link run} as alternate real and imaginary vectors, and gives the address. */
  storeWeights(weights: ComplexBuffer): number {
    const packed = this.#arena.floats(2 * this.size);
    for (let n = 0; n < this.size; n++) {
      const at = 8 * (n >> 2) + (n & 3);
      packed[at] = weights.re[n];
      packed[at + 4] = weights.im[n];
    }
    return this.#arena.address(packed);
  }
}

/** w, w² and w³ of each butterfly, pass after pass: four at a time in the first, singly after. */
function fillTwiddles(twiddles: Float32Array, size: number): void {
  let at = 0;
  for (let points = size, lanes = 4; points > 8; points /= 4, lanes = 1) {
    for (let first = 0; first < points / 4; first += lanes) {
      for (let power = 1; power <= 3; power++, at += 2 * lanes) {
        for (let lane = 0; lane < lanes; lane++) {
          const angle = (-2 * Math.PI * power * (first + lane)) / points;
          twiddles[at + lane] = Math.cos(angle);
          twiddles[at + lanes + lane] = Math.sin(angle);
        }
      }
    }
  }
}
