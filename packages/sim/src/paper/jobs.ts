import type { Finish } from '../engine/scheduler.js';
import type { Tally } from '../engine/tally.js';
import type { Link } from '../link/link.js';
import { GENIE_SIC } from '../link/schemes/genie-sic.js';
import type { Point } from '../result/schema.js';
import type { Curve } from '../scenario/curves.js';
import {
  checkJointMl,
  checkLikelihood,
  type JointMlCheck,
  type LikelihoodCheck,
} from './checks.js';
import {
  CLAIMS,
  FADING_CHECKS,
  type GridSettings,
  JOINT_ML_GRIDS,
  OVERLAP_SWEEP,
  TARGET_SER,
} from './claims.js';
import type { Ledger } from './ledger.js';
import {
  type Means,
  measureCrossing,
  measureCurve,
  measureFading,
  measureFloor,
  OFFSETS_DB,
} from './measure.js';
import { SerCurve } from './ser-curve.js';

/** A piece of work that needs no other. */
type Job = { readonly budget: number } & (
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

/** The share of the budget for the search where a wide interval will do. */
const SIDE_SHARE = 0.15;

export function isSameGrid(a: GridSettings, b: GridSettings): boolean {
  return a.sf === b.sf && a.overlap === b.overlap && a.phaseLaw === b.phaseLaw;
}

/** A guess at a job's seconds, for the progress bar. */
function costOf({ kind, curve, budget }: Job): number {
  if (kind === 'joint-ml') return 40 * budget;
  const growth = 1.35 ** (curve.sf - 7);
  if (curve.detector !== 'search') return 3 * budget * growth;
  return budget * growth * (kind === 'curve' ? 4 + curve.overlap : 10);
}

/** All the work of one run, the longest first. */
function listJobs(budget: number): Job[] {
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
    if (!jobs.has(key)) jobs.set(key, { kind, curve, budget: budget * share });
  };
  for (const claim of CLAIMS) {
    const share = claim.group === 'reach' ? SIDE_SHARE : 1;
    add('curve', claim, 'search', share);
    add('curve', claim, 'sic', share);
    add('floor', claim, 'search', claim.phaseLaw === 'paper' ? 1 : SIDE_SHARE * share);
    add('floor', claim, 'sic', 0.4);
    if (claim.group !== 'paper') continue;
    add('curve', claim, 'conventional', 0.5);
    add('curve', claim, GENIE_SIC);
    add('floor', claim, GENIE_SIC, 0.4);
  }
  for (const detector of ['sic', 'search'] as const) {
    for (const overlap of OVERLAP_SWEEP[detector]) {
      const grid = { sf: OVERLAP_SWEEP.sf, overlap, phaseLaw: 'paper' } as const;
      add('curve', grid, detector, detector === 'search' ? SIDE_SHARE : 0.5);
    }
  }
  return [
    ...jobs.values(),
    ...FADING_CHECKS.map((curve): Job => ({ kind: 'fading', curve, budget })),
    ...JOINT_ML_GRIDS.map((curve): Job => ({ kind: 'joint-ml', curve, budget })),
  ].sort((a, b) => costOf(b) - costOf(a));
}

async function runJob(job: Job, means: Means): Promise<Partial<Measurements>> {
  switch (job.kind) {
    case 'curve':
      return runCurve(job.curve, means);
    case 'floor':
      return { points: [await measureFloor(job.curve, means)] };
    case 'fading':
      return { points: [await measureFading(job.curve, means)] };
    case 'joint-ml':
      return { jointMlChecks: [await checkJointMl(job.curve, means)] };
  }
}

async function runCurve(curve: Curve, means: Means): Promise<Partial<Measurements>> {
  const claims = CLAIMS.filter((claim) => isSameGrid(claim, curve));
  let points = await measureCurve(curve, means);
  if (curve.detector !== 'conventional' && claims.some(({ channel }) => channel === 'awgn')) {
    points = await measureCrossing(points, means);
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
    likelihoodChecks: [await checkLikelihood(curve, Math.round(10 * crossingDb) / 10, means)],
  };
}

/** About how many points a job counts, for the progress bar. */
const POINTS_IN = { curve: OFFSETS_DB.length + 1, floor: 1, fading: 1, 'joint-ml': 2 };

/** All the jobs of one run. */
export class Campaign {
  readonly #ledger: Ledger;
  readonly #jobs: { job: Job; tallies: Tally[]; answer?: Partial<Measurements> }[];

  constructor(budget: number, ledger: Ledger) {
    this.#ledger = ledger;
    this.#jobs = listJobs(budget).map((job) => ({ job, tallies: [] }));
  }

  /** A guess at how much is done, from 0 to 1. */
  get fraction(): number {
    let done = 0;
    let total = 0;
    for (const { job, tallies, answer } of this.#jobs) {
      const points = tallies.reduce((sum, tally) => sum + tally.fraction, 0);
      done += costOf(job) * (answer ? 1 : Math.min(1, points / POINTS_IN[job.kind]));
      total += costOf(job);
    }
    return done / total;
  }

  /** Of the jobs that have finished. */
  get measurements(): Measurements {
    const answers = this.#jobs.map(({ answer }) => answer);
    return {
      points: answers.flatMap((answer) => answer?.points ?? []),
      likelihoodChecks: answers.flatMap((answer) => answer?.likelihoodChecks ?? []),
      jointMlChecks: answers.flatMap((answer) => answer?.jointMlChecks ?? []),
    };
  }

  async run(finish: Finish<Link>): Promise<void> {
    await Promise.all(
      this.#jobs.map(async (entry) => {
        const count = this.#ledger.counter(finish, (tally) => entry.tallies.push(tally));
        entry.answer = await runJob(entry.job, { count, budget: entry.job.budget });
      }),
    );
  }
}
