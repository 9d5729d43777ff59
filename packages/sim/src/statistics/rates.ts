import type { Counted } from './counts.js';
import { ferInterval, type Interval, serInterval } from './interval.js';
import { weightedCounts, weightedFerInterval, weightedSerInterval } from './weighted.js';

/** The error rates: of symbols, of bits and of frames. */
export const RATES = ['ser', 'ber', 'fer'] as const;
export type Rate = (typeof RATES)[number];

/** With no errors, a rate is 0 and its interval gives its upper bound. */
export interface Rates {
  readonly ser: number;
  readonly serInterval: Interval;
  readonly ber: number;
  readonly fer: number;
  readonly ferInterval: Interval;
}

export function ratesOf(counted: Counted): Rates {
  const { strata } = counted;
  const counts = strata ? weightedCounts(strata) : counted;
  return {
    ser: counts.symbolErrors / counts.symbols,
    serInterval: strata ? weightedSerInterval(strata) : serInterval(counts),
    ber: counts.bitErrors / counts.bits,
    fer: counts.frameErrors / counts.frames,
    ferInterval: strata ? weightedFerInterval(strata) : ferInterval(counts),
  };
}

/** The 95% interval of a rate. Bit errors come with symbol errors, and share their relative one. */
export function intervalOf(rates: Rates, rate: Rate): Interval {
  if (rate !== 'ber') return rates[`${rate}Interval`];
  const scale = rates.ber > 0 && rates.ser > 0 ? rates.ber / rates.ser : 1;
  const [low, high] = rates.serInterval;
  return [Math.min(1, low * scale), Math.min(1, high * scale)];
}

/** How far the further limit of a rate lies from it, as a share of it; infinite with no errors. */
export function relativeMargin(rates: Rates, rate: Rate): number {
  const [low, high] = intervalOf(rates, rate);
  return Math.max(rates[rate] - low, high - rates[rate]) / rates[rate];
}
