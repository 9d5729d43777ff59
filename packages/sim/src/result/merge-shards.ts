import { countedIn, measurementOf } from '../engine/measurement.js';
import { hasEnough, reasonOfEnough, shareOf, WHOLE } from '../engine/stopping.js';
import { curveIn, pointKey } from '../scenario/curves.js';
import { findDifference } from '../scenario/difference.js';
import { limitsOf } from '../scenario/limits.js';
import { traitsIn } from '../scenario/traits.js';
import { sumCounted } from '../statistics/counts.js';
import { joinProvenances, makersOf } from './provenance.js';
import type { NamedResult, Point, SimulationResult } from './schema.js';

const MOST_NAMED = 20;

/** Adds up all the shards of one run. */
export function mergeShards(parts: readonly NamedResult[]): SimulationResult {
  const reference = commonestRun(parts);
  const faults = findFaults(parts, reference);
  if (faults.length > 0) throw new RangeError(`cannot merge: ${joinSome(faults, '; ')}`);

  const { scenario } = reference.result;
  const limits = limitsOf(scenario);
  const shards = parts.map(({ name, result }) => ({
    name,
    hasFrames: shareOf(limits, result.shard ?? WHOLE).maxFrames > 0,
    points: new Map(result.points.map((point) => [pointKey(scenario, point), point])),
  }));
  const everyPoint = new Map(shards.flatMap(({ points }) => [...points]));
  const points = [...everyPoint].map(([key, example]): Point => {
    const shares = shards.flatMap(({ name, hasFrames, points }): Point[] => {
      const point = points.get(key);
      if (point === undefined && hasFrames) {
        throw new RangeError(`cannot merge: ${name} lacks the point ${key}`);
      }
      return point ? [point] : [];
    });
    const counted = sumCounted(...shares.map(countedIn));
    const ranOut = shares.some(({ stop }) => stop === 'max-frames');
    const isEnough = counted.frames < limits.maxFrames && (!ranOut || hasEnough(counted, limits));
    return {
      ...curveIn(scenario, scenario, example),
      snrDb: example.snrDb,
      ...traitsIn(example),
      ...measurementOf(counted, isEnough ? reasonOfEnough(limits) : 'max-frames'),
    };
  });
  return {
    formatVersion: 1,
    ...joinProvenances(...[reference, ...parts].map(({ result }) => result)),
    scenario,
    mergedShards: parts.length,
    complete: true,
    points,
  };
}

/** Every version of each package, and every plugin, that had a part in a result. */
function codeOf(result: SimulationResult): Record<string, string> {
  const seen = new Map<string, Set<string>>();
  for (const { versions, pluginHash } of makersOf(result)) {
    const entries = Object.entries({ ...versions, ...(pluginHash && { plugin: pluginHash }) });
    for (const [name, version] of entries)
      seen.set(name, (seen.get(name) ?? new Set()).add(version));
  }
  return Object.fromEntries([...seen].map(([name, all]) => [name, [...all].sort().join(' and ')]));
}

/** Why a result is no shard of the same run as `reference`, or undefined if it is one. */
function whyForeign(result: SimulationResult, reference: SimulationResult): string | undefined {
  if (result.shard === undefined) return 'it is a whole run, not a shard';
  const { count } = reference.shard ?? WHOLE;
  if (result.shard.count !== count)
    return `it is one of ${result.shard.count} shards, not ${count}`;
  const [code, referenceCode] = [codeOf(result), codeOf(reference)];
  // A file need not name its plugin, and then nothing speaks against it.
  const unnamed = code.plugin && referenceCode.plugin ? [] : ['plugin'];
  const difference =
    findDifference(result.scenario, reference.scenario, ['label']) ??
    findDifference(code, referenceCode, unnamed);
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
