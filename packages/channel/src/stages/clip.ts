import { type ComplexBuffer, requireComplexBuffer } from '@selora/dsp';
import { Distortion } from '../distortion.js';
import type { StageKind } from '../stage.js';

/** Limits I and Q each to ±`level`, in place, as an overdriven converter does. */
export function clip(samples: ComplexBuffer, level: number): void {
  requireComplexBuffer('the samples', samples);
  if (!(level > 0)) throw new RangeError(`the clipping level must be above 0, got ${level}`);
  for (const part of [samples.re, samples.im]) {
    for (let n = 0; n < part.length; n++) part[n] = Math.max(-level, Math.min(level, part[n]));
  }
}

export interface ClipSpec {
  readonly clipLevel?: number;
}

export const clipping: StageKind<ClipSpec> = {
  place: 'receiver',
  settings: [
    {
      key: 'clipLevel',
      flag: '--clip',
      label: 'clipping level',
      description: 'limit I and Q, where full scale is 1',
      kind: 'number',
      min: 1e-30,
      max: Number.POSITIVE_INFINITY,
      isForFiles: true,
    },
  ],
  create({ clipLevel: level }) {
    if (level === undefined) return undefined;
    return new Distortion(() => (re, im, output) => {
      output[0] = Math.max(-level, Math.min(level, re));
      output[1] = Math.max(-level, Math.min(level, im));
    });
  },
};
