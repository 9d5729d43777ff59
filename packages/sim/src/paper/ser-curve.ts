import type { Point } from '../result/schema.js';
import { type Counts, sumCounts } from '../statistics/counts.js';
import { dispersionAt, serIntervalAt } from '../statistics/dispersion.js';
import { middleOf, narrowerThan, solve, walkToEdge } from '../statistics/edge.js';
import type { Interval } from '../statistics/interval.js';
import { fadingLevels } from '../theory/fading-average.js';

const HIGHEST_SNR_DB = 40;
const FIRST_STEP_DB = 0.1;
const PRECISION_DB = 0.005;

type AwgnPoint = Pick<Point, 'sf' | 'overlap' | 'snrDb'> & Counts;

const powersByChannel = new Map<string, { power: number; weight: number }[]>();

/** A channel's values of |h|², falling, with their chances. A report asks thousands of times. */
function powersOf(channel: string): readonly { power: number; weight: number }[] {
  const powers =
    powersByChannel.get(channel) ??
    fadingLevels({ channel, snrDb: 0 }).map(({ snrDb, weight }) => ({
      power: 10 ** (snrDb / 10),
      weight,
    }));
  powersByChannel.set(channel, powers);
  return powers;
}

/** On a waterfall, the logarithm of the SER is close to a straight line in the linear SNR. */
function between(from: number, to: number, share: number): number {
  return from > 0 && to > 0 ? from * (to / from) ** share : from + (to - from) * share;
}

/** Where `holds` ends, on the way from `from` to `to`; null if it never does. */
function findEdge(from: number, to: number, holds: (snrDb: number) => boolean): number | null {
  if (!holds(from)) return from;
  const walk = { from, to, firstStep: FIRST_STEP_DB, isNarrow: narrowerThan(PRECISION_DB) };
  const bracket = solve(walkToEdge(walk), holds);
  return bracket && middleOf(bracket);
}

/**
 * The interval of the SER at the last of some points. The SER does not rise with the SNR, so the
 * frames of the points just before it bound it from above too, which tells where errors are rare.
 */
function limitsAt(points: readonly AwgnPoint[]): Interval {
  const [own, ...lower] = points.toReversed();
  // K symbols share the air with a wrong one.
  const dispersion = dispersionAt([own, ...lower], own.overlap);
  let [low, high] = serIntervalAt(own, dispersion);
  let pooled = own;
  for (const point of lower) {
    pooled = { ...own, ...sumCounts(pooled, point) };
    const [, pooledHigh] = serIntervalAt(pooled, dispersion);
    if (pooledHigh >= high) break;
    high = pooledHigh;
  }
  return [low, Math.max(high, own.symbolErrors / own.symbols)];
}

/** The SER of one detector on one grid, at any SNR and on any channel, from its AWGN points. */
export class SerCurve {
  /** Linear SNRs, rising from 0, where the detector can only guess. */
  readonly #snrs: number[];
  readonly #sers: number[];
  /** The 95% interval of each SER. */
  readonly #limits: Interval[];
  readonly #lowestSnrDb: number;

  constructor(unsorted: readonly AwgnPoint[]) {
    const points = unsorted.toSorted((a, b) => a.snrDb - b.snrDb);
    this.#lowestSnrDb = points[0].snrDb;
    this.#snrs = [0, ...points.map((point) => 10 ** (point.snrDb / 10))];
    this.#sers = [1 - 2 ** -points[0].sf, ...points.map((p) => p.symbolErrors / p.symbols)];
    this.#limits = [
      [this.#sers[0], this.#sers[0]],
      ...points.map((_, i) => limitsAt(points.slice(0, i + 1))),
    ];
  }

  ser(channel: string, snrDb: number): number {
    let ser = 0;
    this.#forEachLevel(channel, snrDb, (below, share, weight) => {
      ser += weight * between(this.#sers[below], this.#sers[below + 1], share);
    });
    return ser;
  }

  /** The points are independent, so the effects of moving each to its limit add in squares. */
  interval(channel: string, snrDb: number): Interval {
    return [this.#limit(-1, channel, snrDb), this.#limit(1, channel, snrDb)];
  }

  /**
   * The lowest SNR at which the SER is down to `ser`; null if it does not stay there. The interval
   * is where the two ends of {@link interval} cross `ser`, nearest to that.
   */
  crossing(
    channel: string,
    ser: number,
  ): { snrDb: number | null; interval: [number | null, number | null] } {
    const isFloor = this.#sers[this.#sers.length - 1] > ser;
    let fromDb = this.#lowestSnrDb;
    while (!isFloor && fromDb < HIGHEST_SNR_DB && this.ser(channel, fromDb + 1) > ser) fromDb++;
    const snrDb = isFloor
      ? null
      : findEdge(fromDb, fromDb + 1, (db) => this.ser(channel, db) > ser);
    const startDb = snrDb ?? HIGHEST_SNR_DB;
    const low = findEdge(startDb, this.#lowestSnrDb, (db) => this.#limit(-1, channel, db) <= ser);
    const high = findEdge(startDb, HIGHEST_SNR_DB, (db) => this.#limit(1, channel, db) > ser);
    return {
      snrDb,
      interval: [low === HIGHEST_SNR_DB ? null : (low ?? this.#lowestSnrDb), isFloor ? null : high],
    };
  }

  #limit(side: -1 | 1, channel: string, snrDb: number): number {
    const sers = this.#sers;
    const moved = this.#limits.map((limits) => limits[side < 0 ? 0 : 1]);
    const effects = sers.map(() => 0);
    let ser = 0;
    this.#forEachLevel(channel, snrDb, (below, share, weight) => {
      const here = between(sers[below], sers[below + 1], share);
      ser += weight * here;
      effects[below] += weight * (between(moved[below], sers[below + 1], share) - here);
      effects[below + 1] += weight * (between(sers[below], moved[below + 1], share) - here);
    });
    return Math.min(1, Math.max(0, ser + side * Math.hypot(...effects)));
  }

  /** Visits the SNRs that frames meet on a channel, each placed between two points. */
  #forEachLevel(
    channel: string,
    meanSnrDb: number,
    visit: (below: number, share: number, weight: number) => void,
  ): void {
    const snrs = this.#snrs;
    const meanSnr = 10 ** (meanSnrDb / 10);
    let below = snrs.length - 2;
    for (const { power, weight } of powersOf(channel)) {
      const snr = meanSnr * power;
      while (snrs[below] > snr) below--;
      visit(below, Math.min(1, (snr - snrs[below]) / (snrs[below + 1] - snrs[below])), weight);
    }
  }
}
