import type { ChirpSums } from '@selora/dsp/internal';
import { readSyncWord } from '@selora/modem';
import type { Lane } from '../lane.js';
import type { Echoes } from '../track/echoes.js';
import {
  binNoiseOf,
  type Measurement,
  measureChirp,
  powerOf,
  ROUNDING_SHARE,
} from '../track/measurement.js';
import type { Track } from '../track/track.js';
import { DOWN_STARTS, SYNC_STARTS, UP_STARTS } from './fit-track.js';

/** One of the ten known chirps, as a track shows it. */
export interface Pilot {
  readonly used: Track;
  readonly measurement: Measurement;
  /** Of its bin. */
  readonly amplitude: number;
  /** The power of one bin that the chirp does not explain. */
  readonly noise: number;
  /** The chirp's power over its window's. */
  readonly score: number;
  /** Over the middle half of the window, which the filters leave undistorted. */
  readonly middle: ChirpSums;
}

/** The known chirps of a frame: six up, the sync word and two down. */
export interface Pilots {
  readonly ups: readonly Pilot[];
  /** In order, the up-chirps first. */
  readonly all: readonly Pilot[];
  readonly syncShifts: readonly [number, number];
  /** Of one chip, on the up-chirps. */
  readonly signalPower: number;
  readonly noisePower: number;
  /** Of the bin half the band away, summed over the up-chirps. */
  readonly twinPower: number;
  /** The score of up-chirps in the down-chirps' windows. */
  readonly strayScore: number;
}

/** Far below what can be decoded. */
const MIN_SYMBOL_SNR = 2.5;

/** A sync word's nibble is sent as eight times itself, signed or not. */
const SYNC_SHIFTS = Array.from({ length: 24 }, (_, i) => 8 * (i - 8));

/** Another shift wins if it has this many times the best one's power, and this much over the mean. */
const STRAY_SYNC_RATIO = 4;
const STRAY_SYNC_MARGIN = 15;

/**
 * Reads the known chirps, or gives up if the up-chirps are no steady tone.
 * @param echoes Those that are learnt from the up-chirps, or else those that are combined first.
 */
export function readPilots(
  lane: Lane,
  track: Track,
  downTime: number,
  echoes: { readonly learn?: Echoes; readonly combine?: Echoes },
): Pilots | undefined {
  const read = (start: number): Track => {
    const used = lane.read(track, downTime + start);
    echoes.combine?.combine();
    return used;
  };
  const { spectrum, samples } = lane.tools;
  let signalPower = 0;
  let noisePower = 0;
  let twinPower = 0;
  const ups = Array.from(UP_STARTS, (start) => {
    const pilot = measurePilot(lane, read(start), 0, false);
    const { signal, noise } = levelsOf(pilot.middle, lane.chips / 2);
    signalPower += signal / UP_STARTS.length;
    noisePower += noise / UP_STARTS.length;
    spectrum.transform(samples, 0, 'up');
    echoes.learn?.learn(spectrum.bins, 0, pilot.noise);
    twinPower += spectrum.power[lane.chips / 2];
    return pilot;
  });
  // What a loud frame splashes outside its band repeats with its chirps, but is no steady tone.
  if (!(signalPower * lane.chips > MIN_SYMBOL_SNR * noisePower)) return undefined;
  const syncShifts: [number, number] = [0, 0];
  const syncs = Array.from(SYNC_STARTS, (start, i) => {
    const used = read(start);
    syncShifts[i] = findSyncShift(lane);
    return measurePilot(lane, used, syncShifts[i], false);
  });
  let strayScore = 0;
  const downs = Array.from(DOWN_STARTS, (start) => {
    const used = read(start);
    strayScore += scoreOf(lane.tools.correlator.correlate(findSyncShift(lane), false));
    return measurePilot(lane, used, 0, true);
  });
  const all = ups.concat(syncs, downs);
  return { ups, all, syncShifts, signalPower, noisePower, twinPower, strayScore };
}

/** A chirp's power over that of the chips that were summed. */
export function scoreOf({ plain, energy }: ChirpSums): number {
  return powerOf(plain) / energy || 0;
}

function measurePilot({ chips, tools }: Lane, used: Track, shift: number, down: boolean): Pilot {
  const middle = tools.correlator.correlate(shift, down, chips / 4, (3 * chips) / 4);
  const sums = tools.correlator.correlate(shift, down);
  const noise = binNoiseOf(sums, chips);
  return {
    used,
    measurement: measureChirp(sums, noise, { shiftFraction: shift / chips, down }),
    amplitude: Math.sqrt(powerOf(sums.plain)),
    noise,
    score: scoreOf(sums),
    middle,
  };
}

/** The powers in the middle half of an up-chirp, which is `length` chips long. */
function levelsOf(sums: ChirpSums, length: number): { signal: number; noise: number } {
  // A tone and its slope in time, whose square has a mean of 1/48 here, explain the signal.
  const explained = (powerOf(sums.plain) + 48 * powerOf(sums.byTime)) / length;
  const noise = Math.max(sums.energy - explained, ROUNDING_SHARE * sums.energy) / (length - 2);
  return { signal: (explained - 2 * noise) / length, noise };
}

/** The strongest shift that a sync word can have, unless another is far stronger. */
function findSyncShift({ chips, tools }: Lane): number {
  const { spectrum, samples, sf } = tools;
  spectrum.transform(samples, 0, 'up');
  const { power, meanPower } = spectrum;
  let best = 0;
  for (const shift of SYNC_SHIFTS) {
    if (power[shift & (chips - 1)] > power[best]) best = shift & (chips - 1);
  }
  // A sync chirp between two nibbles is no reason to lose the frame.
  const peak = spectrum.peaks.argmax();
  const standsOut = power[peak] > STRAY_SYNC_RATIO * power[best] + STRAY_SYNC_MARGIN * meanPower;
  return standsOut && peak % 4 === 0 && readSyncWord(sf, peak, 0) !== undefined ? peak : best;
}
