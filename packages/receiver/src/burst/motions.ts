import { GainFilter, type Motion, STEPS_PER_SYMBOL } from './gain-filter.js';
import type { GainReadings } from './gain-passes.js';

/** So slow that it is no more than what is left of the carrier offset. */
const STILL_BINS = 0.002;

/** From a still channel to the fastest that a chirp survives, and then oscillators that wander. */
const MOTIONS: readonly Motion[] = [
  ...[STILL_BINS, 0.007, 0.018, 0.04, 0.08, 0.14, 0.22, 0.35].map((dopplerBins) => ({
    dopplerBins,
    walk: 0,
  })),
  ...[4e-4, 2e-3, 8e-3, 0.03].map((walk) => ({ dopplerBins: STILL_BINS, walk })),
];

/** Motions are compared by how well they foresee a gain this far ahead. */
const HORIZON_STEPS = 3 * STEPS_PER_SYMBOL;

let filters: readonly GainFilter[] | undefined;

/**
 * The motion that best explains some readings.
 * @param caution Of the motions within so many nats of the best, the least predictable is taken.
 */
export function chooseMotion(
  readings: GainReadings,
  { from, to }: { from: number; to: number },
  power: number,
  caution: number,
): GainFilter {
  filters ??= MOTIONS.map((motion) => new GainFilter(motion));
  const span = { from, to, end: to + HORIZON_STEPS };
  const tried = Array.from(filters, (filter) => filter.judge(readings, span, power));
  let best = Number.NEGATIVE_INFINITY;
  for (const { evidence } of tried) best = Math.max(best, evidence);
  let chosen = -1;
  for (let i = 0; i < tried.length; i++) {
    if (tried[i].evidence < best - caution) continue;
    if (chosen < 0 || tried[i].variance > tried[chosen].variance) chosen = i;
  }
  return filters[chosen];
}
