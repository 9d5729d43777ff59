import { scaledBesselI0 } from '@selora/dsp/internal';

/** The density of the standard normal distribution. */
export function normalDensity(x: number): number {
  return Math.exp(-0.5 * x * x) / Math.sqrt(2 * Math.PI);
}

/** Q(x): the chance that a standard normal exceeds x, with a small relative error in the tail. */
export function normalTail(x: number): number {
  if (x < 0) return 1 - normalTail(-x);
  if (x < 3) {
    let sum = 0;
    for (let term = x, n = 3; term > 1e-17; term *= (x * x) / n, n += 2) sum += term;
    return 0.5 - normalDensity(x) * sum;
  }
  let fraction = x;
  for (let n = 60; n > 0; n--) fraction = x + n / fraction;
  return normalDensity(x) / fraction;
}

/** The density of |mean + z| at `radius`, for complex normal z with E|z|² = 1. */
export function riceDensity(radius: number, mean: number): number {
  return 2 * radius * Math.exp(-((radius - mean) ** 2)) * scaledBesselI0(2 * radius * mean);
}
