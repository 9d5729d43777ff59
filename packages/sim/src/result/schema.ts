import { PHASE_LAWS } from '@selora/dsp';
import { quote } from '@selora/dsp/spelling';
import * as z from 'zod';
import { countedIn, type Measurement, STRATA_KEYS } from '../engine/measurement.js';
import { type Goal, type Shard, STOP_REASONS } from '../engine/stopping.js';
import type { Crossing } from '../engine/target-search.js';
import type { Curve, PointSettings } from '../scenario/curves.js';
import { parseScenario } from '../scenario/parse.js';
import type { Scenario } from '../scenario/schema.js';
import { PARAMETER_PREFIX, SETTINGS } from '../scenario/settings.js';
import type { PointTraits, TargetTraits } from '../scenario/traits.js';
import type { Counts } from '../statistics/counts.js';
import { RATES } from '../statistics/rates.js';
import { MAX_STRATA } from '../statistics/strata.js';
import { type Provenances, provenanceFields } from './provenance.js';

export const MAX_SHARDS = 1000;

/** One detector at one SNR. With no errors, the rate is 0 and the interval gives its upper bound. */
export interface Point extends PointSettings, PointTraits, Measurement {}

/** The SNR at which one curve reaches a given error rate. */
export interface Target extends Curve, Goal, Crossing, TargetTraits {}

/** What a sweep gives, and what a result file holds. */
export interface SimulationResult extends Provenances {
  readonly formatVersion: 1;
  readonly scenario: Scenario;
  readonly shard?: Shard;
  /** How many shards this was merged from. */
  readonly mergedShards?: number;
  /** False in a checkpoint. */
  readonly complete: boolean;
  /** A point with no frames yet is absent. */
  readonly points: readonly Point[];
  /** Present when the scenario has a target. */
  readonly targets?: readonly Target[];
}

/** A result with the name that messages call it by, such as its file's. */
export interface NamedResult {
  readonly name: string;
  readonly result: SimulationResult;
}

const count = z.int().min(0);
/** Weighted ones are no whole numbers. */
const errors = z.number().min(0);
const rate = z.number().min(0).max(1);
const interval = z.tuple([rate, rate]);
const shardNumber = z.int().min(1).max(MAX_SHARDS);
const level = z.number().nullable();
const curve = {
  sf: count,
  overlap: count,
  phaseLaw: z.enum(PHASE_LAWS),
  detector: z.string(),
  channel: z.string(),
};
const traits = {
  bound: z.literal(true).optional(),
  bitsPerChip: z.number().positive().optional(),
  meanPower: z.number().positive().optional(),
};
const settingValue = z.union([z.number(), z.string()]);

/** An object with these keys and a curve's. Any key that is neither is dropped. */
function withCurve<Shape extends z.ZodRawShape>(shape: Shape) {
  const keys = new Set([...SETTINGS.map(({ key }) => key), ...Object.keys(shape)]);
  const isKept = (key: string): boolean => keys.has(key) || key.startsWith(PARAMETER_PREFIX);
  return z.preprocess(
    (input) =>
      input instanceof Object
        ? Object.fromEntries(Object.entries(input).filter(([key]) => isKept(key)))
        : input,
    z.object({ ...curve, ...shape }).catchall(settingValue),
  );
}

const pointSchema = withCurve({
  snrDb: z.number(),
  ...traits,
  ebn0Db: z.number().optional(),
  frames: count.min(1),
  symbols: count.min(1),
  bits: count.min(1),
  frameErrors: errors,
  symbolErrors: errors,
  bitErrors: errors,
  symbolErrorSquares: errors,
  ser: rate,
  serInterval: interval,
  ber: rate,
  fer: rate,
  ferInterval: interval,
  stop: z.enum(STOP_REASONS),
  strata: z
    .object(Object.fromEntries(STRATA_KEYS.map((key) => [key, z.array(count).max(MAX_STRATA)])))
    .optional(),
}).refine((point) => isConsistent(point as unknown as Point), {
  error: 'its counts contradict each other',
});

function isConsistent(point: Point): boolean {
  const counted = countedIn(point);
  return counted.frames === point.frames && (counted.strata ?? [counted]).every(isPossible);
}

function isPossible(counts: Counts): boolean {
  const { frames, symbols, bits, frameErrors, symbolErrors, bitErrors } = counts;
  return (
    [frameErrors, symbolErrors, bitErrors].every(Number.isInteger) &&
    frameErrors <= frames &&
    bitErrors <= bits &&
    symbolErrors <= Math.min(symbols, counts.symbolErrorSquares) &&
    // No frame has more errors than symbols. The half allows for rounding.
    counts.symbolErrorSquares <= (symbolErrors * symbols) / Math.max(1, frames) + 0.5
  );
}

const resultSchema = z
  .object({
    formatVersion: z.literal(1),
    ...provenanceFields,
    scenario: z.looseObject({}).transform((input) => parseScenario(input)),
    shard: z
      .object({ index: shardNumber, count: shardNumber })
      .refine((shard) => shard.index <= shard.count, { error: 'the index is above the count' })
      .optional(),
    mergedShards: shardNumber.optional(),
    complete: z.boolean(),
    points: z.array(pointSchema),
    targets: z
      .array(
        withCurve({
          rate: z.enum(RATES),
          target: rate,
          snrDb: level,
          snrDbInterval: z.tuple([level, level]),
          outcome: z.enum(['reached', 'floor', 'unresolved']),
          ...traits,
          ebn0Db: level.optional(),
          ebn0DbInterval: z.tuple([level, level]).optional(),
        }),
      )
      .optional(),
  })
  .refine(
    ({ scenario, points }) => points.every((point) => !point.strata === !scenario.estimator),
    { path: ['points'], error: 'those of a weighted run have strata, and no others' },
  );

/** Checks the parsed JSON of a result file. Throws a RangeError that says what is wrong. */
export function parseResult(input: unknown): SimulationResult {
  const { formatVersion, points } = (input ?? {}) as Partial<SimulationResult>;
  if (formatVersion !== undefined && formatVersion !== 1) {
    throw new RangeError(`this release reads formatVersion 1, got ${quote(formatVersion)}`);
  }
  if (points === undefined) throw new RangeError('not a result file: it has no "points"');
  const parsed = resultSchema.safeParse(input);
  if (parsed.success) return parsed.data as SimulationResult;
  const [{ path, message }] = parsed.error.issues;
  throw new RangeError(`damaged result, at ${z.core.toDotPath(path)}: ${message}`);
}
