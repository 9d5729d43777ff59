import { type ComplexBuffer, createComplexBuffer, viewComplex } from '@selora/dsp';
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

const CHUNK_BYTES = 2 ** 17;

/** The bytes from one sample to the next. */
export function sampleBytes({ format, channels = 1, packed = false }: SampleLayout): number {
  return 2 * channels * (packed ? 3 : componentOf(format).bytes);
}

/** Turns bytes, cut anywhere, into samples whose full scale is 1. */
export class SampleDecoder {
  readonly #component: Component;
  readonly #scale: number;
  readonly #stride: number;
  readonly #sampleBytes: number;
  /** Input is copied here, which aligns it for typed arrays and rejoins a sample cut in two. */
  readonly #staged: Uint8Array;
  readonly #values: InstanceType<Component['ArrayType']>;
  readonly #output: ComplexBuffer;
  #stagedBytes = 0;

  constructor(layout: SampleLayout) {
    this.#component = componentOf(layout.format);
    this.#scale = 1 / (layout.fullScale ?? this.#component.fullScale);
    this.#stride = 2 * (layout.channels ?? 1);
    this.#sampleBytes = sampleBytes(layout);
    const capacity = Math.ceil(CHUNK_BYTES / this.#sampleBytes);
    this.#values = new this.#component.ArrayType(capacity * this.#stride);
    this.#staged = layout.packed
      ? new Uint8Array(capacity * this.#sampleBytes)
      : new Uint8Array(this.#values.buffer);
    this.#output = createComplexBuffer(capacity);
  }

  /** The bytes of an unfinished sample that are waiting for the rest. */
  get pendingBytes(): number {
    return this.#stagedBytes;
  }

  /** The samples that `bytes` complete. Each chunk overwrites the one before. */
  *decode(bytes: Uint8Array): Generator<ComplexBuffer> {
    const staged = this.#staged;
    for (let start = 0; start < bytes.length; ) {
      const piece = bytes.subarray(start, start + staged.length - this.#stagedBytes);
      staged.set(piece, this.#stagedBytes);
      start += piece.length;
      const end = this.#stagedBytes + piece.length;
      const count = Math.floor(end / this.#sampleBytes);
      this.#convert(count);
      this.#stagedBytes = end % this.#sampleBytes;
      staged.copyWithin(0, end - this.#stagedBytes, end);
      if (count > 0) yield viewComplex(this.#output, 0, count);
    }
  }

  #convert(count: number): void {
    const { bytes, bigEndian, zero } = this.#component;
    const { re, im } = this.#output;
    const staged = this.#staged;
    const values = this.#values;
    const stride = this.#stride;
    const scale = this.#scale;
    if (bigEndian) swapBytes(staged.subarray(0, count * this.#sampleBytes), bytes);
    if (staged.buffer !== values.buffer) {
      for (let i = 0; i < count * stride; i++) {
        values[i] = (staged[3 * i] << 8) | (staged[3 * i + 1] << 16) | (staged[3 * i + 2] << 24);
      }
    }
    for (let n = 0, i = 0; n < count; n++, i += stride) {
      re[n] = (values[i] - zero) * scale;
      im[n] = (values[i + 1] - zero) * scale;
    }
  }
}
