import type { Lane, Task } from '../lane.js';
import { NOMINAL_TRACK } from '../track/track.js';
import { type Sighting, wrap } from './scanner.js';
import {
  PROFILE_CENTRE,
  PROFILE_POINTS,
  PROFILE_STEP,
  peakNear,
  type ToneProfile,
  toneProfile,
} from './tone-profile.js';

/** A guess at a frame's timing and carrier, good to about a chip and a bin. */
export interface Guess {
  /** Where the first down-chirp starts. */
  readonly downTime: number;
  readonly frequencyBins: number;
  /** How many up-chirps came before the sync word. */
  readonly preambleLength: number;
}

/** A pair of windows that may hold the down-chirps. */
interface DownPair {
  readonly window: number;
  readonly time: number;
  readonly upBin: number;
  readonly downBin: number;
  readonly score: number;
}

/** No radio sends fewer up-chirps. */
const MIN_PREAMBLE = 6;

/** How many windows before the sighting are searched for the preamble's start. */
const LOOK_BACK = 8;

/** The tone must have gone for this long: the sync word, the down-chirps, and two to spare. */
const ABSENT_WINDOWS = 6;

/** Amplitudes from here on are in units of the noise. The least that counts as a tone. */
const MIN_TONE = 1.7;

/** The most that one window says for or against the tone. */
const MAX_EVIDENCE = 1.5;

/** The least that the two down-chirps add up to. */
const MIN_DOWN_PAIR = 4.2;

/** Rival pairs this close to the best are tried too. */
const RIVAL_MARGIN = 2;

/** Past this part of the bandwidth, a carrier offset's alias is tried too. */
const AMBIGUOUS_OFFSET = 0.2;

const POINTS_PER_BIN = 1 / PROFILE_STEP;

/**
 * Follows a tone through a preamble of any length, in windows that put it in bin 0, and finds the
 * down-chirps after it. A carrier offset f and a delay d put the up-chirps at f - d and the
 * down-chirps at f + d, which gives both. Returns the likeliest few answers.
 */
export function* followPreamble(sighting: Sighting): Task<Guess[]> {
  const { lane } = sighting;
  const { chips } = lane;
  let { time } = sighting;
  yield* lane.waitFor(NOMINAL_TRACK, time);
  const tone = new Tone(lane, time);
  let pairs: DownPair[] = [];
  let lastDown: Float32Array | undefined;
  /** For the latest windows, the evidence that the preamble lasted until each. */
  const evidence = [...tone.earlyEvidence];
  let [peak, peakWindow] = [Math.max(...evidence), 0];
  for (let window = 1; window <= peakWindow + ABSENT_WINDOWS; window++) {
    time++;
    if (!(yield* lane.waitFor(NOMINAL_TRACK, time))) break;
    const upBin = tone.bin;
    const amplitude = tone.follow(time);
    const total = evidence[evidence.length - 1] + tone.evidenceOf(amplitude);
    evidence.push(total);
    if (evidence.length > LOOK_BACK) evidence.shift();
    if (total >= peak) [peak, peakWindow] = [total, window];
    const down = amplitude < Math.max(3, 0.6 * tone.level) ? downSpectrum(lane) : undefined;
    if (down && lastDown) {
      const { downBin, strength } = commonPeak(lastDown, down);
      const score = strength + evidence[evidence.length - 5];
      pairs = pairs.filter((pair) => pair.window > window - LOOK_BACK);
      if (strength >= MIN_DOWN_PAIR) {
        pairs.push({ window: window - 1, time: time - 1, upBin, downBin, score });
      }
    }
    lastDown = down;
    if (!down) {
      const moved = tone.recentre();
      time -= moved / chips;
      sighting.bin += moved;
    }
  }
  // The scanner's sums take a little longer to fade.
  sighting.until = time + 3;
  pairs.sort((a, b) => b.score - a.score);
  return pairs
    .slice(0, 3)
    .filter(({ score }) => score >= pairs[0].score - RIVAL_MARGIN)
    .flatMap((pair) =>
      guessesOf(pair, chips, Math.max(MIN_PREAMBLE, pair.window - 2 - tone.firstWindow())),
    );
}

/** The up-chirps' tone: where it lies, how strong it is, and when it began. */
class Tone {
  /** The amplitude while the preamble lasts. */
  level: number;
  /** The running evidence over the windows up to the sighting, which is window 0. */
  readonly earlyEvidence: number[] = [];
  readonly #sums = new Array<number>(PROFILE_POINTS).fill(0);
  /** The amplitudes of the first windows, not divided by their noise. */
  readonly #opening: number[];
  #peak: number;

  constructor(
    private readonly lane: Lane,
    time: number,
  ) {
    const profiles = Array.from({ length: LOOK_BACK + 1 }, (_, i) =>
      this.#read(time - LOOK_BACK + i),
    );
    this.#peak = peakNear(this.#sums, PROFILE_CENTRE, PROFILE_CENTRE);
    const amplitudes = profiles.map((profile) => this.#amplitudeOf(profile));
    const [first, second, third] = amplitudes.toSorted((a, b) => b - a);
    this.level = (first + second + third) / 3;
    this.#opening = amplitudes.map((amplitude, i) => amplitude * Math.sqrt(profiles[i].meanPower));
    let total = 0;
    for (const amplitude of amplitudes.slice(-4)) {
      total += this.evidenceOf(amplitude);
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
    if (this.evidenceOf(amplitude) > 0) {
      this.#peak = peakNear(this.#sums, this.#peak, POINTS_PER_BIN / 2);
      this.level += 0.2 * (amplitude - this.level);
    }
    return amplitude;
  }

  evidenceOf(amplitude: number): number {
    // The bar is kept low, so that an interferer which starts now does not end the preamble.
    const bar = Math.max(MIN_TONE, Math.min(0.55 * this.level, 2 + 0.15 * this.level));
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
    const [first, second, third] = opening.toSorted((a, b) => b - a);
    const bar = (first + second + third) / 6;
    let [best, bestSum, sum] = [LOOK_BACK, 0, 0];
    for (let i = LOOK_BACK - 1; i >= 0; i--) {
      sum += Math.min(bar, opening[i] - bar);
      if (sum > bestSum) [best, bestSum] = [i, sum];
    }
    return best - LOOK_BACK;
  }

  #read(time: number): ToneProfile {
    this.lane.read(NOMINAL_TRACK, time, true);
    const profile = toneProfile(this.lane.tools, false);
    for (let i = 0; i < PROFILE_POINTS; i++)
      this.#sums[i] = 0.75 * this.#sums[i] + profile.power[i];
    return profile;
  }

  #amplitudeOf({ power }: ToneProfile): number {
    return Math.sqrt(power[peakNear(power, this.#peak, 2)]);
  }
}

/** The down-chirp spectrum of the window last read, over its mean: whole bins, then half bins. */
function downSpectrum({ chips, tools }: Lane): Float32Array {
  const { spectrum, samples } = tools;
  const powers = new Float32Array(2 * chips + 1);
  spectrum.transform(samples, 0, 'down');
  powers.set(spectrum.power);
  spectrum.transform(samples, 0, 'down-between');
  powers.set(spectrum.power, chips);
  powers[2 * chips] = spectrum.meanPower;
  return powers;
}

function commonPeak(
  first: Float32Array,
  second: Float32Array,
): { downBin: number; strength: number } {
  const count = first.length - 1;
  let [best, bestProduct] = [0, 0];
  for (let i = 0; i < count; i++) {
    const product = first[i] * second[i];
    if (product > bestProduct) [best, bestProduct] = [i, product];
  }
  return {
    downBin: best < count / 2 ? best : best - count / 2 + 0.5,
    strength: Math.sqrt(first[best] / first[count]) + Math.sqrt(second[best] / second[count]),
  };
}

/** The two peaks give the carrier offset only modulo half the bandwidth. */
function guessesOf(pair: DownPair, chips: number, preambleLength: number): Guess[] {
  const nearest = wrap((pair.upBin + pair.downBin) / 2, chips / 2);
  const alias = nearest - (Math.sign(nearest) * chips) / 2;
  const offsets = Math.abs(nearest) > AMBIGUOUS_OFFSET * chips ? [nearest, alias] : [nearest];
  return offsets.map((frequencyBins) => ({
    downTime: pair.time + (frequencyBins - pair.upBin) / chips,
    frequencyBins,
    preambleLength,
  }));
}
