import { type Counted, scaleCounted } from '../statistics/counts.js';
import { intervalOf, type Rate, ratesOf, relativeMargin } from '../statistics/rates.js';

export const STOP_REASONS = [
  'min-errors',
  'max-frames',
  'below-target',
  'unfinished',
  'precision',
] as const;
export type StopReason = (typeof STOP_REASONS)[number];

/** Share `index` of `count`, from 1. */
export interface Shard {
  readonly index: number;
  readonly count: number;
}

export const WHOLE: Shard = { index: 1, count: 1 };

/** An error rate whose SNR is sought. */
export interface Goal {
  readonly rate: Rate;
  readonly target: number;
}

/** How narrow an interval is wanted. */
export interface Precision {
  readonly rate: Rate;
  /** Both limits are to lie within this share of the rate. */
  readonly within: number;
  /** It is wanted of the sum of this many shards. */
  readonly shards: number;
}

/** When a point stops. */
export interface Limits {
  /** Infinite for a fixed number of frames. */
  readonly minErrors: number;
  /** With this, a point that has its errors goes on until it is this precise. */
  readonly precision?: Precision;
  readonly maxFrames: number;
  readonly goal?: Goal;
}

/** A point this many times below the target is of no more use to the search for it. */
const TARGET_MARGIN = 3;
/** An interval costs about as much as some frames do. With these, a point overshoots by 1/8 at most. */
const REVIEWS_PER_DOUBLING = 8;

/** Shard I of N takes every Nth frame from the Ith on, and an Nth of the errors, rounded up. */
export function shareOf(limits: Limits, shard: Shard): Limits {
  const { minErrors, precision, maxFrames } = limits;
  return {
    ...limits,
    minErrors: Math.ceil(minErrors / shard.count),
    precision: precision && { ...precision, shards: shard.count },
    maxFrames: Math.floor((maxFrames + shard.count - shard.index) / shard.count),
  };
}

/** The next count of frames at which a point's interval is looked at. Every power of two is one. */
export function nextReview(frames: number): number {
  let step = 1;
  while (2 * step * REVIEWS_PER_DOUBLING <= frames) step *= 2;
  return (Math.floor(frames / step) + 1) * step;
}

/** Whether a point has the errors and the precision that are asked for. */
export function hasEnough(counted: Counted, { minErrors, precision }: Limits): boolean {
  if (counted.frameErrors < minErrors) return false;
  if (precision === undefined) return true;
  if (counted.frames === 0) return false;
  // A shard cannot see the others, and takes them to be like itself.
  const rates = ratesOf(scaleCounted(counted, precision.shards));
  return relativeMargin(rates, precision.rate) <= precision.within;
}

/** The reason of a point that {@link hasEnough}. */
export function reasonOfEnough({ precision }: Limits): StopReason {
  return precision === undefined ? 'min-errors' : 'precision';
}

/** Why a point with these counts stops. It depends on nothing else, such as the size of batches. */
export function stopReason(counted: Counted, limits: Limits): StopReason {
  const { frames } = counted;
  const { precision, maxFrames, goal } = limits;
  if (frames >= maxFrames) return 'max-frames';
  const isDue = precision === undefined || nextReview(frames - 1) === frames;
  if (isDue && hasEnough(counted, limits)) return reasonOfEnough(limits);
  if (goal === undefined || !isPowerOfTwo(frames)) return 'unfinished';
  const [, high] = intervalOf(ratesOf(counted), goal.rate);
  return high < goal.target / TARGET_MARGIN ? 'below-target' : 'unfinished';
}

function isPowerOfTwo(count: number): boolean {
  return count > 0 && 2 ** Math.round(Math.log2(count)) === count;
}
