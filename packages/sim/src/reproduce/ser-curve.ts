import type { Point } from '../result/schema.js';
import type { Interval } from '../statistics/interval.js';
import { fadingLevels } from '../theory/fading-average.js';

/** The normal quantile of a 95% interval. */
export const Z_95 = 1.96;
/** The Poisson mean that gives no event once in 40 tries: the upper limit after seeing none. */
const UNSEEN_FRAMES = 3.69;
const HIGHEST_SNR_DB = 40;

type AwgnPoint = Pick<
  Point,
  'sf' | 'snrDb' | 'frames' | 'symbols' | 'symbolErrors' | 'symbolErrorSquares'
>;

/** On a waterfall, the logarithm of the SER is close to a straight line in the linear SNR. */
function between(from: number, to: number, share: number): number {
  return from > 0 && to > 0 ? from * (to / from) ** share : from + (to - from) * share;
}

/** Walks from `fromDb` toward `toDb` in growing steps, to where `holds` ends; null if it never does. */
function findEdge(fromDb: number, toDb: number, holds: (snrDb: number) => boolean): number | null {
  let [inside, outside] = [fromDb, fromDb];
  for (let stepDb = 0.1; holds(outside); stepDb *= 2) {
    if (outside === toDb) return null;
    inside = outside;
    outside = toDb > fromDb ? Math.min(toDb, outside + stepDb) : Math.max(toDb, outside - stepDb);
  }
  while (Math.abs(outside - inside) > 0.005) {
    const middle = (inside + outside) / 2;
    if (holds(middle)) inside = middle;
    else outside = middle;
  }
  return (inside + outside) / 2;
}

/** The SER of one detector on one grid, at any SNR and on any channel, from its AWGN points. */
export class SerCurve {
  /** Linear SNRs, rising from 0, where the detector can only guess. */
  readonly #snrs: number[];
  readonly #sers: number[];
  /** How far each SER may be too high, and too low, at 95%. */
  readonly #margins: Interval[];
  readonly #lowestSnrDb: number;

  constructor(unsorted: readonly AwgnPoint[]) {
    const points = unsorted.toSorted((a, b) => a.snrDb - b.snrDb);
    this.#lowestSnrDb = points[0].snrDb;
    this.#snrs = [0, ...points.map((point) => 10 ** (point.snrDb / 10))];
    this.#sers = [1 - 2 ** -points[0].sf, ...points.map((p) => p.symbolErrors / p.symbols)];
    // A frame error that went unseen is taken to be as large as those seen at the highest SNR.
    const last = points.findLast((point) => point.symbolErrors > 0);
    const burst = last ? last.symbolErrorSquares / last.symbolErrors : 1;
    this.#margins = [
      [0, 0],
      ...points.map(({ frames, symbols, symbolErrors, symbolErrorSquares }): Interval => {
        const spread =
          Z_95 * Math.sqrt(Math.max(0, symbolErrorSquares - symbolErrors ** 2 / frames));
        return [
          // Taken on a logarithmic scale, so that a few errors do not put the lower limit at 0.
          (symbolErrors && -symbolErrors * Math.expm1(-spread / symbolErrors)) / symbols,
          Math.hypot(spread, UNSEEN_FRAMES * burst) / symbols,
        ];
      }),
    ];
  }

  ser(channel: string, snrDb: number): number {
    return this.#levels(channel, snrDb).reduce(
      (sum, { below, share, weight }) =>
        sum + weight * between(this.#sers[below], this.#sers[below + 1], share),
      0,
    );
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
    const moved = sers.map((ser, i) =>
      Math.max(0, ser + side * this.#margins[i][side < 0 ? 0 : 1]),
    );
    const effects = sers.map(() => 0);
    let ser = 0;
    for (const { below, share, weight } of this.#levels(channel, snrDb)) {
      const here = between(sers[below], sers[below + 1], share);
      ser += weight * here;
      effects[below] += weight * (between(moved[below], sers[below + 1], share) - here);
      effects[below + 1] += weight * (between(sers[below], moved[below + 1], share) - here);
    }
    return Math.min(1, Math.max(0, ser + side * Math.hypot(...effects)));
  }

  /** The SNRs that frames meet on a channel, each placed between two points. */
  #levels(channel: string, meanSnrDb: number): { below: number; share: number; weight: number }[] {
    const snrs = this.#snrs;
    return fadingLevels({ channel, snrDb: meanSnrDb }).map(({ snrDb, weight }) => {
      const snr = 10 ** (snrDb / 10);
      const below = Math.min(
        snrs.findLastIndex((level) => level <= snr),
        snrs.length - 2,
      );
      const share = Math.min(1, (snr - snrs[below]) / (snrs[below + 1] - snrs[below]));
      return { below, share, weight };
    });
  }
}
