import type { Point } from '../result/schema.js';
import type { Curve } from '../scenario/curves.js';
import { simulate } from '../simulate.js';
import { FLOOR_SNR_DB, SYMBOLS, TARGET_SER } from './claims.js';
import { plainSnrDb } from './plain-snr.js';
import { SerCurve } from './ser-curve.js';

export interface Spending {
  readonly seed: number;
  /** Scales every count of frames and errors; 1 is the full run. */
  readonly budget: number;
}

/** Where a point stops in the full run, at SF7. */
interface Stop {
  readonly errors: number;
  readonly frames: number;
  /** What each step of SF leaves of the frames, which grow longer; 0.56 by default. */
  readonly keptPerSf?: number;
}

/**
 * The SNRs of an AWGN curve, from where plain LoRa has the target SER. A fading average rests on
 * the steps from -10 to -2 dB, which take few frames, and on the floor, if there is one.
 */
const OFFSETS_DB = [-16, -12, -10, -8, -6.5, -5, -4, -3, -2, -1, 0, 1, 2, 4, 8, 14];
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
const CROSSING_STEP_DB = 0.5;
const MAX_CROSSING_POINTS = 4;

export function scaleFrames(stop: Omit<Stop, 'errors'>, sf: number, budget: number): number {
  return Math.ceil(stop.frames * budget * (stop.keptPerSf ?? 0.56) ** Math.max(0, sf - 7));
}

/** One point, with the counts that `selora simulate` gives for the same settings. */
async function measurePoint(
  curve: Curve,
  snrDb: number,
  stop: Stop,
  { seed, budget }: Spending,
): Promise<Point> {
  const { sf, overlap, phaseLaw, detector, channel } = curve;
  const minErrors = Math.ceil(stop.errors * budget);
  const maxFrames = Math.max(minErrors, scaleFrames(stop, sf, budget));
  const settings = { sf, overlap, phaseLaw, detector, channel, snrDb, symbols: SYMBOLS };
  return (await simulate({ ...settings, seed, minErrors, maxFrames })).points[0];
}

function stopAt(offsetDb: number, detector: string): Stop {
  if (offsetDb < HOPELESS_BELOW_DB) return STOPS.hopeless;
  if (detector !== 'search') return STOPS.other;
  return offsetDb < QUIET_FROM_DB ? STOPS.search : STOPS.quiet;
}

/** An AWGN curve, from guessing down to its floor. */
export async function measureCurve(curve: Curve, spending: Spending): Promise<Point[]> {
  const plainDb = Math.round(2 * plainSnrDb(curve.sf)) / 2;
  const points: Point[] = [];
  for (const offsetDb of OFFSETS_DB) {
    const stop = stopAt(offsetDb, curve.detector);
    points.push(await measurePoint(curve, plainDb + offsetDb, stop, spending));
  }
  return points;
}

/** Adds to an AWGN curve, or redoes with more frames, the points on either side of the target. */
export async function measureCrossing(
  coarse: readonly Point[],
  spending: Spending,
): Promise<Point[]> {
  const points = new Map(coarse.map((point) => [point.snrDb, point]));
  const refined = new Set<number>();
  while (refined.size < MAX_CROSSING_POINTS) {
    const crossingDb = new SerCurve([...points.values()]).crossing('awgn', TARGET_SER).snrDb;
    if (crossingDb === null) break;
    const belowDb = CROSSING_STEP_DB * Math.floor(crossingDb / CROSSING_STEP_DB);
    const snrDb = [belowDb, belowDb + CROSSING_STEP_DB].find((level) => !refined.has(level));
    if (snrDb === undefined) break;
    refined.add(snrDb);
    points.set(snrDb, await measurePoint(coarse[0], snrDb, STOPS.crossing, spending));
  }
  return [...points.values()].sort((a, b) => a.snrDb - b.snrDb);
}

/** The errors that are left with next to no noise. */
export function measureFloor(curve: Curve, spending: Spending): Promise<Point> {
  return measurePoint(curve, FLOOR_SNR_DB, STOPS.floor, spending);
}

/** A point on a fading channel, with a gain drawn for each frame. */
export function measureFading(
  curve: Curve & { snrDb: number },
  spending: Spending,
): Promise<Point> {
  return measurePoint(curve, curve.snrDb, STOPS.fading, spending);
}
