import { SEGMENTS, type SymbolTools } from '../lane.js';

/** A profile's points lie this far apart, in bins. */
export const PROFILE_STEP = 1 / 8;

/** The index of bin 0 in a profile, which reaches as far on each side. */
export const PROFILE_CENTRE = 20;

export const PROFILE_POINTS = 2 * PROFILE_CENTRE + 1;

/** The spectrum of one dechirped symbol close to bin 0. */
export interface ToneProfile {
  /** Over the mean power of all bins, so that noise alone gives 1. */
  readonly power: number[];
  readonly meanPower: number;
}

const TURNS = Float64Array.from(
  { length: PROFILE_POINTS * SEGMENTS },
  (_, i) =>
    ((Math.floor(i / SEGMENTS) - PROFILE_CENTRE) * PROFILE_STEP * (i % SEGMENTS)) / SEGMENTS,
);
const COSINES = TURNS.map((turns) => Math.cos(2 * Math.PI * turns));
const SINES = TURNS.map((turns) => Math.sin(2 * Math.PI * turns));

/** So near to bin 0, the sums of a few segments stand in for the samples, and no FFT is needed. */
export function toneProfile({ correlator, segments }: SymbolTools, down: boolean): ToneProfile {
  const meanPower = correlator.segmentsInto(down, segments);
  const { re, im } = segments;
  const scale = meanPower > 0 ? 1 / meanPower : 0;
  const power: number[] = [];
  for (let at = 0; at < TURNS.length; ) {
    let sumRe = 0;
    let sumIm = 0;
    for (let segment = 0; segment < SEGMENTS; segment++, at++) {
      sumRe += re[segment] * COSINES[at] + im[segment] * SINES[at];
      sumIm += im[segment] * COSINES[at] - re[segment] * SINES[at];
    }
    power.push(scale * (sumRe * sumRe + sumIm * sumIm));
  }
  return { power, meanPower };
}

/** The index of the largest value within `reach` of `centre`. */
export function peakNear(values: readonly number[], centre: number, reach: number): number {
  let best = centre;
  const end = Math.min(values.length - 1, centre + reach);
  for (let i = Math.max(0, centre - reach); i <= end; i++) if (values[i] > values[best]) best = i;
  return best;
}
