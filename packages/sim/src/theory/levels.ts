// The nodes and weights by which a rate is averaged over fading.
import { gammaDensity, riceDensity } from './distributions.js';

/** An SNR that a frame may meet, and the chance that it does. */
export interface Level {
  readonly snrDb: number;
  readonly weight: number;
}

/** Equal steps in dB resolve the deep fades, which make the errors at a high mean SNR. */
const WIDEST_STEP_DB = 0.25;
const STEPS_PER_DEVIATION = 3;
/** Levels end this far under an SNR of 0 dB, or under the mean if that is lower. */
const DEPTH_DB = 100;
/** They end sooner where their chance falls under this. */
const LEAST_WEIGHT = 1e-100;
/** Rice's density falls as exp(-d²) at a distance d from the direct path: to 1e-21, and to nothing. */
const RICE_REACH = { above: 7, below: 27 };
/** Past this direct amplitude, the reach below it ends clear of 0. */
const CLEAR_OF_ZERO = RICE_REACH.below + 3;
/** Over the direct amplitude, this is a step of a third of a standard deviation. */
const RICE_STEP_DB = 2;
export const DB_PER_NEPER = 10 / Math.LN10;

/** Where a variate of {@link gammaDensity} lies. The chance beyond the top is under 1e-20. */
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
    if (x < mean && weight < LEAST_WEIGHT) break;
    levels.push({ snrDb: unitSnrDb + levelDb, weight });
  }
  return levels;
}

/**
 * The same for one antenna with no gamma fading, and quicker. In units of the scattered paths'
 * amplitude, |h| is Rice-distributed about `direct`.
 */
export function riceLevels(unitSnrDb: number, direct: number): Level[] {
  const stepDb = Math.min(WIDEST_STEP_DB, RICE_STEP_DB / direct);
  const topDb = 20 * Math.log10(direct + RICE_REACH.above);
  const lowestDb =
    direct > CLEAR_OF_ZERO
      ? 20 * Math.log10(direct - RICE_REACH.below)
      : -DEPTH_DB - Math.max(0, unitSnrDb);
  const levels: Level[] = [];
  for (let levelDb = topDb; levelDb > lowestDb; levelDb -= stepDb) {
    const radius = 10 ** (levelDb / 20);
    const weight = (riceDensity(radius, direct) * radius * stepDb * Math.LN10) / 20;
    levels.push({ snrDb: unitSnrDb + levelDb, weight });
  }
  return levels;
}
