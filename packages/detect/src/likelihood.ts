import {
  addChirp,
  chirpPhaseTurns,
  createComplexBuffer,
  type OverlapGrid,
  requireFiniteSamples,
  requireNumber,
} from '@selora/dsp';
import { requireBurst } from './burst.js';
import type { Burst } from './detector.js';

/**
 * The natural logarithm of the likelihood of `symbols`, the unknown ones of the burst, less a
 * constant: -Σ |r - hX|² / σ² (the paper's eq. 12). σ² is taken as 1 if the burst gives none, or 0.
 * It is computed sample by sample, and shares nothing with the detectors' fast paths.
 */
export function logLikelihood(grid: OverlapGrid, burst: Burst, symbols: ArrayLike<number>): number {
  requireBurst(grid, burst);
  if (symbols.length !== burst.symbolCount) {
    throw new RangeError(
      `the burst has ${burst.symbolCount} unknown symbols, got ${symbols.length}`,
    );
  }
  const { samples, gain } = burst;
  requireFiniteSamples('samples', samples);
  for (const part of [gain?.re, gain?.im]) requireNumber('each part of the gain', part);
  requireNumber('noisePower', burst.noisePower ?? 0, 0);
  const sent = createComplexBuffer(samples.re.length);
  for (const [slot, symbol] of [...Array.from(burst.known), ...Array.from(symbols)].entries()) {
    const phaseTurns = chirpPhaseTurns(grid, slot, symbol);
    addChirp(sent, { sf: grid.sf, symbol, phaseTurns, startSample: slot * grid.stepChips });
  }
  let energy = 0;
  for (let n = 0; n < sent.re.length; n++) {
    const re = samples.re[n] - (gain.re * sent.re[n] - gain.im * sent.im[n]);
    const im = samples.im[n] - (gain.re * sent.im[n] + gain.im * sent.re[n]);
    energy += re * re + im * im;
  }
  return -energy / (burst.noisePower || 1);
}
