import type { Complex } from '@selora/dsp';
import { times } from '../algebra.js';
import { vertexOf } from '../vertex.js';
import { STEPS_PER_SYMBOL } from './gain-filter.js';

/** A change to a carrier, about the middle of the gains that it was fitted to. */
export interface CarrierChange {
  readonly frequencyBins: number;
  readonly driftBins: number;
}

/** Fading may have pulled a track this far from the mean carrier. */
const REACH_BINS = 0.5;

/** A coarse search, at a third of the width of the head's peak, and a fine one around its best. */
const COARSE_BINS = 1 / 60;
const FINE_BINS = COARSE_BINS / 3;

/** A drift must explain this much more of the power, since fading always fits one a little. */
const MIN_DRIFT_GAIN = 1.01;

/**
 * The carrier under which a path's gains, one a step, add up best. In fading a tracker follows every
 * swing of the phase, so where it stands at the burst's start is a poor guide to the burst.
 * @param driftBins What the gains were read with. It is kept, or else dropped altogether.
 */
export function fitMeanCarrier(gains: readonly Complex[], driftBins: number): CarrierChange {
  const kept = fitFrequency(gains, 0);
  const dropped = fitFrequency(gains, -driftBins);
  return kept.power > MIN_DRIFT_GAIN * dropped.power ? kept : dropped;
}

function fitFrequency(
  gains: readonly Complex[],
  driftBins: number,
): CarrierChange & { power: number } {
  const steadied = Array.from(gains, (gain, step) => {
    const angle = -Math.PI * driftBins * ((step - gains.length / 2) / STEPS_PER_SYMBOL) ** 2;
    return times(gain, { re: Math.cos(angle), im: Math.sin(angle) });
  });
  // By Horner's rule, which needs no sine for each step.
  const powerAt = (frequencyBins: number): number => {
    const cos = Math.cos((2 * Math.PI * frequencyBins) / STEPS_PER_SYMBOL);
    const sin = Math.sin((2 * Math.PI * frequencyBins) / STEPS_PER_SYMBOL);
    let re = 0;
    let im = 0;
    for (const gain of steadied) {
      const next = re * cos - im * sin + gain.re;
      im = re * sin + im * cos + gain.im;
      re = next;
    }
    return re * re + im * im;
  };
  const peakNear = (centre: number, reach: number, spacing: number): number => {
    let best = centre;
    let bestPower = 0;
    for (let bins = centre - reach; bins <= centre + reach; bins += spacing) {
      const power = powerAt(bins);
      if (!(power > bestPower)) continue;
      best = bins;
      bestPower = power;
    }
    return best;
  };
  const peak = peakNear(peakNear(0, REACH_BINS, COARSE_BINS), COARSE_BINS, FINE_BINS);
  const power = powerAt(peak);
  const vertex = vertexOf(powerAt(peak - FINE_BINS), power, powerAt(peak + FINE_BINS));
  return { frequencyBins: peak + FINE_BINS * vertex, driftBins, power };
}
