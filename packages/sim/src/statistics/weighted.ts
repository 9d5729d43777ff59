// Rates and intervals from the strata of a weighted run.
import { type Counts, ERROR_KEYS, sumCounts } from './counts.js';
import { dispersionAt } from './dispersion.js';
import { type Interval, limitOfMean, unseenShare } from './interval.js';
import { chanceOf } from './strata.js';

/**
 * What was sent, with the errors that a plain run of as many frames would count on average. Their
 * ratios are the rates, which those of the raw counts are not.
 */
export function weightedCounts(strata: readonly Counts[]): Counts {
  const total = sumCounts(...strata);
  for (const key of ERROR_KEYS) {
    const perFrame = strata.reduce(
      (sum, own, i) => sum + (own.frames && (chanceOf(i, strata.length) * own[key]) / own.frames),
      0,
    );
    total[key] = total.frames * perFrame;
  }
  return total;
}

/** One stratum's frames, each of which has some share of itself wrong. */
interface Shares {
  readonly frames: number;
  readonly sum: number;
  readonly squares: number;
  /** How far from the mean share a frame may lie that is of a kind not yet met. */
  readonly burst: number;
}

export function weightedFerInterval(strata: readonly Counts[]): Interval {
  return intervalOfShares(
    strata.map(({ frames, frameErrors: sum }) => ({ frames, sum, squares: sum, burst: 1 })),
  );
}

/** A burst not yet met is taken to be like those of the nearest strata that have had some. */
export function weightedSerInterval(strata: readonly Counts[]): Interval {
  const total = sumCounts(...strata);
  const perFrame = total.symbols / total.frames;
  return intervalOfShares(
    strata.map(({ frames, symbolErrors, symbolErrorSquares }, i) => ({
      frames,
      sum: symbolErrors / perFrame,
      squares: symbolErrorSquares / perFrame ** 2,
      burst: Math.max(1, dispersionAt(strata.slice(i), perFrame)) / perFrame,
    })),
  );
}

/**
 * Each limit has two margins, which add in squares. One is the scatter of the frames that were met.
 * The other is for frames of a kind that was not, in the stratum where they would count most: worse
 * ones for the upper limit, and better ones for the lower. So the upper limit allows for an error
 * floor until enough frames have gone by without a fade and without an error.
 */
function intervalOfShares(strata: readonly Shares[]): Interval {
  let [mean, variance, unseenBelow, unseenAbove, unvisited] = [0, 0, 0, 0, 0];
  for (const [i, { frames, sum, squares, burst }] of strata.entries()) {
    const chance = chanceOf(i, strata.length);
    if (frames === 0) {
      unvisited += chance;
      continue;
    }
    const own = sum / frames;
    mean += chance * own;
    variance += (chance ** 2 * Math.max(0, squares / frames - own ** 2)) / Math.max(1, frames - 1);
    const unseen = chance * unseenShare(frames);
    unseenBelow = Math.max(unseenBelow, unseen * Math.min(burst, own));
    unseenAbove = Math.max(unseenAbove, unseen * Math.min(burst, 1 - own));
  }
  const below = Math.hypot(mean - limitOfMean('lower', mean, variance), unseenBelow);
  const above = Math.hypot(limitOfMean('upper', mean, variance) - mean, unseenAbove);
  return [Math.max(0, mean - below), Math.min(1, mean + above + unvisited)];
}
