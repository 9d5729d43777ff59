import { type Shard, type StopReason, shareOf, stopReason, WHOLE } from '../engine/stopping.js';
import { findDeparture } from '../scenario/join.js';
import { limitsOf, type Scenario } from '../scenario/schema.js';
import type { Point, SimulationResult } from './schema.js';

function refuse(why: string): never {
  throw new RangeError(`cannot resume: ${why}`);
}

function describeShard(shard: Shard | undefined): string {
  return shard === undefined ? 'a whole run' : `shard ${shard.index}/${shard.count}`;
}

/** Throws unless going on from `saved` ends with the counts of an unbroken run of `scenario`. */
export function requireResumable(saved: SimulationResult, scenario: Scenario, shard?: Shard): void {
  const departure = findDeparture(saved.scenario, scenario);
  if (departure) refuse(`the saved result is from another scenario (its ${departure})`);
  if (describeShard(saved.shard) !== describeShard(shard)) {
    refuse(`the saved result is ${describeShard(saved.shard)}, not ${describeShard(shard)}`);
  }
  const { maxFrames, minErrors } = shareOf(limitsOf(scenario), shard ?? WHOLE);
  const wasStopAt = shareOf(limitsOf(saved.scenario), shard ?? WHOLE).minErrors;
  for (const { frames, frameErrors } of saved.points) {
    if (frames > maxFrames) refuse(`a point has run ${frames} frames, more than maxFrames allows`);
    if (frameErrors >= minErrors && minErrors < wasStopAt) {
      refuse(`a point has ${frameErrors} frame errors already, so minErrors cannot be lowered`);
    }
  }
}

/**
 * The reason for which a saved point must stay as it is, if it must. Shards that stopped on errors
 * stopped on different frames, which leaves gaps in their sum, so no frame can be said to come next.
 */
export function finalStop(
  saved: SimulationResult,
  point: Point,
  scenario: Scenario,
): StopReason | undefined {
  const { minErrors, maxFrames } = saved.scenario;
  const isWhole = point.frames === maxFrames || point.stop === 'unfinished';
  if ((saved.mergedShards ?? 1) === 1 || isWhole) return undefined;
  const hasSameLimits = minErrors === scenario.minErrors && maxFrames === scenario.maxFrames;
  if (hasSameLimits || stopReason(point, limitsOf(scenario)) !== 'unfinished') return point.stop;
  return refuse('this was merged from shards that stopped on errors; resume those and merge again');
}
