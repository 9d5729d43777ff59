import type { OverlapGrid } from '@selora/dsp';
import { requireBurst } from './burst.js';
import type { Burst, Detector } from './detector.js';
import { requireSmallJob } from './job-size.js';
import { logLikelihood } from './likelihood.js';

/** What a chip of one sequence costs, against a step of the trellis. */
const STEPS_PER_CHIP = 8;

/**
 * Joint ML by the paper's rule (eq. 15): try all M^l sequences and keep the likeliest. Only toy
 * cases finish. It is the oracle for `TrellisDetector`.
 */
export class ExhaustiveDetector implements Detector {
  constructor(readonly grid: OverlapGrid) {}

  detect(burst: Burst): Uint16Array {
    const { sf, chips } = this.grid;
    const chirpCount = requireBurst(this.grid, burst);
    requireSmallJob(
      `exhaustive joint ML at SF${sf} over ${burst.symbolCount} symbols`,
      sf * burst.symbolCount + Math.log2(STEPS_PER_CHIP * chirpCount * chips),
    );
    const symbols = new Uint16Array(burst.symbolCount);
    const best = symbols.slice();
    let bestLikelihood = -Infinity;
    for (let index = 0; index < chips ** symbols.length; index++) {
      for (let i = 0; i < symbols.length; i++) symbols[i] = (index >> (sf * i)) & (chips - 1);
      const likelihood = logLikelihood(this.grid, burst, symbols);
      if (likelihood > bestLikelihood) {
        bestLikelihood = likelihood;
        best.set(symbols);
      }
    }
    return best;
  }
}
