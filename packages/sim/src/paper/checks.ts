import { NORMAL_QUANTILE } from '../statistics/beta.js';
import { sumCounts } from '../statistics/counts.js';
import type { Interval } from '../statistics/interval.js';
import { DIFFERING, LESS_LIKELY } from './checked-trial.js';
import { type GridSettings, JOINT_ML_LIMIT_DB, plainPointDb, type Verdict } from './claims.js';
import { type Means, scaleFrames } from './measure.js';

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
/** Over this the SER changes about tenfold, which gives its slope. */
const SLOPE_SPAN_DB = 1.5;

export async function checkLikelihood(
  { sf, overlap, phaseLaw }: GridSettings,
  snrDb: number,
  { count, budget }: Means,
): Promise<LikelihoodCheck> {
  const frames = scaleFrames({ frames: LIKELIHOOD_FRAMES }, sf, budget);
  const [{ frameErrors }, { frameErrors: lessLikelyFrames }] = await count({
    ...{ sf, overlap, phaseLaw, channel: 'awgn', snrDb },
    purpose: 'likelihood',
    detectors: ['search', LESS_LIKELY],
    limits: { minErrors: Number.POSITIVE_INFINITY, maxFrames: frames },
  });
  return { sf, overlap, phaseLaw, snrDb, frames, frameErrors, lessLikelyFrames };
}

export async function checkJointMl(
  settings: GridSettings & { frames: number },
  { count, budget }: Means,
): Promise<JointMlCheck> {
  const plainDb = plainPointDb(settings.sf);
  const snrDb = [plainDb - SLOPE_SPAN_DB, plainDb];
  const framesEach = Math.ceil((settings.frames * budget) / 2);
  const [lower, higher] = await Promise.all(
    snrDb.map((levelDb) =>
      count({
        ...{ ...settings, channel: 'awgn', snrDb: levelDb },
        purpose: 'joint-ml',
        detectors: ['search', 'joint-ml', DIFFERING],
        limits: { minErrors: Number.POSITIVE_INFINITY, maxFrames: framesEach },
      }),
    ),
  );
  const [search, exact, differing] = lower.map((point, i) => sumCounts(point, higher[i]));
  const exactErrors = [lower[1].symbolErrors, higher[1].symbolErrors];
  const searchSymbolErrors = search.symbolErrors;

  // The ratio of the two error counts, turned into dB by the slope of joint ML's curve.
  const jointMlSymbolErrors = exact.symbolErrors;
  const slope = Math.log(exactErrors[0] / exactErrors[1]) / (snrDb[1] - snrDb[0]);
  const estimate = Math.log(searchSymbolErrors / jointMlSymbolErrors) / slope;
  const gapDb = slope > 0 && Number.isFinite(slope + estimate) ? estimate : null;
  // One imagined difference keeps the interval open when the two never differed.
  const marginDb =
    (NORMAL_QUANTILE * Math.sqrt(differing.symbolErrorSquares + 1)) / jointMlSymbolErrors / slope;
  return {
    ...settings,
    snrDb,
    frames: 2 * framesEach,
    differingFrames: differing.frameErrors,
    searchSymbolErrors,
    jointMlSymbolErrors,
    gapDb,
    gapDbInterval: gapDb === null ? null : [gapDb - marginDb, gapDb + marginDb],
    met: gapDb === null ? searchSymbolErrors <= jointMlSymbolErrors : gapDb <= JOINT_ML_LIMIT_DB,
    certain: gapDb !== null && Math.abs(gapDb - JOINT_ML_LIMIT_DB) > marginDb,
  };
}
