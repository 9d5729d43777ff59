import type { SymbolTools } from '../lane.js';

/** A profile's points lie this far apart, in bins. */
export const PROFILE_STEP = 1 / 8;

/** The index of bin 0 in a profile, which reaches as far on each side. */
export const PROFILE_CENTRE = 20;

export const PROFILE_POINTS = 2 * PROFILE_CENTRE + 1;

/** The spectrum of one dechirped symbol close to bin 0. */
export interface ToneProfile {
  /** Over the mean power of all bins, so that noise alone gives 1. */
  readonly power: Float32Array;
  readonly meanPower: number;
}

const SEGMENTS = 8;

const TURNS = Float64Array.from(
  { length: PROFILE_POINTS * SEGMENTS },
  (_, i) =>
    ((Math.floor(i / SEGMENTS) - PROFILE_CENTRE) * PROFILE_STEP * (i % SEGMENTS)) / SEGMENTS,
);
const COSINES = TURNS.map((turns) => Math.cos(2 * Math.PI * turns));
const SINES = TURNS.map((turns) => Math.sin(2 * Math.PI * turns));

/** So near to bin 0, the sums of a few segments stand in for the samples, and no FFT is needed. */
export function toneProfile({ sf, correlator, samples }: SymbolTools, down: boolean): ToneProfile {
  const length = 2 ** sf / SEGMENTS;
  const re: number[] = [];
  const im: number[] = [];
  let meanPower = 0;
  for (let start = 0; start < 2 ** sf; start += length) {
    const { plain, energy } = correlator.correlate(samples, 0, down, start, start + length);
    re.push(plain.re);
    im.push(plain.im);
    meanPower += energy;
  }
  const power = new Float32Array(PROFILE_POINTS);
  for (let point = 0, at = 0; point < PROFILE_POINTS && meanPower > 0; point++) {
    let sumRe = 0;
    let sumIm = 0;
    for (let segment = 0; segment < SEGMENTS; segment++, at++) {
      sumRe += re[segment] * COSINES[at] + im[segment] * SINES[at];
      sumIm += im[segment] * COSINES[at] - re[segment] * SINES[at];
    }
    power[point] = (sumRe * sumRe + sumIm * sumIm) / meanPower;
  }
  return { power, meanPower };
}

/** The index of the largest value within `reach` of `centre`. */
export function peakNear(values: Float32Array, centre: number, reach: number): number {
  let best = centre;
  const end = Math.min(values.length - 1, centre + reach);
  for (let i = Math.max(0, centre - reach); i <= end; i++) if (values[i] > values[best]) best = i;
  return best;
}
