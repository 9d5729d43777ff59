// How a weighted run divides its frames. A frame's luck is a quantile from 0, the worst, to 1.
// Stratum 0 is the better half, and each next one the better half of the rest. The last has it all.
// Stored counts rest on every number here.
import type { Random } from '@selora/dsp';

/** The last of these has a chance of 2e-12, well under the lowest rate that can be sought. */
export const MAX_STRATA = 40;
/**
 * This share of the frames is spread evenly over the strata, and the others fall as chance has it.
 * Those find errors that need no bad luck, and at worst the run takes a third more than a plain one.
 */
const EVEN_SHARE = 1 / 4;

/** How many strata it takes for the last to have this chance or less. */
export function countStrata(lastChance: number): number {
  return Math.max(2, Math.min(MAX_STRATA, 1 + Math.ceil(-Math.log2(lastChance))));
}

/** The chance that a frame of a plain run lies in this one of `count` strata. */
export function chanceOf(stratum: number, count: number): number {
  return 2 ** -Math.min(stratum + 1, count - 1);
}

export function drawStratum(count: number, random: Random): number {
  if (random.uniform() < EVEN_SHARE) return random.integer(count);
  return Math.min(count - 1, Math.floor(-Math.log2(random.uniform())));
}

export function drawQuantile(stratum: number, count: number, random: Random): number {
  return chanceOf(stratum, count) * (random.uniform() + (stratum === count - 1 ? 0 : 1));
}
