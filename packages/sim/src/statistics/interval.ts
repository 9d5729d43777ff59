import { requireNumber } from '@selora/dsp';
import { betaLimit, TAIL } from './beta.js';
import type { Counts } from './counts.js';

/** A 95% confidence interval. */
export type Interval = [low: number, high: number];

/** The exact (Clopper-Pearson) interval of the frame error rate. */
export function ferInterval(counts: Pick<Counts, 'frames' | 'frameErrors'>): Interval {
  const { frames, frameErrors } = counts;
  const good = frames - frameErrors;
  return [
    frameErrors === 0 ? 0 : betaLimit('lower', frameErrors, good + 1),
    good === 0 ? 1 : betaLimit('upper', frameErrors + 1, good),
  ];
}

/** The most, at 97.5%, that a kind of frame can make of all frames, if these have not had one. */
export function unseenShare(frames: number): number {
  return -Math.expm1(Math.log(TAIL) / frames);
}

/** A limit of a mean of shares, from the beta distribution of its mean and variance. */
export function limitOfMean(side: 'lower' | 'upper', mean: number, variance: number): number {
  if (!(variance > 0 && mean < 1)) return Math.min(mean, 1);
  const size = (mean * (1 - mean)) / variance - 1;
  if (size <= 0) return side === 'lower' ? 0 : 1;
  return betaLimit(side, mean * size, (1 - mean) * size);
}

/**
 * The interval of the symbol error rate, with the frame as the unit of chance, since errors within
 * a frame come together.
 *
 * Each frame gives the share of its symbols that were wrong. One imagined frame is added: a clean
 * one for the lower limit, a bad one for the upper. The limit is then a quantile of the frames'
 * mean under uniform random weights, taken from the beta distribution of the same mean and
 * variance. The bad frame is wholly wrong while no error has been seen, and shrinks toward the
 * typical burst as bursts are seen. If every frame is wholly right or wholly wrong, this is the
 * Clopper-Pearson interval.
 */
export function serInterval(counts: Omit<Counts, 'bits' | 'bitErrors'>): Interval {
  const { frames, symbols, symbolErrors, frameErrors } = counts;
  requireNumber('frames', frames, 0);
  requireNumber('symbolErrors', symbolErrors, 0);
  if (symbolErrors === 0) return ferInterval({ frames, frameErrors: 0 });
  for (const name of ['symbols', 'frameErrors', 'symbolErrorSquares'] as const)
    requireNumber(name, counts[name], 0);
  const perFrame = symbols / frames;
  const sum = symbolErrors / perFrame;
  const squares = counts.symbolErrorSquares / perFrame ** 2;

  const limit = (side: 'lower' | 'upper', imagined: number): number => {
    const mean = (sum + imagined) / (frames + 1);
    const variance = ((squares + imagined ** 2) / (frames + 1) - mean ** 2) / (frames + 2);
    return limitOfMean(side, mean, variance);
  };

  const typicalBurst = squares / sum;
  const badFrame = typicalBurst + (1 - typicalBurst) / Math.sqrt(frameErrors + 1);
  return [limit('lower', 0), limit('upper', badFrame)];
}
