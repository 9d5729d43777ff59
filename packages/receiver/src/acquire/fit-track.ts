import type { Lane } from '../lane.js';
import { NOMINAL_TRACK, type Track } from '../track/track.js';
import type { Guess } from './follow-preamble.js';
import { PROFILE_CENTRE, PROFILE_STEP, peakNear, toneProfile } from './tone-profile.js';

/** In symbols from the first down-chirp. Every preamble has at least these six up-chirps. */
export const UP_STARTS = [-8, -7, -6, -5, -4, -3];
export const SYNC_STARTS = [-2, -1];
export const DOWN_STARTS = [0, 1];

/** The fastest that the up-chirps' peak is looked for moving, from clock error and drift. */
const MAX_CLOCK_ERROR = 60e-6;

/** The guess may be this many bins off. */
const REACH = 1.75 / PROFILE_STEP;

/** The least that the down-chirps' powers, in units of the noise, add up to. */
const MIN_DOWN_POWER = 8;

/** Fits a line to the up-chirps' peaks and a point to the down-chirps', with no use of phase. */
export function fitTrack(lane: Lane, { downTime, frequencyBins }: Guess): Track | undefined {
  const rough = { ...NOMINAL_TRACK, time: downTime + 1, frequencyBins };
  const profileAt = (start: number, down: boolean): number[] => {
    lane.read(rough, downTime + start, true);
    return toneProfile(lane.tools, down).power;
  };
  const [firstDown, secondDown] = DOWN_STARTS.map((start) => profileAt(start, true));
  const downs = firstDown.map((power, i) => power + secondDown[i]);
  const downPoint = peakNear(downs, PROFILE_CENTRE, REACH);
  if (downs[downPoint] < MIN_DOWN_POWER) return undefined;
  const ups = UP_STARTS.map((start) => profileAt(start, false));
  const middle = (ups.length - 1) / 2;
  const steepest = Math.floor((4 * MAX_CLOCK_ERROR * lane.chips) / PROFILE_STEP) / 4;
  let best = { point: PROFILE_CENTRE, slope: 0, sum: 0 };
  for (let slope = -steepest; slope <= steepest; slope += 0.25) {
    for (let point = PROFILE_CENTRE - REACH; point <= PROFILE_CENTRE + REACH; point += 0.5) {
      let sum = 0;
      for (let i = 0; i < ups.length; i++) sum += between(ups[i], point + slope * (i - middle));
      if (sum > best.sum) best = { point, slope, sum };
    }
  }
  const elapsed = 0.5 - UP_STARTS[0] - middle;
  const upBin = (best.point + best.slope * elapsed - PROFILE_CENTRE) * PROFILE_STEP;
  const downBin = (downPoint - PROFILE_CENTRE) * PROFILE_STEP;
  return {
    ...rough,
    frequencyBins: frequencyBins + (upBin + downBin) / 2,
    delayChips: (downBin - upBin) / 2,
    slipChips: -best.slope * PROFILE_STEP,
  };
}

function between(values: readonly number[], position: number): number {
  const below = Math.floor(position);
  return values[below] + (position - below) * (values[below + 1] - values[below]);
}
