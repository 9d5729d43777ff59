import { type ComplexBuffer, viewComplex } from '@selora/dsp';
import { Unpacker } from '@selora/dsp/internal';
import { type Component, componentOf, type SampleFormat, swapBytes } from './format.js';

/** How samples lie in a stream of bytes. */
export interface SampleLayout {
  readonly format: SampleFormat;
  /** Interleaved channels, of which the first is read; 1 by default. */
  readonly channels?: number;
  /** The stored value that stands for 1, where the format's own range is not all used. */
  readonly fullScale?: number;
  /** For 24-bit WAV: each 32-bit value is stored without its lowest byte. */
  readonly packed?: boolean;
}

const CHUNK_BYTES = 2 ** 18;

/** The bytes from one sample to the next. */
export function sampleBytes({ format, channels = 1, packed = false }: SampleLayout): number {
  return 2 * channels * (packed ? 3 : componentOf(format).bytes);
}

/** Turns bytes, cut anywhere, into samples whose full scale is 1. */
export class SampleDecoder {
  readonly #component: Component;
  readonly #packed: boolean;
  readonly #stride: number;
  readonly #sampleBytes: number;
  /** Input is copied here, which aligns it for typed arrays and rejoins a sample cut in two. */
  readonly #staged: Uint8Array;
  readonly #unpacker: Unpacker;
  #stagedBytes = 0;

  /** @param chunkBytes About the most that make one chunk of samples. */
  constructor(layout: SampleLayout, chunkBytes = CHUNK_BYTES) {
    this.#component = componentOf(layout.format);
    this.#packed = layout.packed ?? false;
    this.#stride = 2 * (layout.channels ?? 1);
    this.#sampleBytes = sampleBytes(layout);
    const capacity = Math.ceil(chunkBytes / this.#sampleBytes);
    const { ArrayType, zero, fullScale } = this.#component;
    const scale = 1 / (layout.fullScale ?? fullScale);
    this.#unpacker = new Unpacker({ ArrayType, stride: this.#stride, zero, scale }, capacity);
    const { buffer, byteOffset, byteLength } = this.#unpacker.values;
    this.#staged = this.#packed
      ? new Uint8Array(capacity * this.#sampleBytes)
      : new Uint8Array(buffer, byteOffset, byteLength);
  }

  /** The bytes of an unfinished sample that are waiting for the rest. */
  get pendingBytes(): number {
    return this.#stagedBytes;
  }

  /** Bytes that are read straight into the start of this need not be copied. */
  get room(): Uint8Array {
    return this.#stagedBytes === 0 ? this.#staged : this.#staged.subarray(this.#stagedBytes);
  }

  /** The samples that `bytes` complete. Each chunk overwrites the one before. */
  *decode(bytes: Uint8Array): Generator<ComplexBuffer> {
    const staged = this.#staged;
    for (let start = 0; start < bytes.length; ) {
      const piece = bytes.subarray(start, start + staged.length - this.#stagedBytes);
      const isInPlace =
        piece.buffer === staged.buffer &&
        piece.byteOffset === staged.byteOffset + this.#stagedBytes;
      if (!isInPlace) staged.set(piece, this.#stagedBytes);
      start += piece.length;
      const end = this.#stagedBytes + piece.length;
      const count = Math.floor(end / this.#sampleBytes);
      this.#convert(count);
      this.#stagedBytes = end % this.#sampleBytes;
      staged.copyWithin(0, end - this.#stagedBytes, end);
      if (count > 0) yield viewComplex(this.#unpacker.samples, 0, count);
    }
  }

  #convert(count: number): void {
    const { bytes, bigEndian } = this.#component;
    const staged = this.#staged;
    const { values } = this.#unpacker;
    if (bigEndian) swapBytes(staged.subarray(0, count * this.#sampleBytes), bytes);
    if (this.#packed) {
      for (let i = 0; i < count * this.#stride; i++) {
        values[i] = (staged[3 * i] << 8) | (staged[3 * i + 1] << 16) | (staged[3 * i + 2] << 24);
      }
    }
    this.#unpacker.unpack(count);
  }
}
