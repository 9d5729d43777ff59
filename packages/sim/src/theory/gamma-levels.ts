import { logGamma } from '../statistics/beta.js';

/** An SNR that a frame may meet, and the chance that it does. */
export interface Level {
  readonly snrDb: number;
  readonly weight: number;
}

/** Equal steps in dB resolve the deep fades, which make the errors at a high mean SNR. */
export const WIDEST_STEP_DB = 0.25;
const STEPS_PER_DEVIATION = 3;
/** Levels end this far under an SNR of 0 dB, or under the mean if that is lower. */
export const DEPTH_DB = 100;
const NEGLIGIBLE = 1e-17;
export const DB_PER_NEPER = 10 / Math.LN10;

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

/** Where a variate of that {@link gammaDensity} lies. The chance beyond the top is under 1e-20. */
export function spanOf(
  shape: number,
  direct: number,
): { mean: number; deviationDb: number; topDb: number } {
  const mean = shape + direct;
  const deviation = Math.sqrt(shape + 2 * direct);
  const topDb = 10 * Math.log10(mean + 10 * deviation + 40);
  return { mean, deviationDb: (DB_PER_NEPER * deviation) / mean, topDb };
}

/** The levels of an SNR that is `unitSnrDb` times such a variate. */
export function gammaLevels(unitSnrDb: number, shape: number, direct: number): Level[] {
  const { mean, deviationDb, topDb } = spanOf(shape, direct);
  const stepDb = Math.min(WIDEST_STEP_DB, deviationDb / STEPS_PER_DEVIATION);
  const lowestDb = -DEPTH_DB - Math.max(0, unitSnrDb);
  const levels: Level[] = [];
  for (let levelDb = topDb; levelDb > lowestDb; levelDb -= stepDb) {
    const x = 10 ** (levelDb / 10);
    const weight = (gammaDensity(x, shape, direct) * x * stepDb) / DB_PER_NEPER;
    if (x < mean && weight < 1e-100) break;
    levels.push({ snrDb: unitSnrDb + levelDb, weight });
  }
  return levels;
}
