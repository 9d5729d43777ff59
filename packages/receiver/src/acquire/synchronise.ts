import { readSyncWord } from '@selora/modem';
import type { Lane } from '../lane.js';
import { median } from '../median.js';
import { binNoiseOf, type Measurement, measureChirp, powerOf } from '../track/measurement.js';
import type { Track } from '../track/track.js';
import { Tracker } from '../track/tracker.js';
import { DOWN_STARTS, fitTrack, SYNC_STARTS, UP_STARTS } from './fit-track.js';
import type { Guess } from './follow-preamble.js';

/** A frame whose preamble, sync word and down-chirps have all been seen. */
export interface Lock extends Guess {
  readonly lane: Lane;
  readonly tracker: Tracker;
  readonly syncShifts: readonly [number, number];
  /** Of one chip. */
  readonly amplitude: number;
  /** Of one chip. */
  readonly noisePower: number;
  /** Of rival locks on one preamble, the likeliest has the most. */
  readonly merit: number;
  /** Whether these chirps alone prove that there is a frame. */
  readonly certain: boolean;
}

/** One of the ten known chirps, as the fitted track shows it. */
interface Pilot {
  readonly used: Track;
  readonly measurement: Measurement;
  readonly amplitude: number;
  readonly noise: number;
  /** The chirp's power over its window's. */
  readonly score: number;
}

/** Far below what can be decoded. */
const MIN_SYMBOL_SNR = 2.5;

/** What the best guess in pure noise seldom reaches. */
function minScore(sf: number): number {
  return 40 + 1.4 * sf;
}

/** Refines a guess on the known chirps, and returns a lock if they are all really there. */
export function synchronise(lane: Lane, guess: Guess): Lock | undefined {
  const { chips, tools } = lane;
  const track = fitTrack(lane, guess);
  if (!track) return undefined;
  const read = (start: number): Track => lane.read(track, guess.downTime + start);
  const levels = { signal: 0, noise: 0 };
  const ups = UP_STARTS.map((start) => {
    const pilot = measurePilot(lane, read(start), 0, false);
    const { signal, noise } = measureLevels(lane);
    levels.signal += signal / UP_STARTS.length;
    levels.noise += noise / UP_STARTS.length;
    return pilot;
  });
  // What a loud frame splashes outside its band repeats with its chirps, but is no steady tone.
  if (!(levels.signal * chips > MIN_SYMBOL_SNR * levels.noise)) return undefined;
  const syncShifts: [number, number] = [0, 0];
  const syncs = SYNC_STARTS.map((start, i) => {
    const used = read(start);
    syncShifts[i] = findSyncShift(lane);
    return measurePilot(lane, used, syncShifts[i], false);
  });
  let strays = 0;
  const downs = DOWN_STARTS.map((start) => {
    const used = read(start);
    strays += measurePilot(lane, used, findSyncShift(lane), false).score;
    return measurePilot(lane, used, 0, true);
  });
  const pilots = [...ups, ...syncs, ...downs];
  const score = scoreOf(pilots);
  if (score < minScore(tools.sf) || !areAlike(ups, [...syncs, ...downs])) return undefined;
  const tracker = new Tracker(track, chips, lane.band.settings.bandwidthHz);
  for (const { used, measurement } of pilots) tracker.observe(used, measurement);
  const amplitude = Math.sqrt(levels.signal);
  // A guess one symbol early fits nearly as well, but has a sync chirp among its down-chirps.
  const merit = score - strays;
  const heights = pilots.map((pilot) => pilot.amplitude);
  const certain =
    score > 1.8 * minScore(tools.sf) && Math.min(...heights) > Math.max(...heights) / 4;
  return {
    ...guess,
    lane,
    tracker,
    syncShifts,
    amplitude,
    noisePower: levels.noise,
    merit,
    certain,
  };
}

/** No chirp counts for much more than is typical, as one of another frame's data chirps would. */
function scoreOf(pilots: readonly Pilot[]): number {
  const cap = 2 * median(pilots.map(({ score }) => score));
  return pilots.reduce((sum, { score }) => sum + Math.min(score, cap), 0);
}

function measurePilot({ chips, tools }: Lane, used: Track, shift: number, down: boolean): Pilot {
  const sums = tools.correlator.correlate(shift, down);
  const noise = binNoiseOf(sums, chips);
  const power = powerOf(sums.plain);
  const measurement = measureChirp(sums, noise, { shiftFraction: shift / chips, down });
  return { used, measurement, amplitude: Math.sqrt(power), noise, score: power / sums.energy || 0 };
}

/** The powers in the middle half of an up-chirp, which the filters leave undistorted. */
function measureLevels({ chips, tools }: Lane): { signal: number; noise: number } {
  const length = chips / 2;
  const sums = tools.correlator.correlate(0, false, chips / 4, chips / 4 + length);
  // A tone and its slope in time, whose square has a mean of 1/48 here, explain the signal.
  const explained = (powerOf(sums.plain) + 48 * powerOf(sums.byTime)) / length;
  const noise = Math.max(sums.energy - explained, 1e-6 * sums.energy) / (length - 2);
  return { signal: (explained - 2 * noise) / length, noise };
}

/** The strongest shift that a sync word can have, unless another is far stronger. */
function findSyncShift({ chips, tools }: Lane): number {
  const { spectrum, samples, sf } = tools;
  spectrum.transform(samples, 0, 'up');
  const { power, meanPower } = spectrum;
  let best = 0;
  for (let shift = -64; shift < 128; shift += 8) {
    if (power[shift & (chips - 1)] > power[best]) best = shift & (chips - 1);
  }
  // A sync chirp between two nibbles is no reason to lose the frame.
  const peak = spectrum.peaks.argmax();
  const standsOut = power[peak] > 4 * power[best] + 15 * meanPower;
  return standsOut && peak % 4 === 0 && readSyncWord(sf, peak, 0) !== undefined ? peak : best;
}

/**
 * Whether the chirps are of one strength, give or take noise and fading. A frame of another SF and
 * bandwidth with the same slope can give a steady tone, but it fills only some of these windows.
 */
function areAlike(ups: readonly Pilot[], others: readonly Pilot[]): boolean {
  const typical = median(ups.map(({ amplitude }) => amplitude));
  const fits = ({ amplitude, noise }: Pilot): boolean =>
    amplitude > 0.5 * typical - 1.3 * Math.sqrt(noise) &&
    amplitude < 2 * typical + 2 * Math.sqrt(noise);
  // An AGC that is still settling may spoil the first up-chirps.
  return ups.filter(fits).length >= ups.length - 2 && others.every(fits);
}
