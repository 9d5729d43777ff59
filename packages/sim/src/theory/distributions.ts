import { scaledBesselI0 } from '@selora/dsp/internal';
import { logGamma } from '../statistics/beta.js';

/** A series ends at a term this small beside its first, which a double would not show. */
const NEGLIGIBLE = 1e-17;
/** From here on Q(x) is too small to be found as a difference, and its continued fraction is quick. */
const TAIL_FROM = 3;
const FRACTION_TERMS = 60;

/** The density of the standard normal distribution. */
export function normalDensity(x: number): number {
  return Math.exp(-0.5 * x * x) / Math.sqrt(2 * Math.PI);
}

/** Q(x): the chance that a standard normal exceeds x, with a small relative error in the tail. */
export function normalTail(x: number): number {
  if (x < 0) return 1 - normalTail(-x);
  if (x < TAIL_FROM) {
    let sum = 0;
    for (let term = x, n = 3; term > NEGLIGIBLE; term *= (x * x) / n, n += 2) sum += term;
    return 0.5 - normalDensity(x) * sum;
  }
  let fraction = x;
  for (let n = FRACTION_TERMS; n > 0; n--) fraction = x + n / fraction;
  return normalDensity(x) / fraction;
}

/** The density of |mean + z| at `radius`, for complex normal z with E|z|² = 1. */
export function riceDensity(radius: number, mean: number): number {
  return 2 * radius * Math.exp(-((radius - mean) ** 2)) * scaledBesselI0(2 * radius * mean);
}

/**
 * The density at x of a gamma variate of scale 1 whose shape is `shape` plus a Poisson variate of
 * mean `direct`. That is Σ|h|² over `shape` antennas, each with a scattered power of 1, whose direct
 * powers sum to `direct`. The terms are summed outward from the largest.
 */
export function gammaDensity(x: number, shape: number, direct: number): number {
  const product = direct * x;
  const peak = Math.max(0, Math.floor((Math.sqrt((shape - 1) ** 2 + 4 * product) - shape + 1) / 2));
  let sum = 1;
  for (let j = peak, term = 1; term > NEGLIGIBLE; j++) {
    term *= product / ((j + 1) * (shape + j));
    sum += term;
  }
  for (let j = peak, term = 1; j > 0 && term > NEGLIGIBLE; j--) {
    term *= (j * (shape + j - 1)) / product;
    sum += term;
  }
  const logPoisson = (peak && peak * Math.log(direct)) - direct - logGamma(peak + 1);
  return sum * Math.exp(logPoisson + (shape + peak - 1) * Math.log(x) - x - logGamma(shape + peak));
}
