import type { ComplexBuffer } from '@selora/dsp';
import { type Arena, createPeakKernel } from '@selora/dsp/internal';
import type { PeakKernel } from '@selora/dsp/kernels';
import type { Lane } from '../lane.js';
import { wrap } from '../wrap.js';
import { canOutrunScanner, DriftWatch } from './drift.js';

/** A tone that has stayed in one bin, or on one line, for a few symbols, as a preamble's does. */
export interface Sighting {
  readonly lane: Lane;
  /** Where an up-chirp would start if there were no carrier offset. */
  readonly time: number;
  /** How far the tone moves in a symbol, roughly. */
  readonly driftBins: number;
  /** How many bins the tone's skirts cover on each side. */
  readonly skirtBins: number;
  /** Whether it was too high to be noise. */
  readonly isLoud: boolean;
  /** Its amplitude over the noise's, when it was sighted. */
  readonly level: number;
  /** The tone's bin, which whoever follows it keeps up to date. */
  bin: number;
  /** Until this time, the tone is not reported again. */
  until: number;
}

/** More tones than this in one lane are interference. */
const MAX_SIGHTINGS = 8;

/** The part of each bin's running sum that is left after a symbol. */
const DECAY = 0.85;

/** The most that a symbol adds, in units of the noise: one or two loud ones are no preamble. */
const CAP = 6;

/** A peak above this is scaled down to it, so that its skirts do not fill the bins around it. */
const MAX_PEAK = 12;

/** In noise alone, the largest sum reaches this once in a few hundred symbols. */
const THRESHOLD_BASE = 14.5;
const THRESHOLD_PER_SF = 0.4;

/** Inside a frame, two like symbols in a row are common, and only a loud preamble can win. */
const BUSY_MARGIN = 5;

/** A window's peak with this many times a tone's amplitude, and not in its bin, is no skirt of it. */
const OUTSHINING_RATIO = 1.4;

/** A window is loud if its peak passes ln M times its mean by this, as 1 in 150 of noise does. */
const LOUD_MARGIN = 5;

/** This many more loud windows than quiet ones, and no preamble among them, are some frame's data. */
const STRAY_WINDOWS = 5;

/** The skirts of a faint, steady tone. They widen with its height and its drift. */
const MIN_SKIRT_BINS = 1.5;

/** Is told of a run of loud chirps in a lane where nothing is being followed or read. */
export type StrayListener = (lane: Lane, start: number, end: number) => void;

/** Watches one lane, with one FFT a symbol. */
export class Watcher {
  /** That of the other polarity, to which this lane's down-chirps are three windows of a preamble. */
  mirror: Watcher | undefined;
  readonly #sums: Float32Array;
  readonly #peaks: PeakKernel;
  readonly #threshold: number;
  readonly #loudRatio: number;
  readonly #drifts: DriftWatch | undefined;
  #sightings: Sighting[] = [];
  #time = 0;
  #loudWindows = 0;
  #loudSince = 0;
  /** What is left of the sums by the next window that is looked at. */
  #decay = DECAY;

  constructor(
    arena: Arena,
    readonly lane: Lane,
    private readonly onStrays: StrayListener,
  ) {
    this.#sums = arena.floats(lane.chips);
    this.#peaks = createPeakKernel(arena, this.#sums);
    this.#threshold = THRESHOLD_BASE + THRESHOLD_PER_SF * lane.tools.sf;
    this.#loudRatio = lane.tools.sf * Math.LN2 + LOUD_MARGIN;
    this.#drifts = canOutrunScanner(lane) ? new DriftWatch(lane) : undefined;
    this.reset();
  }

  reset(): void {
    this.#drifts?.reset();
    this.#sums.fill(1 / (1 - DECAY));
    this.#sightings = [];
    this.#time = 0;
    this.#loudWindows = 0;
    this.#decay = DECAY;
    this.lane.clear.until = 0;
    this.lane.frames = 0;
  }

  /** Looks at the whole symbols up to `endChips`, which `recent` holds modulo its length. */
  watch(recent: ComplexBuffer, endChips: number, onSighting: (sighting: Sighting) => void): void {
    const { chips, clear } = this.lane;
    const end = Math.floor(endChips / chips);
    while (this.#time < end) {
      if (this.#time >= clear.from && this.#time < clear.until) {
        this.#skipUntil(Math.min(end, Math.ceil(clear.until)));
        continue;
      }
      const isBeforeClear = this.#time < clear.from && clear.from < clear.until;
      this.#watchRun(recent, isBeforeClear ? Math.min(end, Math.ceil(clear.from)) : end);
      const sighting = this.#sight();
      if (sighting) onSighting(sighting);
      this.#time++;
    }
  }

  followsLoudToneAt(now: number): boolean {
    for (const { time, until, isLoud } of this.#sightings) {
      if (isLoud && time < now && now < until) return true;
    }
    return false;
  }

  /** A reader has taken these spectra already, and found no preamble in them. */
  #skipUntil(end: number): void {
    this.#decay *= DECAY ** (end - this.#time);
    this.#time = end;
    this.#loudWindows = 0;
    this.#drifts?.reset();
  }

  /** Moves on to the first window that may matter, or else to the last before `end`. */
  #watchRun(recent: ComplexBuffer, end: number): void {
    const { chips, tools, invertIq, frames } = this.lane;
    const offset = (this.#time * chips) % recent.re.length;
    const isSingle = this.#drifts !== undefined || this.#decay !== DECAY;
    const count = isSingle ? 1 : end - this.#time;
    const taken = tools.spectrum.watch(
      recent,
      offset,
      count,
      invertIq ? 'down' : 'up',
      this.#sums,
      {
        decay: this.#decay,
        cap: CAP,
        threshold: this.#threshold + (frames > 0 ? BUSY_MARGIN : 0),
        maxPeak: MAX_PEAK,
        loudRatio: frames > 0 ? Number.POSITIVE_INFINITY : this.#loudRatio,
      },
    );
    this.#decay = DECAY;
    this.#time += taken - 1;
    this.#loudWindows = Math.max(0, this.#loudWindows - (taken - 1));
  }

  /** What the present window, whose spectrum the tools hold, shows for the first time. */
  #sight(): Sighting | undefined {
    const { frames, tools } = this.lane;
    const isBusy = frames > 0 || this.mirror?.followsLoudToneAt(this.#time);
    const margin = isBusy ? BUSY_MARGIN : 0;
    this.#countLoudWindow();
    const line = this.#drifts?.watch(margin);
    const count = tools.spectrum.hasReached ? this.#peaks.above(this.#threshold + margin) : 0;
    const steady = count > 0 && this.#newSighting(this.#peaks.indices.subarray(0, count), 0);
    return steady || (line && this.#newSighting([line.index], line.slopeBins));
  }

  #isLoud(binPower: number): boolean {
    return binPower > this.#loudRatio * this.lane.tools.spectrum.meanPower;
  }

  #countLoudWindow(): void {
    const { lane } = this;
    if (lane.frames > 0 || !this.#isLoud(lane.tools.spectrum.peakPower)) {
      this.#loudWindows = Math.max(0, this.#loudWindows - 1);
      return;
    }
    if (this.#loudWindows++ === 0) this.#loudSince = this.#time;
    if (this.#loudWindows < STRAY_WINDOWS) return;
    this.#loudWindows = 0;
    if (this.#sightings.some(({ until }) => until > this.#time)) return;
    this.onStrays(lane, this.#loudSince, this.#time + 1);
  }

  /** The strongest of some bins of the spectrum that is not being followed already. */
  #newSighting(indices: ArrayLike<number>, slopeBins: number): Sighting | undefined {
    const { lane } = this;
    const { chips } = lane;
    const { power, meanPower, peakPower } = lane.tools.spectrum;
    const levelAt = (index: number): number => Math.sqrt(power[index] / meanPower || 0);

    const known = this.#sightings.filter(({ until }) => until > this.#time);
    this.#sightings = known;
    if (known.length >= MAX_SIGHTINGS) return undefined;
    const binOf = (index: number): number => (lane.invertIq ? -index : index);
    let best = -1;
    for (let i = indices.length - 1; i >= 0; i--) {
      const index = indices[i];
      // A loud tone's skirts reach the cap too, so the latest symbol picks among them.
      if (best >= 0 && power[index] <= power[best]) continue;
      const covers = ({ bin, skirtBins, level, driftBins }: Sighting): boolean => {
        const apart = Math.abs(wrap(binOf(index) - bin, chips));
        const outshines = power[index] === peakPower && levelAt(index) > OUTSHINING_RATIO * level;
        return apart <= (outshines ? MIN_SKIRT_BINS + 2 * Math.abs(driftBins) : skirtBins);
      };
      if (!known.some(covers)) best = index;
    }
    if (best < 0) return undefined;
    const bin = wrap(binOf(best), chips);
    const driftBins = binOf(slopeBins);
    const level = levelAt(best);
    const skirtBins = MIN_SKIRT_BINS + level / 2 + 2 * Math.abs(driftBins);
    const time = this.#time - bin / chips;
    const isLoud = this.#isLoud(power[best]);
    const until = Number.POSITIVE_INFINITY;
    const sighting = { lane, time, driftBins, skirtBins, isLoud, level, bin, until };
    known.push(sighting);
    return sighting;
  }
}
