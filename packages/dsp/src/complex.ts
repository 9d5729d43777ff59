import { requireNumber } from './require.js';
import { requireArray, requireComplexBuffer } from './require-arrays.js';

/** One complex number. */
export interface Complex {
  readonly re: number;
  readonly im: number;
}

/** Complex samples, with the real and imaginary parts in separate arrays of the same length. */
export interface ComplexBuffer {
  readonly re: Float32Array;
  readonly im: Float32Array;
}

/** A buffer of `length` zeros. */
export function createComplexBuffer(length: number): ComplexBuffer {
  if (!(length >= 0 && length < Infinity)) requireNumber('length', length, 0);
  return { re: new Float32Array(length), im: new Float32Array(length) };
}

/** Samples `start` to `end` (exclusive) of a buffer, sharing its memory. */
export function viewComplex(buffer: ComplexBuffer, start: number, end?: number): ComplexBuffer {
  requireComplexBuffer('buffer', buffer);
  if (Number.isNaN(start) || Number.isNaN(end)) {
    throw new RangeError(`start and end must be numbers, got ${start} and ${end}`);
  }
  return { re: buffer.re.subarray(start, end), im: buffer.im.subarray(start, end) };
}

/** Copies all of `source` into `target`, from sample `offset` of the target on. */
export function copyComplexInto(source: ComplexBuffer, target: ComplexBuffer, offset = 0): void {
  requireComplexBuffer('source', source);
  requireComplexBuffer('target', target);
  requireNumber('offset', offset, 0);
  target.re.set(source.re, offset);
  target.im.set(source.im, offset);
}

/** The buffers one after another, in a new buffer. */
export function concatComplex(parts: readonly ComplexBuffer[]): ComplexBuffer {
  for (const part of parts) requireComplexBuffer('each part', part);
  const joined = createComplexBuffer(parts.reduce((sum, part) => sum + part.re.length, 0));
  let offset = 0;
  for (const part of parts) {
    copyComplexInto(part, joined, offset);
    offset += part.re.length;
  }
  return joined;
}

/** Splits I, Q, I, Q, ... into a new buffer. */
export function fromInterleaved(values: ArrayLike<number>): ComplexBuffer {
  requireArray('values', values);
  if (values.length % 2 !== 0) {
    throw new RangeError(`interleaved samples need an even count of values, got ${values.length}`);
  }
  const buffer = createComplexBuffer(values.length / 2);
  for (let n = 0; n < buffer.re.length; n++) {
    buffer.re[n] = values[2 * n];
    buffer.im[n] = values[2 * n + 1];
  }
  return buffer;
}

/** The samples as I, Q, I, Q, ... */
export function toInterleaved(buffer: ComplexBuffer): Float32Array {
  requireComplexBuffer('buffer', buffer);
  const values = new Float32Array(2 * buffer.re.length);
  for (let n = 0; n < buffer.re.length; n++) {
    values[2 * n] = buffer.re[n];
    values[2 * n + 1] = buffer.im[n];
  }
  return values;
}

/** The mean of |x|², or 0 for an empty buffer. */
export function meanPower(buffer: ComplexBuffer): number {
  requireComplexBuffer('buffer', buffer);
  const { re, im } = buffer;
  let energy = 0;
  for (let n = 0; n < re.length; n++) energy += re[n] * re[n] + im[n] * im[n];
  return re.length === 0 ? 0 : energy / re.length;
}
