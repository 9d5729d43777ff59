import type { ComplexBuffer } from '@selora/dsp';
import type { Arena } from '@selora/dsp/internal';
import type { Band } from '../front-end/band.js';
import type { Lane } from '../lane.js';
import { type Sighting, type StrayListener, Watcher } from './watcher.js';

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
      const count = Math.min(recent.re.length - offset, arrivedChips - this.#scannedChips);
      this.band.scanInto(recent, offset, count, this.#scannedChips);
      this.#scannedChips += count;
      for (const watcher of this.#watchers) watcher.watch(recent, this.#scannedChips, onSighting);
    }
  }

  reset(): void {
    this.#scannedChips = 0;
    for (const watcher of this.#watchers) watcher.reset();
  }
}
