import {
  type ComplexBuffer,
  requireComplexBuffer,
  requireNumber,
  requireOptions,
} from '@selora/dsp';
import { componentOf, type SampleFormat, swapBytes } from './format.js';

/** Integer formats are filled to this part of their range, to spare a radio's own filters. */
const INTEGER_LEVEL = 0.9;

/** A few steps of a float32, by which a scaled peak may be rounded up. */
const ROUNDING_ROOM = 1e-6;

const LEVEL_OPTIONS = ['level', 'fullScale'] as const;

/** The largest |x| among the samples. */
export function peakMagnitude(samples: ComplexBuffer): number {
  requireComplexBuffer('samples', samples);
  const { re, im } = samples;
  let power = 0;
  for (let n = 0; n < re.length; n++) power = Math.max(power, re[n] * re[n] + im[n] * im[n]);
  return Math.sqrt(power);
}

/** Whether a format holds any value, so that samples need no scaling to fit it. */
export function isFloatFormat(format: SampleFormat): boolean {
  return componentOf(format).isFloat;
}

export interface LevelOptions {
  /** The peak as a part of full scale, up to 1. By default 1 for floats, and 0.9 for integers. */
  readonly level?: number;
  /** The stored value that stands for 1, where that is less than the format can hold. */
  readonly fullScale?: number;
}

/** The factor that brings a signal of the given `peak` to a level that the format plays unclipped. */
export function scaleToFit(peak: number, format: SampleFormat, options: LevelOptions = {}): number {
  requireOptions('scaleToFit', options, LEVEL_OPTIONS);
  const { isFloat, fullScale: range } = componentOf(format);
  const { level = isFloat ? 1 : INTEGER_LEVEL, fullScale = range } = options;
  requireNumber('level', level, 0, 1);
  if (peak === 0) return 1;
  // An integer's highest value is one step short of full scale.
  const highest = isFloat ? 1 : 1 - Math.max(1 / fullScale, ROUNDING_ROOM);
  return (Math.min(level, highest) * (fullScale / range)) / peak;
}

/**
 * The samples, times `scale`, as bytes. It never clips: a value that an integer format cannot hold
 * throws a RangeError. See {@link scaleToFit}.
 */
export function encodeSamples(samples: ComplexBuffer, format: SampleFormat, scale = 1): Uint8Array {
  requireComplexBuffer('samples', samples);
  requireNumber('scale', scale);
  const { ArrayType, bytes, bigEndian, isFloat, zero, fullScale } = componentOf(format);
  const values = new ArrayType(2 * samples.re.length);
  for (const [first, part] of [samples.re, samples.im].entries()) {
    for (let n = 0, i = first; n < part.length; n++, i += 2) {
      const exact = part[n] * scale * fullScale + zero;
      const value = isFloat ? exact : Math.floor(exact + 0.5);
      values[i] = value;
      if (!isFloat && values[i] !== value) {
        throw new RangeError(`${format} holds values between -1 and 1, got ${part[n] * scale}`);
      }
    }
  }
  const encoded = new Uint8Array(values.buffer);
  if (bigEndian) swapBytes(encoded, bytes);
  return encoded;
}
