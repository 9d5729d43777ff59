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

const PAIRS = SEGMENTS / 2;

/** For each offset from 0 up, the angle at each segment of the symbol's later half. */
const ANGLES = Float64Array.from({ length: (PROFILE_CENTRE + 1) * PAIRS }, (_, i) => {
  const bins = Math.floor(i / PAIRS) * PROFILE_STEP;
  return (2 * Math.PI * bins * ((i % PAIRS) + 0.5)) / SEGMENTS;
});
const COSINES = ANGLES.map(Math.cos);
const SINES = ANGLES.map(Math.sin);

/**
 * So near to bin 0, the sums of a few segments stand in for the samples, and no FFT is needed. With
 * time counted from the middle, mirrored segments share their products, and so do mirrored offsets.
 */
export function toneProfile({ correlator, segments }: SymbolTools, down: boolean): ToneProfile {
  const meanPower = correlator.segmentsInto(down, segments);
  const { re, im } = segments;
  const scale = meanPower > 0 ? 1 / meanPower : 0;
  const power = new Array<number>(PROFILE_POINTS);
  for (let offset = 0, at = 0; offset <= PROFILE_CENTRE; offset++) {
    let evenRe = 0;
    let evenIm = 0;
    let oddRe = 0;
    let oddIm = 0;
    for (let late = PAIRS, early = PAIRS - 1; early >= 0; late++, early--, at++) {
      evenRe += (re[late] + re[early]) * COSINES[at];
      evenIm += (im[late] + im[early]) * COSINES[at];
      oddRe += (im[late] - im[early]) * SINES[at];
      oddIm += (re[early] - re[late]) * SINES[at];
    }
    power[PROFILE_CENTRE + offset] = scale * ((evenRe + oddRe) ** 2 + (evenIm + oddIm) ** 2);
    power[PROFILE_CENTRE - offset] = scale * ((evenRe - oddRe) ** 2 + (evenIm - oddIm) ** 2);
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

/** The path of a tone through profiles of successive symbols. */
export interface Line {
  /** In the middle of the profiles. */
  readonly bin: number;
  /** In a symbol. */
  readonly slopeBins: number;
  /** The sum of the powers along it. */
  readonly power: number;
}

/** The steps, in points, by which a line's place and its slope are searched. */
const PLACE_STEP = 0.5;
const SLOPE_STEP = 0.25;

/** The line with the most power that passes within `reach` points of the middle profile's centre. */
export function fitLine(profiles: readonly number[][], reach: number, maxSlopeBins: number): Line {
  const middle = (profiles.length - 1) / 2;
  const steepest = SLOPE_STEP * Math.floor(maxSlopeBins / PROFILE_STEP / SLOPE_STEP);
  let best = { bin: 0, slopeBins: 0, power: 0 };
  for (let slope = -steepest; slope <= steepest; slope += SLOPE_STEP) {
    for (let point = -reach; point <= reach; point += PLACE_STEP) {
      let power = 0;
      for (let i = 0; i < profiles.length; i++) {
        power += between(profiles[i], PROFILE_CENTRE + point + slope * (i - middle));
      }
      if (power > best.power) {
        best = { bin: point * PROFILE_STEP, slopeBins: slope * PROFILE_STEP, power };
      }
    }
  }
  return best;
}

/** A profile between its points, and 0 beyond them. */
function between(values: readonly number[], position: number): number {
  const below = Math.floor(position);
  if (below < 0 || below + 1 >= values.length) return 0;
  return values[below] + (position - below) * (values[below + 1] - values[below]);
}
