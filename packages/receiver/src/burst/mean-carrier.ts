import type { Complex } from '@selora/dsp';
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
  const [kept, dropped] = [0, -driftBins].map((change) => fitFrequency(gains, change));
  return kept.power > MIN_DRIFT_GAIN * dropped.power ? kept : dropped;
}

function fitFrequency(
  gains: readonly Complex[],
  driftBins: number,
): CarrierChange & { power: number } {
  const powerAt = (frequencyBins: number): number => {
    let re = 0;
    let im = 0;
    for (let step = 0; step < gains.length; step++) {
      const time = (step - gains.length / 2) / STEPS_PER_SYMBOL;
      const angle = 2 * Math.PI * time * (frequencyBins + (time * driftBins) / 2);
      const cos = Math.cos(angle);
      const sin = Math.sin(angle);
      re += gains[step].re * cos + gains[step].im * sin;
      im += gains[step].im * cos - gains[step].re * sin;
    }
    return re * re + im * im;
  };
  const peakNear = (centre: number, reach: number, spacing: number): number => {
    let best = centre;
    let bestPower = 0;
    for (let bins = centre - reach; bins <= centre + reach; bins += spacing) {
      const power = powerAt(bins);
      if (power > bestPower) [best, bestPower] = [bins, power];
    }
    return best;
  };
  const peak = peakNear(peakNear(0, REACH_BINS, COARSE_BINS), COARSE_BINS, FINE_BINS);
  const [before, power, after] = [-FINE_BINS, 0, FINE_BINS].map((bins) => powerAt(peak + bins));
  return { frequencyBins: peak + FINE_BINS * vertexOf(before, power, after), driftBins, power };
}
