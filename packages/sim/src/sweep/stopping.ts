import type { Shard, StopReason } from '../result/schema.js';
import type { Scenario } from '../scenario/schema.js';
import type { Counts } from '../statistics/counts.js';
import { ferInterval, serInterval } from '../statistics/interval.js';

/** When the points of one run stop. */
export interface Limits extends Pick<Scenario, 'targetSer' | 'targetFer'> {
  /** Infinite for a fixed number of frames. */
  readonly minErrors: number;
  readonly maxFrames: number;
}

export const WHOLE: Shard = { index: 1, count: 1 };

/** A point this many times below the target is of no more use to the search for it. */
const TARGET_MARGIN = 3;

/** Shard I of N takes every Nth frame from the Ith on, and an Nth of the errors, rounded up. */
export function limitsOf(scenario: Scenario, shard: Shard = WHOLE): Limits {
  return {
    minErrors: Math.ceil(scenario.minErrors / shard.count) || Number.POSITIVE_INFINITY,
    maxFrames: Math.floor((scenario.maxFrames + shard.count - shard.index) / shard.count),
    targetSer: scenario.targetSer,
    targetFer: scenario.targetFer,
  };
}

/** The next count of frames at which a point is compared with the target: a power of two. */
export function nextReview(frames: number): number {
  let review = 1;
  while (review <= frames) review *= 2;
  return review;
}

/** Why a point with these counts stops. It depends on nothing else, such as the size of batches. */
export function stopReason(counts: Counts, limits: Limits): StopReason {
  if (counts.frames >= limits.maxFrames) return 'max-frames';
  if (counts.frameErrors >= limits.minErrors) return 'min-errors';
  const target = limits.targetSer ?? limits.targetFer;
  if (target === undefined || nextReview(counts.frames - 1) !== counts.frames) return 'unfinished';
  const [, high] = (limits.targetSer ? serInterval : ferInterval)(counts);
  return high < target / TARGET_MARGIN ? 'below-target' : 'unfinished';
}
