import type { Point } from '../result/schema.js';
import type { Curve } from '../scenario/curves.js';
import {
  CLAIMS,
  FADING_CHECKS,
  type GridSettings,
  JOINT_ML_GRIDS,
  OVERLAP_SWEEP,
  TARGET_SER,
} from './claims.js';
import {
  checkJointMl,
  checkLikelihood,
  type JointMlCheck,
  type LikelihoodCheck,
} from './likelihood.js';
import {
  measureCrossing,
  measureCurve,
  measureFading,
  measureFloor,
  type Spending,
} from './measure.js';
import { SerCurve } from './ser-curve.js';

/** A piece of work that needs no other, so that any thread may take it. */
export type Job = Spending &
  (
    | { readonly kind: 'curve'; readonly curve: Curve }
    | { readonly kind: 'floor'; readonly curve: Curve }
    | { readonly kind: 'fading'; readonly curve: Curve & { snrDb: number } }
    | { readonly kind: 'joint-ml'; readonly curve: GridSettings & { frames: number } }
  );

/** What was counted. Every figure of the report follows from these. */
export interface Measurements {
  readonly points: readonly Point[];
  readonly likelihoodChecks: readonly LikelihoodCheck[];
  readonly jointMlChecks: readonly JointMlCheck[];
}

/** The share of the budget for the search where no aim rests on it. */
const SIDE_SHARE = 0.15;

export function isSameGrid(a: GridSettings, b: GridSettings): boolean {
  return a.sf === b.sf && a.overlap === b.overlap && a.phaseLaw === b.phaseLaw;
}

/** A guess at a job's seconds: it orders the jobs and moves the progress bar. */
export function costOf({ kind, curve, budget }: Job): number {
  if (kind === 'joint-ml') return 40 * budget;
  const growth = 1.35 ** (curve.sf - 7);
  if (curve.detector !== 'search') return 3 * budget * growth;
  return budget * growth * (kind === 'curve' ? 4 + curve.overlap : 10);
}

/** All the work of one run, the longest first, so that the threads finish together. */
export function listJobs({ seed, budget }: Spending): Job[] {
  const jobs = new Map<string, Job>();
  const add = (kind: 'curve' | 'floor', grid: GridSettings, detector: string, share = 1): void => {
    const curve = {
      sf: grid.sf,
      overlap: grid.overlap,
      phaseLaw: grid.phaseLaw,
      detector,
      channel: 'awgn',
    };
    const key = JSON.stringify([kind, curve]);
    if (!jobs.has(key)) jobs.set(key, { kind, curve, seed, budget: budget * share });
  };
  for (const claim of CLAIMS) {
    const share = claim.group === 'reach' ? SIDE_SHARE : 1;
    add('curve', claim, 'search', share);
    add('curve', claim, 'sic', share);
    add('floor', claim, 'search', claim.phaseLaw === 'paper' ? 1 : SIDE_SHARE * share);
    add('floor', claim, 'sic', 0.4);
    if (claim.group === 'paper') add('curve', claim, 'conventional', 0.5);
  }
  for (const detector of ['sic', 'search'] as const) {
    for (const overlap of OVERLAP_SWEEP[detector]) {
      const grid = { sf: OVERLAP_SWEEP.sf, overlap, phaseLaw: 'paper' } as const;
      add('curve', grid, detector, detector === 'search' ? SIDE_SHARE : 0.5);
    }
  }
  return [
    ...jobs.values(),
    ...FADING_CHECKS.map((curve): Job => ({ kind: 'fading', curve, seed, budget })),
    ...JOINT_ML_GRIDS.map((curve): Job => ({ kind: 'joint-ml', curve, seed, budget })),
  ].sort((a, b) => costOf(b) - costOf(a));
}

export async function runJob(job: Job): Promise<Partial<Measurements>> {
  switch (job.kind) {
    case 'curve':
      return runCurve(job.curve, job);
    case 'floor':
      return { points: [await measureFloor(job.curve, job)] };
    case 'fading':
      return { points: [await measureFading(job.curve, job)] };
    case 'joint-ml':
      return { jointMlChecks: [checkJointMl(job.curve, job)] };
  }
}

async function runCurve(curve: Curve, spending: Spending): Promise<Partial<Measurements>> {
  const claims = CLAIMS.filter((claim) => isSameGrid(claim, curve));
  let points = await measureCurve(curve, spending);
  if (curve.detector !== 'conventional' && claims.some(({ channel }) => channel === 'awgn')) {
    points = await measureCrossing(points, spending);
  }
  if (
    curve.detector !== 'search' ||
    claims.every(({ group }) => group === 'paper' || group === 'reach')
  )
    return { points };
  // The search's own loss is counted on the hardest grids, where its SER is nearest the target.
  const crossingDb =
    new SerCurve(points).crossing('awgn', TARGET_SER).snrDb ?? points[points.length - 1].snrDb;
  return {
    points,
    likelihoodChecks: [checkLikelihood(curve, Math.round(10 * crossingDb) / 10, spending)],
  };
}
