import { type Curve, curveIn, curveKey, pointKey } from '../scenario/curves.js';
import { findConflict, joinScenarios } from '../scenario/join.js';
import { requireDistinctTapNames } from '../scenario/runnable.js';
import { mergeShards } from './merge-shards.js';
import { inOrder } from './order.js';
import { joinProvenances } from './provenance.js';
import type { NamedResult, Point, SimulationResult, Target } from './schema.js';

/**
 * Adds up all the shards of one run, or joins whole results that have one seed and any points.
 * Throws a RangeError that names each shard that is missing, repeated, unfinished or from another
 * run, or the result that does not fit. One whole result is returned as it is.
 */
export function mergeResults(parts: readonly NamedResult[]): SimulationResult {
  if (parts.length === 0) throw new RangeError('cannot merge: no shards were given');
  if (parts.some(({ result }) => result.shard !== undefined)) return mergeShards(parts);
  return parts.length === 1 ? parts[0].result : joinResults(parts);
}

function joinResults(parts: readonly NamedResult[]): SimulationResult {
  const [first] = parts;
  for (const { name, result } of parts) {
    const conflict = findConflict(result.scenario, first.result.scenario);
    if (conflict) throw new RangeError(`cannot merge: ${name} is foreign (its ${conflict})`);
  }
  const results = parts.map(({ result }) => result);
  const scenario = results.map((result) => result.scenario).reduce(joinScenarios);
  requireDistinctTapNames(scenario);

  // With one seed, two counts of a point are of the same frames. The longer holds the shorter.
  const curves = new Map<string, Curve>();
  const points = new Map<string, Point>();
  const targets = new Map<string, { target: Target; frames: number }>();
  for (const result of results) {
    const framesByCurve = new Map<string, number>();
    for (const point of result.points) {
      const curve = curveIn(scenario, result.scenario, point);
      const [ofCurve, key] = [curveKey(result.scenario, point), pointKey(result.scenario, point)];
      curves.set(ofCurve, curve);
      framesByCurve.set(ofCurve, (framesByCurve.get(ofCurve) ?? 0) + point.frames);
      if (point.frames > (points.get(key)?.frames ?? 0)) points.set(key, { ...curve, ...point });
    }
    for (const target of result.targets ?? []) {
      const key = curveKey(result.scenario, target);
      const frames = framesByCurve.get(key) ?? 0;
      if (frames <= (targets.get(key)?.frames ?? -1)) continue;
      const curve = curveIn(scenario, result.scenario, target);
      targets.set(key, { target: { ...curve, ...target }, frames });
    }
  }
  const mergedShards = Math.max(...results.map((result) => result.mergedShards ?? 0));
  return {
    formatVersion: 1,
    ...joinProvenances(...results),
    scenario,
    ...(mergedShards > 0 && { mergedShards }),
    complete: results.every((result) => result.complete),
    points: inOrder(scenario, [...curves.values()], [...points.values()]),
    ...(first.result.targets && { targets: [...targets.values()].map(({ target }) => target) }),
  };
}
