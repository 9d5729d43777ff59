import { countBits } from '@selora/dsp/internal';
import type { Lane } from '../lane.js';
import { sorted } from '../median.js';
import type { Track } from '../track/track.js';
import {
  PROFILE_CENTRE,
  PROFILE_POINTS,
  PROFILE_STEP,
  peakNear,
  type ToneProfile,
  toneProfile,
} from './tone-profile.js';

/** How many windows before the sighting are searched for the preamble's start. */
export const LOOK_BACK = 8;

/** Of the windows up to the sighting, so many count as evidence. */
const EARLY_WINDOWS = 4;

/** The least amplitude, in units of the noise, that counts as a tone. */
const MIN_TONE = 1.7;

/** The most that one window says for or against the tone. */
const MAX_EVIDENCE = 1.5;

/** A weak tone is there if it has this part of its level. */
const WEAK_BAR = 0.55;

/** A loud one needs far less, so that a fade, or an interferer that starts, does not end it. */
const LOUD_BAR = 0.15;
const LOUD_BAR_BASE = 2;

/** Of a preamble's last six up-chirps, a fade or an AGC that is settling leaves at least four. */
const PREAMBLE_WINDOWS = 6;
const MIN_PRESENT = 4;

const POINTS_PER_BIN = 1 / PROFILE_STEP;

/** How much of the difference each window adds to the running level. */
const LEVEL_STEP = 0.2;

/** The part of the summed profiles that is left after a window. */
const PROFILE_DECAY = 0.75;

/** The mean of the three highest, since a sighting needs the tone in at least that many windows. */
function levelOf(amplitudes: readonly number[]): number {
  const ordered = sorted(amplitudes);
  const last = amplitudes.length - 1;
  return (ordered[last] + ordered[last - 1] + ordered[last - 2]) / 3;
}

/** The up-chirps' tone: where it lies, how strong it is, and when it began. */
export class Tone {
  /** The amplitude while the preamble lasts. */
  level: number;
  /** The running evidence over the windows up to the sighting, which is window 0. */
  readonly earlyEvidence: number[] = [];
  readonly #sums = new Array<number>(PROFILE_POINTS).fill(0);
  /** The amplitudes of the first windows, not divided by their noise. */
  readonly #opening: number[] = [];
  #peak: number;
  /** A bit for each of the latest windows, the last lowest: whether the tone may have been in it. */
  #presence = 0;
  /** The tone's amplitude in the clearest of those windows. */
  readonly #height: number;
  /** Whether it has lasted as a preamble does. A frame's down-chirps, seen inverted, never do. */
  hasLasted = false;

  constructor(
    private readonly lane: Lane,
    private readonly track: Track,
    time: number,
  ) {
    const profiles: ToneProfile[] = [];
    for (let i = 0; i <= LOOK_BACK; i++) profiles.push(this.#read(time - LOOK_BACK + i));
    this.#peak = peakNear(this.#sums, PROFILE_CENTRE, PROFILE_CENTRE);
    const amplitudes: number[] = [];
    let clearest = 0;
    for (let i = 0; i <= LOOK_BACK; i++) {
      amplitudes.push(this.#amplitudeOf(profiles[i]));
      this.#opening.push(amplitudes[i] * Math.sqrt(profiles[i].meanPower));
      if (amplitudes[i] > amplitudes[clearest]) clearest = i;
    }
    this.level = levelOf(amplitudes);
    this.#height = this.#opening[clearest];
    for (let i = 0, total = 0; i <= LOOK_BACK; i++) {
      this.#note(amplitudes[i], this.#opening[i]);
      if (i <= LOOK_BACK - EARLY_WINDOWS) continue;
      total += this.evidenceOf(amplitudes[i]);
      this.earlyEvidence.push(total);
    }
  }

  get bin(): number {
    return (this.#peak - PROFILE_CENTRE) * PROFILE_STEP;
  }

  /** Reads the window at `time`, and returns the tone's amplitude in it. */
  follow(time: number): number {
    const profile = this.#read(time);
    const amplitude = this.#amplitudeOf(profile);
    this.#note(amplitude, amplitude * Math.sqrt(profile.meanPower));
    if (this.evidenceOf(amplitude) > 0) {
      this.#peak = peakNear(this.#sums, this.#peak, POINTS_PER_BIN / 2);
      this.level += LEVEL_STEP * (amplitude - this.level);
    }
    return amplitude;
  }

  evidenceOf(amplitude: number): number {
    const { level } = this;
    const bar = Math.max(MIN_TONE, Math.min(WEAK_BAR * level, LOUD_BAR_BASE + LOUD_BAR * level));
    return Math.max(-MAX_EVIDENCE, Math.min(MAX_EVIDENCE, amplitude - bar));
  }

  /** Once a clock error has moved the tone a whole bin, returns the chips to move the windows by. */
  recentre(): number {
    const moved = Math.trunc(this.bin);
    const sums = this.#sums;
    if (moved > 0) sums.copyWithin(0, moved * POINTS_PER_BIN);
    if (moved < 0) sums.copyWithin(-moved * POINTS_PER_BIN, 0);
    this.#peak -= moved * POINTS_PER_BIN;
    return moved;
  }

  /** The window from which the tone is, on the whole, above half its height. */
  firstWindow(): number {
    const opening = this.#opening;
    const bar = levelOf(opening) / 2;
    let best = LOOK_BACK;
    let bestSum = 0;
    let sum = 0;
    for (let i = LOOK_BACK - 1; i >= 0; i--) {
      sum += Math.min(bar, opening[i] - bar);
      if (!(sum > bestSum)) continue;
      best = i;
      bestSum = sum;
    }
    return best - LOOK_BACK;
  }

  /** Under a louder signal a tone does not stand out, but its bin is still as high. */
  #note(amplitude: number, height: number): void {
    const isPresent = this.evidenceOf(amplitude) > 0 || height > this.#height / 2;
    this.#presence = (2 * this.#presence + Number(isPresent)) % 2 ** PREAMBLE_WINDOWS;
    this.hasLasted ||= countBits(this.#presence) >= MIN_PRESENT;
  }

  #read(time: number): ToneProfile {
    this.lane.read(this.track, time, 'rough');
    const profile = toneProfile(this.lane.tools, false);
    for (let i = 0; i < PROFILE_POINTS; i++)
      this.#sums[i] = PROFILE_DECAY * this.#sums[i] + profile.power[i];
    return profile;
  }

  #amplitudeOf({ power }: ToneProfile): number {
    return Math.sqrt(power[peakNear(power, this.#peak, 2)]);
  }
}
