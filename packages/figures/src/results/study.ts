// A result file and its CSV, brought to one form.
import {
  intervalOf,
  type NamedResult,
  type Point,
  RATES,
  type Rate,
  type Settings,
  settingsOf,
  type Target,
  type Throughput,
  throughputOf,
} from '@selora/sim';
import type { Level } from '../quantities.js';

/** Where a point or a target belongs. */
export interface Entry {
  /** The file's name. */
  readonly source: string;
  /** The user's name for the study, or nothing. */
  readonly label: string;
  readonly settings: Settings;
  readonly throughput: Throughput;
  /** Its detector is a genie. */
  readonly isBound: boolean;
}

export interface Estimate {
  readonly value: number;
  readonly low?: number;
  readonly high?: number;
}

export interface RatePoint extends Entry {
  readonly snrDb: number;
  /** Present where the points were asked for by Eb/N0. */
  readonly ebn0Db?: number;
  readonly rates: Partial<Record<Rate, Estimate>>;
}

/** What a search found. */
export interface Finding extends Entry {
  readonly rate: Rate;
  readonly target: number;
  /** `Infinity` at an error floor, and NaN where there were too few frames to tell. */
  readonly snrDb: Estimate;
}

export interface Study {
  readonly points: readonly RatePoint[];
  readonly findings: readonly Finding[];
}

/** What turns the SNR of one chirp into a level. */
export function offsetDb({ meanPower, bitsPerChip }: Throughput, level: Level): number {
  return 10 * Math.log10({ snr: 1, 'total-snr': meanPower, ebn0: meanPower / bitsPerChip }[level]);
}

/** A result states it wherever the scheme may be a plugin's. */
export function throughputFrom(
  { bitsPerChip, meanPower }: Partial<Throughput>,
  settings: Settings,
): Throughput {
  return bitsPerChip && meanPower ? { bitsPerChip, meanPower } : throughputOf(settings);
}

export function foundSnrDb(
  outcome: string,
  ...[snrDb, low, high]: readonly (number | null | undefined)[]
): Estimate {
  if (outcome === 'floor') return { value: Infinity };
  return { value: snrDb ?? Number.NaN, low: low ?? -Infinity, high: high ?? Infinity };
}

export function studyOfResult({
  name,
  result: { scenario, points, targets = [] },
}: NamedResult): Study {
  const entryOf = (curve: Point | Target): Entry => {
    const settings = settingsOf(scenario, curve);
    return {
      source: name,
      label: scenario.label ?? '',
      settings,
      throughput: throughputFrom(curve, settings),
      isBound: curve.bound === true,
    };
  };
  return {
    points: points.map((point) => ({
      ...entryOf(point),
      snrDb: point.snrDb,
      ebn0Db: point.ebn0Db,
      rates: Object.fromEntries(
        RATES.map((rate) => {
          const [low, high] = intervalOf(point, rate);
          return [rate, { value: point[rate], low, high }];
        }),
      ),
    })),
    findings: targets.map((found) => ({
      ...entryOf(found),
      rate: found.rate,
      target: found.target,
      snrDb: foundSnrDb(found.outcome, found.snrDb, ...found.snrDbInterval),
    })),
  };
}
