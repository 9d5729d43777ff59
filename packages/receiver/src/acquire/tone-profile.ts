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

/** For each two mirrored segments, their sum and their difference turned by a right angle. */
const pairs = new Float64Array(4 * PAIRS);

/**
 * So near to bin 0, the sums of a few segments stand in for the samples, and no FFT is needed. With
 * time counted from the middle, mirrored segments share their products, and so do mirrored offsets.
 */
export function toneProfile({ correlator, segments }: SymbolTools, down: boolean): ToneProfile {
  const meanPower = correlator.segmentsInto(down, segments);
  const { re, im } = segments;
  const scale = meanPower > 0 ? 1 / meanPower : 0;
  for (let pair = 0, late = PAIRS, early = PAIRS - 1; early >= 0; pair += 4, late++, early--) {
    pairs[pair] = re[late] + re[early];
    pairs[pair + 1] = im[late] + im[early];
    pairs[pair + 2] = im[late] - im[early];
    pairs[pair + 3] = re[early] - re[late];
  }
  const power = new Array<number>(PROFILE_POINTS);
  for (let offset = 0, at = 0; offset <= PROFILE_CENTRE; offset++) {
    let evenRe = 0;
    let evenIm = 0;
    let oddRe = 0;
    let oddIm = 0;
    for (let pair = 0; pair < 4 * PAIRS; pair += 4, at++) {
      evenRe += pairs[pair] * COSINES[at];
      evenIm += pairs[pair + 1] * COSINES[at];
      oddRe += pairs[pair + 2] * SINES[at];
      oddIm += pairs[pair + 3] * SINES[at];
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

/**
 * The line with the most power that passes within `reach` points of the middle profile's centre. A
 * peak is sixteen points wide, so every other step is enough to find it, and then its neighbours.
 */
export function fitLine(profiles: readonly number[][], reach: number, maxSlopeBins: number): Line {
  const places = Math.round(reach / PLACE_STEP);
  const slopes = Math.floor(maxSlopeBins / PROFILE_STEP / SLOPE_STEP);
  let best = { place: 0, slope: 0, power: 0 };
  const consider = (place: number, slope: number): void => {
    if (Math.abs(place) > places || Math.abs(slope) > slopes) return;
    const power = powerAlong(profiles, place * PLACE_STEP, slope * SLOPE_STEP);
    if (power > best.power) best = { place, slope, power };
  };
  for (let slope = (slopes % 2) - slopes; slope <= slopes; slope += 2) {
    for (let place = -places; place <= places; place += 2) consider(place, slope);
  }
  const { place, slope } = best;
  for (let i = 0; i < 9; i++) consider(place + (i % 3) - 1, slope + Math.floor(i / 3) - 1);
  return {
    bin: best.place * PLACE_STEP * PROFILE_STEP,
    slopeBins: best.slope * SLOPE_STEP * PROFILE_STEP,
    power: best.power,
  };
}

/** The sum along the line that has this slope, and lies `point` from the middle profile's centre. */
function powerAlong(profiles: readonly number[][], point: number, slope: number): number {
  const middle = (profiles.length - 1) / 2;
  let power = 0;
  for (let i = 0; i < profiles.length; i++) {
    power += between(profiles[i], PROFILE_CENTRE + point + slope * (i - middle));
  }
  return power;
}

/** A profile between its points, and 0 beyond them. */
function between(values: readonly number[], position: number): number {
  const below = Math.floor(position);
  if (below < 0 || below + 1 >= values.length) return 0;
  return values[below] + (position - below) * (values[below + 1] - values[below]);
}
