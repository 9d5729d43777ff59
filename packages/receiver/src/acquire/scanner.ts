import type { Arena } from '@selora/dsp/internal';
import type { Band } from '../front-end/band.js';
import type { ChannelPlan } from '../front-end/plan.js';
import type { Lane } from '../lane.js';
import { LOOK_BACK } from './tone.js';
import { type Sighting, type StrayListener, Watcher } from './watcher.js';

/** Chips are watched this many at a time or more, which spreads the cost of a call. */
const MIN_RUN_CHIPS = 1024;

/** A sighting's first window starts up to so many symbols before the one that it was made in ends. */
const KEPT_SYMBOLS = LOOK_BACK + 2;

/** Searches one band for preambles. All its lanes share one stream of chips. */
export class Scanner {
  static words(maxChips: number): number {
    return 8 * maxChips + 2048;
  }

  /** How many chips a band must keep for it: a whole number of runs. */
  static keptChips(plan: ChannelPlan, bandwidthHz: number): number {
    const maxChips = 2 ** Math.max(...plan.sf);
    const runChips = Math.max(MIN_RUN_CHIPS, maxChips);
    if (!plan.keepsChips) return runChips;
    const blockChips = (plan.blockLength * 2 ** plan.firstStage * bandwidthHz) / plan.sampleRateHz;
    return runChips * Math.ceil((KEPT_SYMBOLS * maxChips + blockChips) / runChips);
  }

  readonly #runChips: number;
  readonly #watchers: readonly Watcher[];
  #watchedChips = 0;

  constructor(
    arena: Arena,
    readonly band: Band,
    lanes: readonly Lane[],
    onStrays: StrayListener,
  ) {
    this.#runChips = Math.max(MIN_RUN_CHIPS, band.settings.maxChips);
    this.#watchers = lanes.map((lane) => new Watcher(arena, lane, onStrays));
    for (const watcher of this.#watchers) {
      const { tools } = watcher.lane;
      watcher.mirror = this.#watchers.find(
        (other) => other !== watcher && other.lane.tools === tools,
      );
    }
  }

  /** Filters as much of the latest block as there is room for, so that tasks can use those chips too. */
  filter(): void {
    const { band } = this;
    const runStart = this.#watchedChips - (this.#watchedChips % this.#runChips);
    band.scanUntil(Math.min(band.arrivedChips, runStart + band.scanned.capacity));
  }

  /** Searches the chips that the latest block brought. */
  scan(onSighting: (sighting: Sighting) => void): void {
    const { arrivedChips, scanned } = this.band;
    while (this.#watchedChips < arrivedChips) {
      const runEnd = this.#runChips * (Math.floor(this.#watchedChips / this.#runChips) + 1);
      const end = Math.min(arrivedChips, runEnd);
      if (scanned.end < end) this.filter();
      for (const watcher of this.#watchers) watcher.watch(scanned.samples, end, onSighting);
      this.#watchedChips = end;
    }
  }

  reset(): void {
    this.#watchedChips = 0;
    this.band.scanned.end = 0;
    for (const watcher of this.#watchers) watcher.reset();
  }
}
