import { type Bracket, walkToEdge } from '../statistics/edge.js';
import { intervalOf } from '../statistics/rates.js';
import type { Measurement } from './measurement.js';
import type { Goal } from './stopping.js';

export interface TargetSearch extends Goal {
  readonly startSnrDb: number;
  /** Runs a point to its stop. Asked for the same SNR again, it gives the same counts at once. */
  readonly measure: (snrDb: number) => Promise<Measurement>;
}

/** Where a curve crosses a target. */
export interface Crossing {
  readonly snrDb: number | null;
  readonly snrDbInterval: [low: number | null, high: number | null];
  /** `floor`: the rate stays above the target. `unresolved`: more frames are needed to tell. */
  readonly outcome: 'reached' | 'floor' | 'unresolved';
}

/** Steps of 1, 2, 4, ... 32 dB end this far from the start. */
const REACH_DB = 63;
const FINEST_STEP_DB = 1 / 16;
/** Over this ratio of rates, a curve is straight enough on a log axis to be interpolated. */
const STRAIGHT_RATIO = 4;

/**
 * Finds where a curve crosses the target. The interval runs from where the points' lower limits
 * cross it to where their upper limits do. The three searches visit mostly the same points.
 */
export async function findTarget(search: TargetSearch): Promise<Crossing> {
  const { rate } = search;
  const snrDb = await findCrossing(search, (point) => point[rate]);
  const low = await findCrossing(search, (point) => intervalOf(point, rate)[0]);
  const high = await findCrossing(search, (point) => intervalOf(point, rate)[1]);
  if (snrDb === null || low === null || high === null) {
    const isFloor = snrDb === null && low === null;
    return { snrDb, snrDbInterval: [low, null], outcome: isFloor ? 'floor' : 'unresolved' };
  }
  const snrDbInterval: [number, number] = [Math.min(low, snrDb), Math.max(high, snrDb)];
  return { snrDb, snrDbInterval, outcome: 'reached' };
}

/** The SNR at which `rateOf` falls through the target, or null if it does not. */
async function findCrossing(
  { target, startSnrDb, measure }: TargetSearch,
  rateOf: (point: Measurement) => number,
): Promise<number | null> {
  const visited = new Map<number, Measurement>();
  const visit = async (snrDb: number): Promise<Measurement> => {
    const point = await measure(snrDb);
    visited.set(snrDb, point);
    return point;
  };
  const endsOf = (bracket: Bracket) =>
    bracket
      .toSorted((a, b) => a - b)
      .map((snrDb) => {
        const point = visited.get(snrDb) as Measurement;
        return { snrDb, rate: rateOf(point), stop: point.stop };
      });
  // An upper limit with no errors behind it can fall no further.
  const isStuck = (point: Measurement): boolean =>
    point.frameErrors === 0 && rateOf(point) > target;

  let point = await visit(startSnrDb);
  const startsAbove = rateOf(point) > target;
  let isBracketed = false;
  const search = walkToEdge({
    from: startSnrDb,
    to: startSnrDb + (startsAbove ? REACH_DB : -REACH_DB),
    firstStep: 1,
    isNarrow: (bracket) => {
      isBracketed = true;
      const [above, below] = endsOf(bracket);
      const isStraight = below.stop !== 'below-target' && above.rate <= STRAIGHT_RATIO * below.rate;
      return isStraight || below.snrDb - above.snrDb <= FINEST_STEP_DB;
    },
  });
  let step = search.next();
  while (!step.done) {
    if (!isBracketed && isStuck(point)) return null;
    point = await visit(step.value);
    step = search.next(rateOf(point) > target === startsAbove);
  }
  if (step.value === null) return null;
  const [above, below] = endsOf(step.value);
  const share = Math.log(above.rate / target) / Math.log(above.rate / below.rate);
  return above.snrDb + (below.rate === 0 ? 0.5 : share) * (below.snrDb - above.snrDb);
}
