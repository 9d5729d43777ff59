import type { Counts } from '../statistics/counts.js';
import { intervalOf, type Rate, ratesOf } from '../statistics/rates.js';

export const STOP_REASONS = ['min-errors', 'max-frames', 'below-target', 'unfinished'] as const;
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

/** When a point stops. */
export interface Limits {
  /** Infinite for a fixed number of frames. */
  readonly minErrors: number;
  readonly maxFrames: number;
  readonly goal?: Goal;
}

/** A point this many times below the target is of no more use to the search for it. */
const TARGET_MARGIN = 3;

/** Shard I of N takes every Nth frame from the Ith on, and an Nth of the errors, rounded up. */
export function shareOf(limits: Limits, shard: Shard): Limits {
  return {
    ...limits,
    minErrors: Math.ceil(limits.minErrors / shard.count),
    maxFrames: Math.floor((limits.maxFrames + shard.count - shard.index) / shard.count),
  };
}

/** The next count of frames at which a point is compared with the target: a power of two. */
export function nextReview(frames: number): number {
  let review = 1;
  while (review <= frames) review *= 2;
  return review;
}

/** Why a point with these counts stops. It depends on nothing else, such as the size of batches. */
export function stopReason(counts: Counts, { minErrors, maxFrames, goal }: Limits): StopReason {
  if (counts.frames >= maxFrames) return 'max-frames';
  if (counts.frameErrors >= minErrors) return 'min-errors';
  if (goal === undefined || nextReview(counts.frames - 1) !== counts.frames) return 'unfinished';
  const [, high] = intervalOf(ratesOf(counts), goal.rate);
  return high < goal.target / TARGET_MARGIN ? 'below-target' : 'unfinished';
}
