import type { Point } from '../result/schema.js';
import type { Curve } from '../scenario/curves.js';
import { FLOOR_SNR_DB, plainPointDb, TARGET_SER } from './claims.js';
import type { CountPoints } from './ledger.js';
import { SerCurve } from './ser-curve.js';

/** What a job measures with. */
export interface Means {
  readonly count: CountPoints;
  /** Scales every count of frames and errors; 1 is the full run. */
  readonly budget: number;
}

/** Where a point stops in the full run, at SF7. */
interface Stop {
  readonly errors: number;
  readonly frames: number;
  /** What each step of SF leaves of the frames, which grow longer. */
  readonly keptPerSf?: number;
}

/**
 * The SNRs of an AWGN curve, from where plain LoRa has the target SER. A fading average rests on
 * the steps from -10 to -2 dB, which take few frames, and on the floor, if there is one.
 */
export const OFFSETS_DB = [-16, -12, -10, -8, -6.5, -5, -4, -3, -2, -1, 0, 1, 2, 4, 8, 14];
/** Nearly every symbol is lost here, whatever the detector, so a few frames tell all. */
const HOPELESS_BELOW_DB = -9;
/** From here up the search is quick, and its errors so rare that only many frames can bound them. */
const QUIET_FROM_DB = 4;
const STOPS = {
  hopeless: { errors: 30, frames: 30 },
  search: { errors: 100, frames: 5000 },
  other: { errors: 400, frames: 12_000, keptPerSf: 0.7 },
  quiet: { errors: 100, frames: 6000, keptPerSf: 0.85 },
  /** Either side of the target SER, where the loss in AWGN is asked for. */
  crossing: { errors: 400, frames: 60_000, keptPerSf: 0.5 },
  /** Over a million symbols at every SF. */
  floor: { errors: 400, frames: 60_000, keptPerSf: 0.83 },
  fading: { errors: 400, frames: 60_000 },
} satisfies Record<string, Stop>;
/** A frame takes about 1.8 times as long at the next SF. */
const KEPT_PER_SF = 0.56;
const CROSSING_STEP_DB = 0.5;
const MAX_CROSSING_POINTS = 4;

export function scaleFrames(stop: Omit<Stop, 'errors'>, sf: number, budget: number): number {
  return Math.ceil(stop.frames * budget * (stop.keptPerSf ?? KEPT_PER_SF) ** Math.max(0, sf - 7));
}

async function measurePoint(
  curve: Curve,
  snrDb: number,
  purpose: keyof typeof STOPS,
  { count, budget }: Means,
): Promise<Point> {
  const minErrors = Math.ceil(STOPS[purpose].errors * budget);
  const maxFrames = Math.max(minErrors, scaleFrames(STOPS[purpose], curve.sf, budget));
  const limits = { minErrors, maxFrames };
  const [point] = await count({ ...curve, snrDb, purpose, detectors: [curve.detector], limits });
  return point;
}

function purposeAt(offsetDb: number, detector: string): keyof typeof STOPS {
  if (offsetDb < HOPELESS_BELOW_DB) return 'hopeless';
  if (detector !== 'search') return 'other';
  return offsetDb < QUIET_FROM_DB ? 'search' : 'quiet';
}

/** An AWGN curve, from guessing down to its floor. */
export function measureCurve(curve: Curve, means: Means): Promise<Point[]> {
  const plainDb = plainPointDb(curve.sf);
  return Promise.all(
    OFFSETS_DB.map((offsetDb) =>
      measurePoint(curve, plainDb + offsetDb, purposeAt(offsetDb, curve.detector), means),
    ),
  );
}

/** Adds to an AWGN curve, or redoes with more frames, the points on either side of the target. */
export async function measureCrossing(coarse: readonly Point[], means: Means): Promise<Point[]> {
  const points = new Map(coarse.map((point) => [point.snrDb, point]));
  const refined = new Set<number>();
  while (refined.size < MAX_CROSSING_POINTS) {
    const crossingDb = new SerCurve([...points.values()]).crossing('awgn', TARGET_SER).snrDb;
    if (crossingDb === null) break;
    const belowDb = CROSSING_STEP_DB * Math.floor(crossingDb / CROSSING_STEP_DB);
    const snrDb = [belowDb, belowDb + CROSSING_STEP_DB].find((level) => !refined.has(level));
    if (snrDb === undefined) break;
    refined.add(snrDb);
    points.set(snrDb, await measurePoint(coarse[0], snrDb, 'crossing', means));
  }
  return [...points.values()].sort((a, b) => a.snrDb - b.snrDb);
}

/** The errors that are left with next to no noise. */
export function measureFloor(curve: Curve, means: Means): Promise<Point> {
  return measurePoint(curve, FLOOR_SNR_DB, 'floor', means);
}

/** A point on a fading channel, with a gain drawn for each frame. */
export function measureFading(curve: Curve & { snrDb: number }, means: Means): Promise<Point> {
  return measurePoint(curve, curve.snrDb, 'fading', means);
}
