import type { Lane } from '../lane.js';
import { carrierTrack, type Track } from '../track/track.js';
import { maxDriftBins } from './drift.js';
import type { Guess } from './follow-preamble.js';
import { fitLine, PROFILE_CENTRE, PROFILE_STEP, peakNear, toneProfile } from './tone-profile.js';

/** In symbols from the first down-chirp. Every preamble has at least these six up-chirps. */
export const UP_STARTS = [-8, -7, -6, -5, -4, -3];
export const SYNC_STARTS = [-2, -1];
export const DOWN_STARTS = [0, 1];
export const DATA_START = 2.25;

/** The largest clock error that is looked for. */
const MAX_CLOCK_ERROR = 60e-6;

/** The drift, in bins a symbol, that a guess may have missed. */
const UNSEEN_DRIFT_BINS = 0.2;

/** The guess may be this many bins off. */
const REACH = 1.75 / PROFILE_STEP;

/** The least that the down-chirps' powers, in units of the noise, add up to. */
const MIN_DOWN_POWER = 8;

/** Fits a line to the up-chirps' peaks and a point to the down-chirps', with no use of phase. */
export function fitTrack(lane: Lane, guess: Guess): Track | undefined {
  const { downTime, frequencyBins, driftBins } = guess;
  const rough = carrierTrack(downTime + 1, frequencyBins, driftBins);
  const profileAt = (start: number, down: boolean): number[] => {
    lane.read(rough, downTime + start, 'rough');
    return toneProfile(lane.tools, down).power;
  };
  const downs = profileAt(DOWN_STARTS[0], true);
  const secondDown = profileAt(DOWN_STARTS[1], true);
  for (let i = 0; i < downs.length; i++) downs[i] += secondDown[i];
  const downPoint = peakNear(downs, PROFILE_CENTRE, REACH);
  if (downs[downPoint] < MIN_DOWN_POWER) return undefined;
  const ups = Array.from(UP_STARTS, (start) => profileAt(start, false));
  const clockSlope = MAX_CLOCK_ERROR * lane.chips;
  // Where a clock error is the larger, the tracker finds any drift, and more slopes only add noise.
  const unseenDrift = Math.min(maxDriftBins(lane), UNSEEN_DRIFT_BINS);
  const steepest = clockSlope + (maxDriftBins(lane) > clockSlope ? unseenDrift : 0);
  const line = fitLine(ups, REACH, steepest);
  const upBin = line.bin + line.slopeBins * (0.5 - UP_STARTS[0] - (ups.length - 1) / 2);
  const downBin = (downPoint - PROFILE_CENTRE) * PROFILE_STEP;
  // Up-chirps do not tell a drift from a clock error. The tracker will, on the data.
  const slope = driftBins + line.slopeBins;
  const isDrift = Math.abs(slope) > clockSlope;
  return {
    time: rough.time,
    phaseTurns: 0,
    frequencyBins: frequencyBins + (upBin + downBin) / 2,
    driftBins: isDrift ? slope : 0,
    delayChips: (downBin - upBin) / 2,
    slipChips: isDrift ? 0 : -slope,
  };
}
