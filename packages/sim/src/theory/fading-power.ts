import { gammaDensity } from './distributions.js';
import { type FadingOptions, powerLawOf } from './fading-average.js';
import { DB_PER_NEPER, spanOf } from './levels.js';

/** Cells this narrow, in dB and in standard deviations, hold each chance to a part in a thousand. */
const WIDEST_CELL_DB = 0.05;
const CELLS_PER_DEVIATION = 48;
/** The table ends where fades are rarer than this for each dB. */
const NEGLIGIBLE = 1e-20;

/** The distribution of Σ|h|² over the antennas under block fading, as a table. */
export class FadingPower {
  readonly #lowestDb: number;
  readonly #cellDb: number;
  /** The chance of a power under each edge of the cells, from the lowest up. */
  readonly #chances: readonly number[];

  constructor(options: Omit<FadingOptions, 'snrDb'>) {
    const { unitDb, shape, direct } = powerLawOf(options);
    const { mean, deviationDb, topDb } = spanOf(shape, direct);
    const cellDb = Math.min(WIDEST_CELL_DB, deviationDb / CELLS_PER_DEVIATION);
    const cells: number[] = [];
    for (;;) {
      const x = 10 ** ((topDb - (cells.length + 0.5) * cellDb) / 10);
      const perDb = (gammaDensity(x, shape, direct) * x) / DB_PER_NEPER;
      if (x < mean && perDb < NEGLIGIBLE) break;
      cells.push(perDb);
    }
    const sums = [0];
    for (const cell of cells.toReversed()) sums.push(sums[sums.length - 1] + cell);
    this.#chances = sums.map((sum) => sum / sums[cells.length]);
    this.#lowestDb = unitDb + topDb - cells.length * cellDb;
    this.#cellDb = cellDb;
  }

  /** The chance of a power under this one. */
  chanceBelow(powerDb: number): number {
    const chances = this.#chances;
    const place = Math.max(0, (powerDb - this.#lowestDb) / this.#cellDb);
    const cell = Math.floor(place);
    if (cell >= chances.length - 1) return 1;
    return chances[cell] + (place - cell) * (chances[cell + 1] - chances[cell]);
  }

  /** The power in dB that has this chance of a lower one, between 0 and 1. */
  quantileDb(chance: number): number {
    const chances = this.#chances;
    let [low, high] = [0, chances.length - 1];
    while (high - low > 1) {
      const middle = (low + high) >> 1;
      if (chances[middle] < chance) low = middle;
      else high = middle;
    }
    const place = low + (chance - chances[low]) / (chances[high] - chances[low]);
    return this.#lowestDb + place * this.#cellDb;
  }
}
