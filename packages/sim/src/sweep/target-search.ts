import type { Point, Target } from '../result/schema.js';
import type { Curve } from '../scenario/curves.js';

export interface TargetSearch {
  readonly curve: Curve;
  readonly rate: 'ser' | 'fer';
  readonly target: number;
  readonly startSnrDb: number;
  /** Runs a point to its stop. Asked for the same SNR again, it gives the same point at once. */
  readonly measure: (snrDb: number) => Promise<Point>;
}

/** Steps of 1, 2, 4, ... dB end with this one, 63 dB from the start. */
const LAST_STEP_DB = 32;
const FINEST_STEP_DB = 1 / 16;
/** Over this ratio of rates, a curve is straight enough on a log axis to be interpolated. */
const STRAIGHT_RATIO = 4;

/**
 * Finds where a curve crosses the target. The interval runs from where the points' lower limits
 * cross it to where their upper limits do. The three searches visit mostly the same points.
 */
export async function findTarget(search: TargetSearch): Promise<Target> {
  const { curve, rate, target } = search;
  const snrDb = await findCrossing(search, (point) => point[rate]);
  const low = await findCrossing(search, (point) => point[`${rate}Interval`][0]);
  const high = await findCrossing(search, (point) => point[`${rate}Interval`][1]);
  const found = { ...curve, rate, target, snrDb };
  if (snrDb === null || low === null || high === null) {
    const isFloor = snrDb === null && low === null;
    return { ...found, snrDbInterval: [low, null], outcome: isFloor ? 'floor' : 'unresolved' };
  }
  const snrDbInterval: [number, number] = [Math.min(low, snrDb), Math.max(high, snrDb)];
  return { ...found, snrDbInterval, outcome: 'reached' };
}

/** The SNR at which `valueAt` falls through the target, or null if it does not. */
async function findCrossing(
  { target, startSnrDb, measure }: TargetSearch,
  valueAt: (point: Point) => number,
): Promise<number | null> {
  const isAbove = (point: Point): boolean => valueAt(point) > target;
  let near = await measure(startSnrDb);
  let far = near;
  const direction = isAbove(near) ? 1 : -1;
  for (let stepDb = 1; isAbove(far) === isAbove(near); stepDb *= 2) {
    // An upper limit with no errors behind it can fall no further.
    if (stepDb > LAST_STEP_DB || (direction > 0 && far.frameErrors === 0)) return null;
    near = far;
    far = await measure(near.snrDb + direction * stepDb);
  }

  let [above, below] = direction > 0 ? [near, far] : [far, near];
  while (
    below.snrDb - above.snrDb > FINEST_STEP_DB &&
    (below.stop === 'below-target' || valueAt(above) > STRAIGHT_RATIO * valueAt(below))
  ) {
    const middle = await measure((above.snrDb + below.snrDb) / 2);
    if (isAbove(middle)) above = middle;
    else below = middle;
  }
  const share = Math.log(valueAt(above) / target) / Math.log(valueAt(above) / valueAt(below));
  return above.snrDb + (valueAt(below) === 0 ? 0.5 : share) * (below.snrDb - above.snrDb);
}
