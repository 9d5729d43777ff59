import { listPoints, pointKey } from '../scenario/curves.js';
import { sumCounts } from '../statistics/counts.js';
import { limitsOf, WHOLE } from '../sweep/stopping.js';
import { findDifference } from './difference.js';
import { describePoint } from './point.js';
import type { Point, SimulationResult } from './schema.js';

/** A result with the name that messages call it by, such as its file's. */
export interface NamedResult {
  readonly name: string;
  readonly result: SimulationResult;
}

const MOST_NAMED = 20;

/**
 * Adds up all the shards of one run. Throws a RangeError that names each shard that is missing,
 * repeated, unfinished or from another run. One whole result is returned as it is.
 */
export function mergeResults(parts: readonly NamedResult[]): SimulationResult {
  if (parts.length === 0) throw new RangeError('cannot merge: no shards were given');
  if (parts.length === 1 && parts[0].result.shard === undefined) return parts[0].result;
  const reference = commonestRun(parts);
  const faults = findFaults(parts, reference);
  if (faults.length > 0) throw new RangeError(`cannot merge: ${joinSome(faults, '; ')}`);

  const { versions, scenario } = reference.result;
  const shards = parts.map(({ name, result }) => ({
    name,
    hasFrames: limitsOf(scenario, result.shard).maxFrames > 0,
    points: new Map(result.points.map((point) => [pointKey(point), point])),
  }));
  const points = listPoints(scenario).map((settings) => {
    const shares = shards.flatMap(({ name, hasFrames, points }): Point[] => {
      const point = points.get(pointKey(settings));
      if (point === undefined && hasFrames) {
        throw new RangeError(`cannot merge: ${name} lacks the point ${pointKey(settings)}`);
      }
      return point ? [point] : [];
    });
    const counts = sumCounts(...shares);
    const stop = counts.frames === scenario.maxFrames ? 'max-frames' : 'min-errors';
    return describePoint(settings, counts, stop);
  });
  const mergedShards = parts.length;
  return { formatVersion: 1, versions, scenario, mergedShards, complete: true, points };
}

/** Why a result is no shard of the same run as `reference`, or undefined if it is one. */
function whyForeign(result: SimulationResult, reference: SimulationResult): string | undefined {
  if (result.shard === undefined) return 'it is a whole run, not a shard';
  const { count } = reference.shard ?? WHOLE;
  if (result.shard.count !== count)
    return `it is one of ${result.shard.count} shards, not ${count}`;
  const difference =
    findDifference(result.scenario, reference.scenario, ['label']) ??
    findDifference(result.versions, reference.versions);
  return difference && `its ${difference}`;
}

/** A shard of the run that most belong to, so that the odd one is blamed even if it comes first. */
function commonestRun(parts: readonly NamedResult[]): NamedResult {
  const runs: NamedResult[][] = [];
  for (const part of parts.filter(({ result }) => result.shard !== undefined)) {
    const run = runs.find(([first]) => whyForeign(part.result, first.result) === undefined);
    if (run === undefined) runs.push([part]);
    else run.push(part);
  }
  return runs.sort((a, b) => b.length - a.length)[0]?.[0] ?? parts[0];
}

function findFaults(parts: readonly NamedResult[], reference: NamedResult): string[] {
  const faults: string[] = [];
  const count = reference.result.shard?.count ?? 0;
  const holders = Array.from({ length: count }, (): string[] => []);
  for (const { name, result } of parts) {
    const why = whyForeign(result, reference.result);
    const { index } = result.shard ?? WHOLE;
    if (why !== undefined) {
      faults.push(`${name} is foreign (${why})`);
      continue;
    }
    holders[index - 1].push(name);
    if (!result.complete)
      faults.push(`shard ${index}/${count} in ${name} is unfinished (resume it)`);
  }
  const missing: string[] = [];
  for (const [i, names] of holders.entries()) {
    const shard = `${i + 1}/${count}`;
    if (names.length === 0) missing.push(shard);
    if (names.length > 1) faults.push(`shard ${shard} is repeated (${joinSome(names, ', ')})`);
  }
  if (missing.length === 1) faults.unshift(`shard ${missing[0]} is missing`);
  if (missing.length > 1) faults.unshift(`shards ${joinSome(missing, ', ')} are missing`);
  return faults;
}

function joinSome(items: readonly string[], separator: string): string {
  const rest = items.length > MOST_NAMED ? ` and ${items.length - MOST_NAMED} more` : '';
  return items.slice(0, MOST_NAMED).join(separator) + rest;
}
