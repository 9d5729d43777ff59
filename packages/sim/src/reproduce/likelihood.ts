import { noisePowerFor } from '@selora/channel';
import { createDetector, logLikelihood } from '@selora/detect';
import {
  burstChips,
  createComplexBuffer,
  createOverlapGrid,
  NoiseSource,
  Random,
} from '@selora/dsp';
import { Superposer } from '@selora/modem';
import type { Interval } from '../statistics/interval.js';
import { type GridSettings, JOINT_ML_AIM_DB, SYMBOLS, type Verdict } from './claims.js';
import { type Spending, scaleFrames } from './measure.js';
import { plainSnrDb } from './plain-snr.js';
import { Z_95 } from './ser-curve.js';

/** How many of the search's errors are its own, and not ones that joint ML must make as well. */
export interface LikelihoodCheck extends GridSettings {
  readonly snrDb: number;
  readonly frames: number;
  readonly frameErrors: number;
  /** Frames in which the search's answer was less likely than the sent sequence. */
  readonly lessLikelyFrames: number;
}

/** The search and exact joint ML on the same frames, at two SNRs near the target SER. */
export interface JointMlCheck extends GridSettings, Verdict {
  readonly snrDb: readonly number[];
  readonly frames: number;
  readonly differingFrames: number;
  readonly searchSymbolErrors: number;
  readonly jointMlSymbolErrors: number;
  /** How much more SNR the search needs; null if too few errors were seen to tell the slope. */
  readonly gapDb: number | null;
  readonly gapDbInterval: Interval | null;
}

const LIKELIHOOD_FRAMES = 10_000;
/** A log-likelihood must be lower by this much to count, so that rounding breaks no tie. */
const TIE = 1e-3;

/** AWGN frames, each with the search's answer. The buffers are reused from one to the next. */
function* searchFrames(settings: GridSettings, snrDb: number, frames: number, seed: number) {
  const grid = createOverlapGrid(settings);
  const search = createDetector('search', grid);
  const superposer = new Superposer(grid);
  const noise = new NoiseSource();
  const all = new Uint16Array(grid.overlap - 1 + SYMBOLS);
  const burst = {
    samples: createComplexBuffer(burstChips(grid, all.length)),
    gain: { re: 1, im: 0 },
    known: all.subarray(0, -SYMBOLS),
    symbolCount: SYMBOLS,
    noisePower: noisePowerFor(snrDb),
  };
  const random = new Random(seed, grid.sf, grid.overlap, Math.round(snrDb * 100));
  for (let frame = 0; frame < frames; frame++) {
    for (let i = 0; i < all.length; i++) all[i] = random.integer(grid.chips);
    superposer.superposeInto(all, burst.samples);
    noise.addInto(burst.samples, burst.noisePower, random);
    yield { burst, sent: all.subarray(-SYMBOLS), found: search.detect(burst) };
  }
}

function countDifferences(a: ArrayLike<number>, b: ArrayLike<number>): number {
  let count = 0;
  for (let i = 0; i < a.length; i++) if (a[i] !== b[i]) count++;
  return count;
}

export function checkLikelihood(
  settings: GridSettings,
  snrDb: number,
  { seed, budget }: Spending,
): LikelihoodCheck {
  const { sf, overlap, phaseLaw } = settings;
  const grid = createOverlapGrid(settings);
  const frames = scaleFrames({ frames: LIKELIHOOD_FRAMES }, sf, budget);
  const check = { sf, overlap, phaseLaw, snrDb, frames, frameErrors: 0, lessLikelyFrames: 0 };
  for (const { burst, sent, found } of searchFrames(settings, snrDb, frames, seed)) {
    if (countDifferences(found, sent) === 0) continue;
    check.frameErrors++;
    if (logLikelihood(grid, burst, found) < logLikelihood(grid, burst, sent) - TIE)
      check.lessLikelyFrames++;
  }
  return check;
}

export function checkJointMl(
  settings: GridSettings & { frames: number },
  { seed, budget }: Spending,
): JointMlCheck {
  const jointMl = createDetector('joint-ml', createOverlapGrid(settings));
  const plainDb = Math.round(2 * plainSnrDb(settings.sf)) / 2;
  const snrDb = [plainDb - 1.5, plainDb];
  const framesEach = Math.ceil((settings.frames * budget) / 2);
  const exactErrors = [0, 0];
  let searchSymbolErrors = 0;
  let differingFrames = 0;
  let differenceSquares = 0;
  for (const [level, levelDb] of snrDb.entries()) {
    for (const { burst, sent, found } of searchFrames(settings, levelDb, framesEach, seed)) {
      const exact = jointMl.detect(burst);
      const errors = [countDifferences(found, sent), countDifferences(exact, sent)];
      searchSymbolErrors += errors[0];
      exactErrors[level] += errors[1];
      differenceSquares += (errors[0] - errors[1]) ** 2;
      if (countDifferences(found, exact) > 0) differingFrames++;
    }
  }

  // The ratio of the two error counts, turned into dB by the slope of joint ML's curve.
  const jointMlSymbolErrors = exactErrors[0] + exactErrors[1];
  const slope = Math.log(exactErrors[0] / exactErrors[1]) / (snrDb[1] - snrDb[0]);
  const estimate = Math.log(searchSymbolErrors / jointMlSymbolErrors) / slope;
  const gapDb = slope > 0 && Number.isFinite(slope + estimate) ? estimate : null;
  // One imagined difference keeps the interval open when the two never differed.
  const marginDb = (Z_95 * Math.sqrt(differenceSquares + 1)) / jointMlSymbolErrors / slope;
  return {
    ...settings,
    snrDb,
    frames: 2 * framesEach,
    differingFrames,
    searchSymbolErrors,
    jointMlSymbolErrors,
    gapDb,
    gapDbInterval: gapDb === null ? null : [gapDb - marginDb, gapDb + marginDb],
    met: gapDb === null ? searchSymbolErrors <= jointMlSymbolErrors : gapDb <= JOINT_ML_AIM_DB,
    certain: gapDb !== null && Math.abs(gapDb - JOINT_ML_AIM_DB) > marginDb,
  };
}
