import { PHASE_LAWS } from '@selora/dsp';
import { quote } from '@selora/dsp/spelling';
import * as z from 'zod';
import { type Goal, type Shard, STOP_REASONS } from '../engine/stopping.js';
import type { Measurement } from '../engine/tally.js';
import type { Crossing } from '../engine/target-search.js';
import type { Curve, PointSettings } from '../scenario/curves.js';
import { parseScenario } from '../scenario/parse.js';
import type { Scenario } from '../scenario/schema.js';
import { PARAMETER_PREFIX, SETTINGS } from '../scenario/settings.js';
import type { PointTraits, TargetTraits } from '../scenario/traits.js';
import { RATES } from '../statistics/rates.js';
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
  frameErrors: count,
  symbolErrors: count,
  bitErrors: count,
  symbolErrorSquares: z.number().min(0),
  ser: rate,
  serInterval: interval,
  ber: rate,
  fer: rate,
  ferInterval: interval,
  stop: z.enum(STOP_REASONS),
}).refine(
  (point) =>
    point.frameErrors <= point.frames &&
    point.bitErrors <= point.bits &&
    point.symbolErrors <= Math.min(point.symbols, point.symbolErrorSquares) &&
    point.symbolErrorSquares <= (point.symbolErrors * point.symbols) / point.frames + 0.5,
  { error: 'its counts contradict each other' },
);

const resultSchema = z.object({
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
});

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
