import {
  type Counted,
  type Counts,
  ERROR_KEYS,
  sumCounts,
  sumStrata,
} from '../statistics/counts.js';
import { type Rates, ratesOf } from '../statistics/rates.js';
import { weightedCounts } from '../statistics/weighted.js';
import type { StopReason } from './stopping.js';

export const STRATA_KEYS = ['frames', ...ERROR_KEYS] as const;

/** Raw counts, as lists with an entry for each stratum, from the mildest fades to the deepest. */
export type Strata = Readonly<Record<(typeof STRATA_KEYS)[number], readonly number[]>>;

/** Counts, the rates that follow from them, and why there are no more. */
export interface Measurement extends Readonly<Counts>, Rates {
  readonly stop: StopReason;
  /**
   * In a weighted run, what was really counted. The counts of errors beside it are then weighted,
   * so that they give the rates, and are no whole numbers.
   */
  readonly strata?: Strata;
}

export function measurementOf(counted: Counted, stop: StopReason): Measurement {
  const { strata } = counted;
  if (strata === undefined) return { ...sumCounts(counted), ...ratesOf(counted), stop };
  const lists = STRATA_KEYS.map((key) => [key, strata.map((stratum) => stratum[key])]);
  return {
    ...weightedCounts(strata),
    ...ratesOf(counted),
    stop,
    strata: Object.fromEntries(lists),
  };
}

/** The raw counts that a measurement was made from. */
export function countedIn(measured: Counts & Pick<Measurement, 'strata'>): Counted {
  const { strata: lists } = measured;
  if (lists === undefined) return sumCounts(measured);
  const strata = lists.frames.map((frames, i) => ({
    ...(Object.fromEntries(STRATA_KEYS.map((key) => [key, lists[key][i]])) as unknown as Counts),
    symbols: frames * (measured.symbols / measured.frames),
    bits: frames * (measured.bits / measured.frames),
  }));
  return sumStrata(strata);
}
