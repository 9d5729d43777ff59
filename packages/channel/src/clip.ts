import type { ComplexBuffer } from '@selora/dsp';

/** Limits I and Q each to ±`level`, in place, as an overdriven converter does. */
export function clip(samples: ComplexBuffer, level: number): void {
  if (!(level > 0)) throw new RangeError(`the clipping level must be above 0, got ${level}`);
  for (const part of [samples.re, samples.im]) {
    for (let n = 0; n < part.length; n++) part[n] = Math.max(-level, Math.min(level, part[n]));
  }
}
