import type { Scenario } from '../scenario/schema.js';
import { limitsOf } from '../sweep/stopping.js';
import { findDifference } from './difference.js';
import type { Shard, SimulationResult } from './schema.js';

function describeShard(shard: Shard | undefined): string {
  return shard === undefined ? 'a whole run' : `shard ${shard.index}/${shard.count}`;
}

/** Throws unless going on from `saved` ends with the counts of an unbroken run of `scenario`. */
export function requireResumable(saved: SimulationResult, scenario: Scenario, shard?: Shard): void {
  const refuse = (why: string): never => {
    throw new RangeError(`cannot resume: ${why}`);
  };
  const difference = findDifference(saved.scenario, scenario, ['label', 'minErrors', 'maxFrames']);
  if (difference) refuse(`the saved result is from another scenario (its ${difference})`);
  if (describeShard(saved.shard) !== describeShard(shard)) {
    refuse(`the saved result is ${describeShard(saved.shard)}, not ${describeShard(shard)}`);
  }
  const { maxFrames, minErrors } = limitsOf(scenario, shard);
  const wasStopAt = limitsOf(saved.scenario, shard).minErrors;
  for (const { frames, frameErrors } of saved.points) {
    if (frames > maxFrames) refuse(`a point has run ${frames} frames, more than maxFrames allows`);
    if (frameErrors >= minErrors && minErrors < wasStopAt) {
      refuse(`a point has ${frameErrors} frame errors already, so minErrors cannot be lowered`);
    }
    // Shards that stopped on errors stopped on different frames, which leaves gaps in their sum.
    if ((saved.mergedShards ?? 1) > 1 && frames !== saved.scenario.maxFrames) {
      refuse('this was merged from shards that stopped on errors; resume those and merge again');
    }
  }
}
