import { createOverlapGrid, requireOptions, requireSwitch } from '@selora/dsp';
import { type Bracket, bisect, middleOf } from '../statistics/edge.js';
import { normalDensity, normalTail, riceDensity } from './distributions.js';
import { averageOverFading, FADING_OPTIONS, type FadingOptions } from './fading-average.js';

export interface TheoryOptions extends FadingOptions {
  readonly sf: number;
  /** True (the default) for a detector that knows the phase; false for one that takes magnitudes. */
  readonly coherent?: boolean;
}

/** Past this Es/N0 the SER is below 1e-100, and is given as 0. */
const MAX_SYMBOL_SNR = 500;
/** The integral's step and span, in units of the noise in one bin. It ends this far from the mean. */
const STEP = 0.05;
const SPAN = 36;
const REACH = 9;
const PRECISION_DB = 1e-4;
const SER_RANGE = { min: 1e-15, max: 0.5 };
const SNR_RANGE_DB: Bracket = [-60, 160];
/** Fading deeper than Rayleigh's can need more: 1e-15 takes nearly 300 dB at a Nakagami m of 0.5. */
const HIGH_SNR_RANGE_DB: Bracket = [SNR_RANGE_DB[1], 380];
const THEORY_OPTIONS = [...FADING_OPTIONS, 'sf', 'coherent'] as const;

/**
 * Plain LoRa is M orthogonal signals at Es/N0 = M · SNR. A symbol is lost when one of the M - 1
 * empty bins exceeds the right one: SER = ∫ f(y) (1 - (1 - T(y))^(M-1)) dy, where f is the density
 * of the right bin and T the tail of an empty one.
 */
function createAwgnCurve(chips: number, coherent: boolean): (snrDb: number) => number {
  const first = coherent ? -REACH : 0;
  const levels = Array.from({ length: SPAN / STEP }, (_, i) => first + (i + 0.5) * STEP);
  const exceeded = levels.map((level) => {
    const tail = coherent ? normalTail(level) : Math.exp(-level * level);
    return -Math.expm1((chips - 1) * Math.log1p(-tail));
  });
  return (snrDb) => {
    const symbolSnr = chips * 10 ** (snrDb / 10);
    if (symbolSnr > MAX_SYMBOL_SNR) return 0;
    const mean = Math.sqrt(coherent ? 2 * symbolSnr : symbolSnr);
    let lost = 0;
    let won = 0;
    for (let i = 0; i < levels.length && levels[i] < mean + REACH; i++) {
      const density = coherent ? normalDensity(levels[i] - mean) : riceDensity(levels[i], mean);
      lost += density * exceeded[i];
      won += density * (1 - exceeded[i]);
    }
    // The smaller of the two complementary integrals is the more exact.
    return lost < won ? lost * STEP : 1 - won * STEP;
  };
}

/** The exact symbol error rate of plain LoRa (K = 1), with a known channel gain. */
export function theorySer(options: TheoryOptions): number {
  requireOptions('theorySer', options, THEORY_OPTIONS);
  const { sf, coherent = true } = options;
  requireSwitch('coherent', coherent);
  return averageOverFading(createAwgnCurve(createOverlapGrid({ sf }).chips, coherent), options);
}

/** Plain LoRa's bit error rate. A wrong symbol is any of the other M - 1, and M / 2 differ in a bit. */
export function theoryBer(options: TheoryOptions): number {
  return (theorySer(options) * 2 ** (options.sf - 1)) / (2 ** options.sf - 1);
}

/** The SNR in dB at which {@link theorySer} is `ser`, which must be from 1e-15 to 0.5. */
export function theorySnrDb(options: Omit<TheoryOptions, 'snrDb'> & { ser: number }): number {
  const { min, max } = SER_RANGE;
  if (!(options.ser >= min && options.ser <= max)) {
    throw new RangeError(`ser must be from ${min} to ${max}, got ${options.ser}`);
  }
  const isTooLow = (snrDb: number): boolean => theorySer({ ...options, snrDb }) > options.ser;
  const range = isTooLow(SNR_RANGE_DB[1]) ? HIGH_SNR_RANGE_DB : SNR_RANGE_DB;
  return middleOf(bisect(range, PRECISION_DB, isTooLow));
}

// Each answer takes a tenth of a second on a fading channel, and many curves ask for the same.
const answers = new Map<string, number>();
const MAX_ANSWERS = 10_000;

/** {@link theorySnrDb}, computed once for the same options. */
export function rememberedSnrDb(options: Parameters<typeof theorySnrDb>[0]): number {
  const key = JSON.stringify(options);
  const snrDb = answers.get(key) ?? theorySnrDb(options);
  if (answers.size < MAX_ANSWERS) answers.set(key, snrDb);
  return snrDb;
}
