import { type ComplexBuffer, viewComplex } from '@selora/dsp';
import { type Arena, createPeakKernel } from '@selora/dsp/internal';
import type { PeakKernel } from '@selora/dsp/kernels';
import type { Band } from '../front-end/band.js';
import type { Lane } from '../lane.js';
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

/** Inside a frame, two like symbols in a row are common, and only a loud preamble can win. */
const BUSY_MARGIN = 5;

/** A window is loud if its peak passes ln M times its mean by this, as 1 in 150 of noise does. */
const LOUD_MARGIN = 5;

/** This many more loud windows than quiet ones, and no preamble among them, are some frame's data. */
const STRAY_WINDOWS = 5;

/** Is told of a run of loud chirps in a lane where nothing is being followed or read. */
export type StrayListener = (lane: Lane, start: number, end: number) => void;

/** Watches one lane, with one FFT a symbol. */
class Watcher {
  /** That of the other polarity, to which this lane's down-chirps are three windows of a preamble. */
  mirror: Watcher | undefined;
  readonly #sums: Float32Array;
  readonly #peaks: PeakKernel;
  /** Noise alone reaches this once in a few hundred symbols. */
  readonly #threshold: number;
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
    this.#threshold = 14.5 + 0.4 * lane.tools.sf;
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
  }

  /** Looks at the whole symbols up to `endChips`, which `recent` holds modulo its length. */
  watch(recent: ComplexBuffer, endChips: number, onSighting: (sighting: Sighting) => void): void {
    const { chips, tools, invertIq, clear } = this.lane;
    for (; (this.#time + 1) * chips <= endChips; this.#time++) {
      if (this.#time >= clear.from && this.#time < clear.until) {
        this.#skipWindow();
        continue;
      }
      const offset = (this.#time * chips) % recent.re.length;
      tools.spectrum.transform(recent, offset, invertIq ? 'down' : 'up');
      const unit = Math.max(tools.spectrum.meanPower, tools.spectrum.peakPower / MAX_PEAK);
      const scale = unit > 1e-36 ? 1 / unit : 0;
      const isBusy = this.lane.frames > 0 || this.mirror?.followsLoudToneAt(this.#time);
      const margin = isBusy ? BUSY_MARGIN : 0;
      const threshold = this.#threshold + margin;
      const accumulation = { decay: this.#decay, scale, cap: CAP, threshold };
      this.#decay = DECAY;
      this.#countLoudWindow();
      const line = this.#drifts?.watch(margin);
      const steady =
        tools.spectrum.accumulateInto(this.#sums, accumulation) &&
        this.#newSighting(this.#peaks.indices.subarray(0, this.#peaks.above(threshold)), 0);
      const sighting = steady || (line && this.#newSighting([line.index], line.slopeBins));
      if (sighting) onSighting(sighting);
    }
  }

  followsLoudToneAt(now: number): boolean {
    for (const { time, until, isLoud } of this.#sightings) {
      if (isLoud && time < now && now < until) return true;
    }
    return false;
  }

  /** A reader has taken this spectrum already, and found no preamble in it. */
  #skipWindow(): void {
    this.#decay *= DECAY;
    this.#loudWindows = 0;
    this.#drifts?.reset();
  }

  #isLoud(binPower: number): boolean {
    const { spectrum, sf } = this.lane.tools;
    return binPower > (sf * Math.LN2 + LOUD_MARGIN) * spectrum.meanPower;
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
    const { power, meanPower } = lane.tools.spectrum;

    const known = this.#sightings.filter(({ until }) => until > this.#time);
    this.#sightings = known;
    if (known.length >= MAX_SIGHTINGS) return undefined;
    const binOf = (index: number): number => (lane.invertIq ? -index : index);
    let best = -1;
    for (let i = indices.length - 1; i >= 0; i--) {
      const index = indices[i];
      // A loud tone's skirts reach the cap too, so the latest symbol picks among them.
      if (best >= 0 && power[index] <= power[best]) continue;
      const covers = ({ bin, skirtBins }: Sighting): boolean =>
        Math.abs(wrap(binOf(index) - bin, chips)) <= skirtBins;
      if (!known.some(covers)) best = index;
    }
    if (best < 0) return undefined;
    const bin = wrap(binOf(best), chips);
    const driftBins = binOf(slopeBins);
    const skirtBins = 1.5 + Math.sqrt(power[best] / meanPower || 0) / 2 + 2 * Math.abs(driftBins);
    const time = this.#time - bin / chips;
    const isLoud = this.#isLoud(power[best]);
    const until = Number.POSITIVE_INFINITY;
    const sighting = { lane, time, driftBins, skirtBins, isLoud, bin, until };
    known.push(sighting);
    return sighting;
  }
}

/** `value`, brought to within half a period of 0. */
export function wrap(value: number, period: number): number {
  return value - period * Math.round(value / period);
}

/** Chips are filtered this many at a time or more, which spreads the cost of a call. */
const MIN_RUN_CHIPS = 1024;

/** Searches one band for preambles. All its lanes share one stream of chips. */
export class Scanner {
  static words(maxChips: number): number {
    return 2 * Math.max(MIN_RUN_CHIPS, maxChips) + 8 * maxChips + 2048;
  }

  readonly #recent: ComplexBuffer;
  readonly #watchers: readonly Watcher[];
  #scannedChips = 0;

  constructor(
    arena: Arena,
    readonly band: Band,
    lanes: readonly Lane[],
    onStrays: StrayListener,
  ) {
    this.#recent = arena.complex(Math.max(MIN_RUN_CHIPS, band.settings.maxChips));
    this.#watchers = lanes.map((lane) => new Watcher(arena, lane, onStrays));
    for (const watcher of this.#watchers) {
      const { tools } = watcher.lane;
      watcher.mirror = this.#watchers.find(
        (other) => other !== watcher && other.lane.tools === tools,
      );
    }
  }

  /** Searches the chips that the latest block brought. */
  scan(onSighting: (sighting: Sighting) => void): void {
    const recent = this.#recent;
    const { arrivedChips } = this.band;
    while (this.#scannedChips < arrivedChips) {
      const offset = this.#scannedChips % recent.re.length;
      const fresh = viewComplex(recent, offset, offset + arrivedChips - this.#scannedChips);
      this.band.scanInto(fresh, this.#scannedChips);
      this.#scannedChips += fresh.re.length;
      for (const watcher of this.#watchers) watcher.watch(recent, this.#scannedChips, onSighting);
    }
  }

  reset(): void {
    this.#scannedChips = 0;
    for (const watcher of this.#watchers) watcher.reset();
  }
}
