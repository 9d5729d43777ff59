import { countedIn } from '../engine/measurement.js';
import { hasEnough, type Shard, type StopReason, shareOf, WHOLE } from '../engine/stopping.js';
import { findDeparture } from '../scenario/join.js';
import { hasSameLimits, limitsOf } from '../scenario/limits.js';
import type { Scenario } from '../scenario/schema.js';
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
  const [was, now] = [saved.scenario, scenario].map((each) =>
    shareOf(limitsOf(each), shard ?? WHOLE),
  );
  const isLooser = (scenario.precision ?? Infinity) > (saved.scenario.precision ?? Infinity);
  const isLower = now.minErrors < was.minErrors;
  for (const counted of saved.points.map(countedIn)) {
    const { frames, frameErrors } = counted;
    if (frames > now.maxFrames)
      refuse(`a point has run ${frames} frames, more than maxFrames allows`);
    if (!(isLower || isLooser) || !hasEnough(counted, now)) continue;
    refuse(
      isLower
        ? `a point has ${frameErrors} frame errors already, so minErrors cannot be lowered`
        : `a point has run to a precision of ${saved.scenario.precision}, which cannot be loosened`,
    );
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
  const isWhole = point.frames === saved.scenario.maxFrames || point.stop === 'unfinished';
  if ((saved.mergedShards ?? 1) === 1 || isWhole) return undefined;
  const isDone =
    point.frames >= scenario.maxFrames || hasEnough(countedIn(point), limitsOf(scenario));
  if (hasSameLimits(saved.scenario, scenario) || isDone) return point.stop;
  return refuse('this was merged from shards that stopped on errors; resume those and merge again');
}
