import type { Counts } from './counts.js';
import { ferInterval, type Interval } from './interval.js';

/** The size of a burst of errors is judged from at least this many frames that had one. */
const BURSTS_SEEN = 20;

type SymbolCounts = Omit<Counts, 'bits' | 'bitErrors'>;

/**
 * Evidence of how far errors come together. The dispersion is the variance of a frame's errors over
 * what independent errors would give: 1 for those, and the size of a burst where bursts are rare.
 */
interface Dispersion {
  readonly value: number;
  /** How many frames it rests on. Only frames with errors tell anything. */
  readonly weight: number;
}

function dispersionOf(counts: SymbolCounts): Dispersion {
  const { frames, symbols, frameErrors, symbolErrors, symbolErrorSquares } = counts;
  const weight = Math.min(frameErrors, frames - 1);
  if (weight <= 0 || symbolErrors === 0 || symbolErrors === symbols) return { value: 0, weight: 0 };
  const variance = (symbolErrorSquares - symbolErrors ** 2 / frames) / (frames - 1);
  return { value: variance / ((symbolErrors / frames) * (1 - symbolErrors / symbols)), weight };
}

function poolDispersions(parts: readonly Dispersion[]): Dispersion {
  const weight = parts.reduce((sum, part) => sum + part.weight, 0);
  return { value: parts.reduce((sum, part) => sum + part.value * part.weight, 0) / weight, weight };
}

/**
 * How far errors come together in the first of some counts, which go from the best SNR to the worst.
 * Where that saw too few, the next ones are added. So is one imagined burst of the size given.
 */
export function dispersionAt(fromBest: readonly SymbolCounts[], imaginedSymbols: number): number {
  const [own, ...lower] = fromBest.map(dispersionOf);
  const pooled = [own, { value: imaginedSymbols, weight: 1 }];
  for (const each of lower) if (poolDispersions(pooled).weight < BURSTS_SEEN) pooled.push(each);
  return Math.max(own.value, poolDispersions(pooled).value);
}

/**
 * The interval of the SER where the dispersion is known from more than this point. It is the exact
 * interval for that many times fewer symbols, each wrong on its own (after Korn and Graubard).
 */
export function serIntervalAt(counts: SymbolCounts, dispersion: number): Interval {
  const together = Math.min(Math.max(1, dispersion), counts.symbols / counts.frames);
  return ferInterval({
    frames: counts.symbols / together,
    frameErrors: counts.symbolErrors / together,
  });
}
