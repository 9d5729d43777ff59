import { PHASE_LAWS } from '@selora/dsp';
import { quote } from '@selora/dsp/spelling';
import * as z from 'zod';
import type { Curve, PointSettings } from '../scenario/curves.js';
import { parseScenario } from '../scenario/parse.js';
import type { Scenario } from '../scenario/schema.js';
import type { Counts } from '../statistics/counts.js';
import type { Interval } from '../statistics/interval.js';

export const MAX_SHARDS = 1000;

const STOP_REASONS = ['min-errors', 'max-frames', 'below-target', 'unfinished'] as const;
export type StopReason = (typeof STOP_REASONS)[number];

/** Share `index` of `count`, from 1. */
export interface Shard {
  readonly index: number;
  readonly count: number;
}

/** One detector at one SNR. With no errors, the rate is 0 and the interval gives its upper bound. */
export interface Point extends PointSettings, Readonly<Counts> {
  readonly ser: number;
  readonly serInterval: Interval;
  readonly ber: number;
  readonly fer: number;
  readonly ferInterval: Interval;
  readonly stop: StopReason;
}

/** The SNR at which one curve reaches a given error rate. */
export interface Target extends Curve {
  readonly rate: 'ser' | 'fer';
  readonly target: number;
  readonly snrDb: number | null;
  readonly snrDbInterval: [low: number | null, high: number | null];
  /** `floor`: the rate stays above the target. `unresolved`: more frames are needed to tell. */
  readonly outcome: 'reached' | 'floor' | 'unresolved';
}

/** What a sweep gives, and what a result file holds. */
export interface SimulationResult {
  readonly formatVersion: 1;
  /** The version of each package that made the counts. */
  readonly versions: Readonly<Record<string, string>>;
  readonly scenario: Scenario;
  readonly shard?: Shard;
  /** How many shards this was merged from. */
  readonly mergedShards?: number;
  /** False in a checkpoint. */
  readonly complete: boolean;
  /** A point with no frames yet is absent. */
  readonly points: readonly Point[];
  /** Present when the scenario has `targetSer` or `targetFer`. */
  readonly targets?: readonly Target[];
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

const pointSchema = z
  .object({
    ...curve,
    snrDb: z.number(),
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
  })
  .refine(
    (point) =>
      point.frameErrors <= point.frames &&
      point.bitErrors <= point.bits &&
      point.symbolErrors <= Math.min(point.symbols, point.symbolErrorSquares) &&
      point.symbolErrorSquares <= (point.symbolErrors * point.symbols) / point.frames + 0.5,
    { error: 'its counts contradict each other' },
  );

const resultSchema = z.object({
  formatVersion: z.literal(1),
  versions: z.record(z.string(), z.string()),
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
      z.object({
        ...curve,
        rate: z.enum(['ser', 'fer']),
        target: rate,
        snrDb: level,
        snrDbInterval: z.tuple([level, level]),
        outcome: z.enum(['reached', 'floor', 'unresolved']),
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
  if (parsed.success) return parsed.data;
  const [{ path, message }] = parsed.error.issues;
  throw new RangeError(`damaged result, at ${z.core.toDotPath(path)}: ${message}`);
}
