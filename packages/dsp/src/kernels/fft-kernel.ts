import FFT from 'fft.js';
import type { ComplexBuffer } from '../complex.js';
import type { Arena, LocatedBuffer } from './arena.js';
import { MIN_SIMD_SIZE, type WasmFunctions } from './wasm-functions.js';

export const MAX_FFT_SIZE = 2 ** 22;

/** The three gaps that assembly/fft.ts may leave between the quarters of its scratch. */
const GAP_WORDS = 144;

/** Enough words of an arena for {@link createFftKernel}. */
export function fftKernelWords(size: number): number {
  return 6 * size + GAP_WORDS;
}

export function createFftKernel(arena: Arena, size: number): FftKernel {
  return new FftKernel(arena, size);
}

export function requireFftSize(size: number): void {
  if (!Number.isInteger(Math.log2(size)) || size < 2 || size > MAX_FFT_SIZE) {
    throw new RangeError(`FFT size must be a power of two from 2 to ${MAX_FFT_SIZE}, got ${size}`);
  }
}

/** N weights, laid out by {@link FftKernel.storeWeights}. */
export interface FftWeights {
  readonly values: Float32Array;
  /** @internal */
  readonly address: number;
}

/** An FFT on buffers of one arena. */
export class FftKernel {
  /** @internal The addresses that `fft` in assembly/fft.ts needs. */
  readonly tables: number = 0;
  /** @internal */
  readonly scratch: number = 0;
  readonly #arena: Arena;
  readonly #wasm: WasmFunctions | null;
  #plain: { fft: FFT; input: Float64Array; output: Float64Array } | undefined;
  /** The buffers last used: looking up their addresses takes as long as a third of a small FFT. */
  #input: LocatedBuffer | undefined;
  #output: LocatedBuffer | undefined;

  constructor(
    arena: Arena,
    readonly size: number,
  ) {
    requireFftSize(size);
    this.#arena = arena;
    this.#wasm = size >= MIN_SIMD_SIZE ? arena.wasm : null;
    if (!this.#wasm) return;
    const tables = arena.floats(2 * size + size / 16);
    fillTables(tables, size);
    this.tables = arena.address(tables);
    this.scratch = arena.address(arena.floats(2 * size + GAP_WORDS));
  }

  /** Keeps N weights for {@link forward}, in 2N words of the arena. */
  storeWeights({ re, im }: ComplexBuffer): FftWeights {
    const values = this.#arena.floats(Math.max(2 * this.size, 32));
    for (let n = 0; n < this.size; n++) {
      const at = this.#weightIndex(n);
      values[at] = re[n];
      values[at + 4] = im[n];
    }
    return { values, address: this.#arena.address(values) };
  }

  /**
   * X[k] = Σ w[n] x[n] exp(-j2πkn/N), of the N input samples from `offset` on. The output may be
   * the input. To invert, swap `re` and `im` in both buffers and divide by N.
   */
  forward(input: ComplexBuffer, output: ComplexBuffer, offset = 0, weights?: FftWeights): void {
    const { size } = this;
    if (offset < 0 || input.re.length - offset < size || output.re.length < size) {
      throw new RangeError(`an FFT of size ${size} needs that many input and output samples`);
    }
    if (!this.#wasm) {
      this.#forwardPlain(input, output, offset, weights?.values);
      return;
    }
    if (input !== this.#input?.buffer) this.#input = this.#arena.locate(input);
    if (output !== this.#output?.buffer) this.#output = this.#arena.locate(output);
    const xr = this.#input.re + 4 * offset;
    const xi = this.#input.im + 4 * offset;
    const y = this.#output;
    this.#wasm.fft(xr, xi, y.re, y.im, size, this.tables, this.scratch, weights?.address ?? 0);
  }

  #forwardPlain(
    { re, im }: ComplexBuffer,
    to: ComplexBuffer,
    offset: number,
    weights?: Float32Array,
  ): void {
    const { size } = this;
    this.#plain ??= {
      fft: new FFT(size),
      input: new Float64Array(2 * size),
      output: new Float64Array(2 * size),
    };
    const { fft, input, output } = this.#plain;
    for (let n = 0; n < size; n++) {
      const wr = weights ? weights[this.#weightIndex(n)] : 1;
      const wi = weights ? weights[this.#weightIndex(n) + 4] : 0;
      input[2 * n] = Math.fround(re[offset + n] * wr - im[offset + n] * wi);
      input[2 * n + 1] = Math.fround(re[offset + n] * wi + im[offset + n] * wr);
    }
    fft.transform(output, input);
    for (let k = 0; k < size; k++) {
      to.re[k] = output[2 * k];
      to.im[k] = output[2 * k + 1];
    }
  }

  /** Four real parts and then four imaginary ones, from each quarter of the weights in turn. */
  #weightIndex(n: number): number {
    const quarter = Math.max(1, this.size >> 2);
    const within = n & (quarter - 1);
    return 32 * (within >> 2) + (8 * (n - within)) / quarter + (within & 3);
  }
}

/** w, w² and w³ of each four butterflies, pass after pass; then the order of the last pass's blocks. */
function fillTables(tables: Float32Array, size: number): void {
  let at = 0;
  let points = size;
  for (; points > 8; points /= 4) {
    for (let first = 0; first < points / 4; first += 4) {
      for (let power = 1; power <= 3; power++, at += 8) {
        for (let lane = 0; lane < 4; lane++) {
          const angle = (-2 * Math.PI * power * (first + lane)) / points;
          tables[at + lane] = Math.cos(angle);
          tables[at + 4 + lane] = Math.sin(angle);
        }
      }
    }
  }
  // A block's place in its quarter, in bytes, is its number with the base-4 digits reversed.
  const order = new Int32Array(tables.buffer, tables.byteOffset + 4 * at, size / points / 4);
  for (let block = 0; block < order.length; block++) {
    for (let digits = block, bytes = size / 2; digits > 0; digits >>= 2, bytes /= 4) {
      order[block] += bytes * (digits & 3);
    }
  }
}
