import type { ComplexBuffer } from '@selora/dsp';
import { DATA_START } from '../acquire/fit-track.js';
import type { Lock } from '../acquire/synchronise.js';
import type { Track } from '../track/track.js';
import { hasRise, LEFT_OVER } from './rise.js';

/** One chirp in this many is probed. The shortest frame has 20. */
const SPACING = 12;

/** How many windows before the preamble give the noise floor. */
const FLOOR_WINDOWS = 3;

/** The chip filter distorts a chirp over this part of it on each side of its fold... */
const FOLD_GUARD = 1 / 12;

/** ...and over this many chips at each end. */
const END_GUARD_CHIPS = 3;

/** Errors of timing and carrier, and echoes, spread a chirp over this many bins on each side. */
const SKIRT_BINS = 3;

/** A bin of noise passes ln M times its mean power by this much once in some thousands of windows. */
const PEAK_MARGIN = 9;

/** About this part of a window is left between the guards. */
const KEPT_PART = 0.75;

/** What is left of the frame's own chirp spreads over at least this many bins. */
const LEFT_OVER_BINS = 8;

/**
 * Listening again costs more than the first time did, so it is done only on a sign of another
 * frame. A few of a frame's chirps are each taken off their window. What remains may have a peak,
 * as a frame of the same SF would give, or be louder than the noise before the frame.
 */
export class Probe {
  /** What remained in each window probed, as the power of a chip. */
  readonly #levels: { readonly time: number; readonly level: number }[] = [];
  #floor: number | undefined;
  /** Where the first window with a peak starts. */
  #peakTime = Number.POSITIVE_INFINITY;
  /** Where the next chirp to probe starts. */
  #time: number;

  constructor(private readonly lock: Lock) {
    this.#time = lock.downTime + DATA_START;
    // A frame below the noise hides none of another SF.
    if (lock.amplitude ** 2 > 2 * lock.noisePower) this.#floor = this.#measureFloor();
    this.#probe(lock.tracker.track, lock.downTime - 3);
  }

  /** Probes the chirps that are due, up to the last that the track has met. */
  advance(track: Track): void {
    for (; this.#time + SPACING / 2 < track.time; this.#time += SPACING) {
      this.#probe(track, this.#time + SPACING / 2);
    }
  }

  finish(track: Track): void {
    this.advance(track);
    const last = track.time - 0.5 - track.delayChips / this.lock.lane.chips;
    this.#probe(track, this.#time + Math.round(last - this.#time));
  }

  /** @param until Windows from this time on are not heeded. */
  hasSigns(until: number): boolean {
    if (this.#peakTime < until) return true;
    if (this.#floor === undefined) return false;
    const { lane, amplitude } = this.lock;
    const floors = new Array<number>(FLOOR_WINDOWS).fill(this.#floor);
    const levels = this.#levels.flatMap(({ time, level }) => (time < until ? [level] : []));
    return hasRise(floors, levels, amplitude ** 2, KEPT_PART * lane.chips);
  }

  /** The stream's start and the history's end read as zeros, which are no floor. */
  #measureFloor(): number | undefined {
    const { lane, tracker, downTime, preambleLength, noisePower } = this.lock;
    const { correlator, samples } = lane.tools;
    let energy = 0;
    for (let i = 1; i <= FLOOR_WINDOWS; i++) {
      lane.read(tracker.track, downTime - 2.5 - preambleLength - i);
      if (samples.re[0] === 0) return noisePower;
      energy += correlator.correlate(0, false).energy;
    }
    return energy / FLOOR_WINDOWS / lane.chips;
  }

  #probe(track: Track, start: number): void {
    if (this.#peakTime < start) return;
    const { lane, amplitude } = this.lock;
    const { chips } = lane;
    const { spectrum, samples, sf } = lane.tools;
    lane.read(track, start);
    spectrum.transform(samples, 0, 'up');
    const shift = spectrum.peaks.argmax();
    const kept = this.#removeChirp(shift);
    spectrum.transform(samples, 0, 'up');
    const { power } = spectrum;
    let total = spectrum.meanPower * chips;
    for (let bin = shift - SKIRT_BINS; bin <= shift + SKIRT_BINS; bin++) {
      total -= power[bin & (chips - 1)];
      power[bin & (chips - 1)] = 0;
    }
    const mean = total / (chips - 2 * SKIRT_BINS - 1);
    const bar =
      mean * (sf * Math.LN2 + PEAK_MARGIN) + (LEFT_OVER * (amplitude * kept) ** 2) / LEFT_OVER_BINS;
    this.#levels.push({ time: start, level: mean / kept });
    if (power[spectrum.peaks.argmax()] > bar) this.#peakTime = start;
  }

  /** Takes a chirp off the window, blanks where it is distorted, and returns how many chips are left. */
  #removeChirp(shift: number): number {
    const { chips, tools } = this.lock.lane;
    const { samples, spectrum, correlator } = tools;
    correlator.subtract(shift, { re: spectrum.bins.re[shift], im: spectrum.bins.im[shift] });
    const guard = Math.ceil(Math.max(END_GUARD_CHIPS, FOLD_GUARD * chips));
    // The first of the chips around the fold. They go on round the window's end.
    const first = (chips - shift - guard + 1) & (chips - 1);
    const length = 2 * guard - 1;
    blank(samples, first, length);
    blank(samples, chips - END_GUARD_CHIPS, 2 * END_GUARD_CHIPS);
    let kept = chips - length;
    for (let n = -END_GUARD_CHIPS; n < END_GUARD_CHIPS; n++) {
      if (((n - first) & (chips - 1)) >= length) kept--;
    }
    return kept;
  }
}

/** Zeroes a run of a window's chips, which may go on from its end to its start. */
function blank({ re, im }: ComplexBuffer, first: number, length: number): void {
  for (let n = first, last = re.length - 1; n < first + length; n++)
    re[n & last] = im[n & last] = 0;
}
