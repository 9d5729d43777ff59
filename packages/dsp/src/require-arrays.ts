// Checks for arguments that are arrays: samples, symbols and bytes.
import { describeValue } from './require.js';

/** The shape of a `ComplexBuffer`, whose own functions use these checks. */
interface Parts {
  readonly re: ArrayLike<number>;
  readonly im: ArrayLike<number>;
}

function isArray(value: unknown): boolean {
  return typeof value === 'object' && Number.isInteger((value as ArrayLike<unknown>)?.length);
}

/** Throws a TypeError unless `values` is an array, typed or not. */
export function requireArray(name: string, values: ArrayLike<unknown>): void {
  if (!isArray(values))
    throw new TypeError(`${name} must be an array, got ${describeValue(values)}`);
}

/** Throws unless `buffer` has an `re` and an `im` of one length. It does not read the samples. */
export function requireComplexBuffer(name: string, buffer: Parts): void {
  // Loops call this, so the usual case comes first.
  if (buffer?.re instanceof Float32Array && buffer.re.length === buffer.im?.length) return;
  if (!isArray(buffer?.re) || !isArray(buffer.im)) {
    const hint = isArray(buffer) ? '; for I, Q, I, Q, ... use fromInterleaved' : '';
    throw new TypeError(
      `${name} must be { re, im }, two Float32Arrays, got ${describeValue(buffer)}${hint}`,
    );
  }
  const { re, im } = buffer;
  if (re.length !== im.length) {
    throw new RangeError(
      `${name} must have re and im of one length, got ${re.length} and ${im.length}`,
    );
  }
}

/** As {@link requireComplexBuffer}, and throws a RangeError at the first NaN or infinite sample. */
export function requireFiniteSamples(name: string, buffer: Parts): void {
  requireComplexBuffer(name, buffer);
  const { re, im } = buffer;
  // One NaN or infinity spoils a sum, so finite samples cost no comparison each.
  let sum = 0;
  for (let n = 0; n < re.length; n++) sum += re[n] + im[n];
  if (Number.isFinite(sum)) return;
  for (let n = 0; n < re.length; n++) {
    if (Number.isFinite(re[n]) && Number.isFinite(im[n])) continue;
    const value = Number.isFinite(re[n]) ? im[n] : re[n];
    throw new RangeError(`${name} must be finite, but sample ${n} is ${describeValue(value)}`);
  }
}

/** Throws unless `symbols` is an array of integers from 0 to `chips` - 1. */
export function requireSymbols(name: string, symbols: ArrayLike<number>, chips: number): void {
  requireArray(name, symbols);
  for (let i = 0; i < symbols.length; i++) {
    const value = symbols[i];
    if (Number.isInteger(value) && value >= 0 && value < chips) continue;
    throw new RangeError(
      `${name} must hold integers from 0 to ${chips - 1}, got ${describeValue(value)} at index ${i}`,
    );
  }
}

/** Throws unless `bytes` is a Uint8Array, or another array of integers from 0 to 255. */
export function requireBytes(name: string, bytes: ArrayLike<number>): void {
  if (bytes instanceof Uint8Array) return;
  if (!isArray(bytes)) {
    const hint = typeof bytes === 'string' ? '; for text use new TextEncoder().encode(text)' : '';
    throw new TypeError(`${name} must be a Uint8Array, got ${describeValue(bytes)}${hint}`);
  }
  // An Int8Array holds the same bytes under other numbers.
  if (!(bytes instanceof Int8Array)) requireSymbols(name, bytes, 256);
}
