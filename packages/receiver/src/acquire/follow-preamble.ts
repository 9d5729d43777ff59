import type { Lane } from '../lane.js';
import type { Task } from '../task.js';
import { carrierTrack, NOMINAL_TRACK, type Track } from '../track/track.js';
import { wrap } from '../wrap.js';
import { measureDrift } from './drift.js';
import { Tone } from './tone.js';
import type { Sighting } from './watcher.js';

/** A guess at a frame's timing and carrier, good to about a chip and a bin. */
export interface Guess {
  /** Where the first down-chirp starts. */
  readonly downTime: number;
  /** Between the down-chirps. */
  readonly frequencyBins: number;
  readonly driftBins: number;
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

/** The tone must have gone for this long: the sync word, the down-chirps, and two to spare. */
const ABSENT_WINDOWS = 6;

/** A pair older than this is forgotten, since its preamble has left the history. */
const KEPT_WINDOWS = 8;

/** A window may hold down-chirps if the tone is under this amplitude, or this part of its level. */
const CLEAR_TONE = 3;
const STOPPED_PART = 0.6;

/** The least that the down-chirps' amplitudes, in units of the noise, add up to. */
const MIN_DOWN_PAIR = 4.2;

/** Rival pairs this close to the best are tried too. */
const RIVAL_MARGIN = 2;

/** Past this part of the bandwidth, a carrier offset's alias is tried too. */
const AMBIGUOUS_OFFSET = 0.2;

/** At most this many pairs are tried. */
const MAX_PAIRS = 3;

/** The scanner's sums take this many windows more to fade. */
const FADING_WINDOWS = 3;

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
  const driftBins = measureDrift(lane, time, sighting.driftBins);
  const track = carrierTrack(time + 0.5, 0, driftBins);
  const tone = new Tone(lane, track, time);
  let pairs: DownPair[] = [];
  let lastDown: Float32Array | undefined;
  let spare: Float32Array | undefined;
  /** For the latest windows, the evidence that the preamble lasted until each. */
  const evidence = [...tone.earlyEvidence];
  let peak = Math.max(...evidence);
  let peakWindow = 0;
  for (let window = 1; window <= peakWindow + ABSENT_WINDOWS; window++) {
    time++;
    if (!(yield* lane.waitFor(NOMINAL_TRACK, time))) break;
    const upBin = tone.bin;
    const amplitude = tone.follow(time);
    const total = evidence[evidence.length - 1] + tone.evidenceOf(amplitude);
    evidence.push(total);
    if (evidence.length > KEPT_WINDOWS) evidence.shift();
    if (total >= peak) {
      peak = total;
      peakWindow = window;
    }
    const hasStopped = amplitude < Math.max(CLEAR_TONE, STOPPED_PART * tone.level);
    const down = hasStopped && tone.hasLasted ? downSpectrum(lane, spare) : undefined;
    if (down && lastDown) {
      const { downBin, strength } = commonPeak(lastDown, down);
      // The preamble would have ended four windows ago.
      const score = strength + evidence[evidence.length - 5];
      pairs = pairs.filter((pair) => pair.window > window - KEPT_WINDOWS);
      if (strength >= MIN_DOWN_PAIR) {
        pairs.push({ window: window - 1, time: time - 1, upBin, downBin, score });
      }
    }
    spare = lastDown;
    lastDown = down;
    sighting.bin += driftBins;
    if (!hasStopped) {
      const moved = tone.recentre();
      time -= moved / chips;
      sighting.bin += moved;
    }
  }
  sighting.until = time + FADING_WINDOWS;
  pairs.sort((a, b) => b.score - a.score);
  return pairs.flatMap((pair, rank) => {
    if (rank >= MAX_PAIRS || !(pair.score >= pairs[0].score - RIVAL_MARGIN)) return [];
    const preambleLength = Math.max(MIN_PREAMBLE, pair.window - 2 - tone.firstWindow());
    return guessesOf(pair, track, chips, preambleLength);
  });
}

/** The down-chirp spectrum of the window last read: whole bins, half bins, and their mean. */
function downSpectrum(
  { chips, tools }: Lane,
  powers: Float32Array = new Float32Array(2 * chips + 1),
): Float32Array {
  const { spectrum, samples } = tools;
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
  let best = 0;
  let bestProduct = 0;
  for (let i = 0; i < count; i++) {
    const product = first[i] * second[i];
    if (!(product > bestProduct)) continue;
    best = i;
    bestProduct = product;
  }
  return {
    downBin: best < count / 2 ? best : best - count / 2 + 0.5,
    strength: Math.sqrt(first[best] / first[count]) + Math.sqrt(second[best] / second[count]),
  };
}

/** The two peaks give the carrier offset only modulo half the bandwidth. */
function guessesOf(pair: DownPair, track: Track, chips: number, preambleLength: number): Guess[] {
  const nearest = wrap((pair.upBin + pair.downBin) / 2, chips / 2);
  const alias = nearest - (Math.sign(nearest) * chips) / 2;
  const offsets = Math.abs(nearest) > AMBIGUOUS_OFFSET * chips ? [nearest, alias] : [nearest];
  return offsets.map((frequencyBins) => ({
    downTime: pair.time + (frequencyBins - pair.upBin) / chips,
    frequencyBins: frequencyBins + track.driftBins * (pair.time + 1 - track.time),
    driftBins: track.driftBins,
    preambleLength,
  }));
}
