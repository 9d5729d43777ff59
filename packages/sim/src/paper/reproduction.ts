import { paperEfficiencyGain } from '@selora/modem';
import { GENIE_SIC } from '../link/schemes/genie-sic.js';
import type { Provenances } from '../result/provenance.js';
import type { Point } from '../result/schema.js';
import type { Curve } from '../scenario/curves.js';
import type { Interval } from '../statistics/interval.js';
import { theorySer } from '../theory/plain-lora.js';
import {
  CLAIMS,
  type Claim,
  FLOOR_LIMIT_SER,
  FLOOR_SNR_DB,
  type GridSettings,
  OVERLAP_SWEEP,
  parsePaperLossDb,
  plainSnrDb,
  SYMBOLS,
  TARGET_SER,
  type Verdict,
} from './claims.js';
import { isSameGrid, type Measurements } from './jobs.js';
import type { Spending } from './ledger.js';
import { SerCurve } from './ser-curve.js';
import { type PaperSpectra, paperSpectra } from './spectra.js';

/** How one detector did on one row. The limit is the paper's loss for SIC, else `aimDb`. */
interface Outcome extends Verdict {
  /** The SNR it needs for the target SER, less plain LoRa's; null for a floor above the target. */
  readonly lossDb: number | null;
  /** 95%. An end is null where the SER may never reach the target. */
  readonly lossDbInterval: [low: number | null, high: number | null];
  /** Its point at 30 dB without fading. */
  readonly floor: Point;
}

interface Row extends Claim {
  /** The paper's gain in spectral efficiency: 1 is twice plain LoRa's. */
  readonly efficiencyGain: number;
  readonly sic: Outcome;
  /**
   * On the paper's own rows: Algorithm 1 whose first pass cancels the symbols that were sent. No
   * receiver can, so this is a bound. It is judged as `sic` is.
   */
  readonly genieSic?: Outcome & { readonly bound: true };
  readonly search: Outcome;
  /** Whether the search's SER at 30 dB is under 1e-5: as counted, and at its 95% upper limit. */
  readonly floorCheck: Verdict & { readonly serLimit: number };
}

/** A point of a figure: counted in AWGN, and averaged over |h|² on a fading channel. */
interface FigurePoint extends Curve {
  readonly snrDb: number;
  readonly ser: number;
  readonly serInterval: Interval;
}

/** The average over |h|² beside a direct simulation. They agree if their intervals overlap. */
interface FadingCheck {
  readonly averaged: FigurePoint;
  readonly direct: Point;
  readonly agree: boolean;
}

/** The paper's table and figures as measured here, with the counts behind them. */
export interface Reproduction extends Spending, Provenances, Measurements {
  readonly formatVersion: 1;
  readonly rows: readonly Row[];
  /** The points of the SER curves. Plain LoRa's closed form has the detector `theory`. */
  readonly curves: readonly FigurePoint[];
  /** SER against K. */
  readonly overlapSweep: readonly FigurePoint[];
  readonly fadingChecks: readonly FadingCheck[];
  readonly spectra: PaperSpectra;
}

/** The SNRs of the figures, from where plain LoRa has the target SER on that channel. */
const FIGURE_SPANS_DB = { awgn: [-5, 8], rayleigh: [-24, 9], rician: [-16, 6] } as const;

function awgnPoints(points: readonly Point[], grid: GridSettings, detector: string): Point[] {
  return points.filter(
    (point) => point.channel === 'awgn' && point.detector === detector && isSameGrid(point, grid),
  );
}

/** The curve of one detector on one grid. Each is made once, since its intervals take a while. */
type CurveOf = (at: GridSettings & { detector: string }) => SerCurve;

function indexCurves(points: readonly Point[]): CurveOf {
  const curves = new Map<string, SerCurve>();
  return (at) => {
    const key = [at.sf, at.overlap, at.phaseLaw, at.detector].join();
    const curve = curves.get(key) ?? new SerCurve(awgnPoints(points, at, at.detector));
    curves.set(key, curve);
    return curve;
  };
}

function averagedPoint(curveOf: CurveOf, at: Curve & { snrDb: number }): FigurePoint {
  const { sf, overlap, phaseLaw, detector, channel, snrDb } = at;
  const curve = curveOf(at);
  const rates = { ser: curve.ser(channel, snrDb), serInterval: curve.interval(channel, snrDb) };
  return { sf, overlap, phaseLaw, detector, channel, snrDb, ...rates };
}

function theoryPoint(sf: number, channel: string, snrDb: number): FigurePoint {
  const ser = theorySer({ sf, channel, snrDb });
  return {
    sf,
    overlap: 1,
    phaseLaw: 'paper',
    detector: 'theory',
    channel,
    snrDb,
    ser,
    serInterval: [ser, ser],
  };
}

/** The loss that some AWGN points give on a channel, and whether it is within `limitDb`. */
export function judge(points: readonly Point[], channel: string, limitDb: number): Outcome {
  const curve = new SerCurve(points);
  const plainDb = plainSnrDb(points[0].sf, channel);
  const { snrDb, interval } = curve.crossing(channel, TARGET_SER);
  const [lossDb, low, high] = [snrDb, ...interval].map((db) => (db === null ? null : db - plainDb));
  const isWithin = (db: number | null): boolean => db !== null && db <= limitDb;
  return {
    lossDb,
    lossDbInterval: [low, high],
    met: isWithin(lossDb),
    certain: isWithin(low) === isWithin(high),
    floor: points.find((point) => point.snrDb === FLOOR_SNR_DB) as Point,
  };
}

function judgeRow(points: readonly Point[], claim: Claim): Row {
  const { channel, aimDb, paperLossDb } = claim;
  const paperDb = paperLossDb === undefined ? aimDb : parsePaperLossDb(paperLossDb);
  const search = judge(awgnPoints(points, claim, 'search'), channel, aimDb);
  const [low, high] = new SerCurve(awgnPoints(points, claim, 'search')).interval(
    'awgn',
    FLOOR_SNR_DB,
  );
  return {
    ...claim,
    efficiencyGain: paperEfficiencyGain(claim.overlap, SYMBOLS),
    sic: judge(awgnPoints(points, claim, 'sic'), channel, paperDb),
    ...(claim.group === 'paper' && {
      genieSic: { ...judge(awgnPoints(points, claim, GENIE_SIC), channel, paperDb), bound: true },
    }),
    search,
    floorCheck: {
      met: search.floor.ser < FLOOR_LIMIT_SER,
      certain: low < FLOOR_LIMIT_SER === high < FLOOR_LIMIT_SER,
      serLimit: high,
    },
  };
}

function figurePoints(points: readonly Point[], curveOf: CurveOf): FigurePoint[] {
  const steps = (from: number, to: number, step: number): number[] =>
    Array.from({ length: Math.floor((to - from) / step) + 1 }, (_, i) => from + i * step);
  return CLAIMS.flatMap((claim, index) => {
    if (claim.group === 'reach') return [];
    const { sf, channel } = claim;
    const plainDb = Math.round(plainSnrDb(sf, channel));
    const [from, to] = FIGURE_SPANS_DB[channel].map((db) => plainDb + db);
    const isFirst =
      index === CLAIMS.findIndex((other) => other.sf === sf && other.channel === channel);
    const theory = isFirst
      ? steps(from, to, channel === 'awgn' ? 0.25 : 1).map((db) => theoryPoint(sf, channel, db))
      : [];
    const measured = ['search', 'sic', 'conventional'].flatMap((detector) => {
      const own = awgnPoints(points, claim, detector);
      if (channel === 'awgn') return own.filter(({ snrDb }) => snrDb >= from && snrDb <= to);
      const levels = own.length === 0 ? [] : steps(from, to, channel === 'rician' ? 2 : 3);
      return levels.map((snrDb) => averagedPoint(curveOf, { ...claim, detector, snrDb }));
    });
    return [...theory, ...measured];
  });
}

function sweepOverlap(curveOf: CurveOf): FigurePoint[] {
  const { sf, channel, snrDb } = OVERLAP_SWEEP;
  const measured = (['search', 'sic'] as const).flatMap((detector) =>
    OVERLAP_SWEEP[detector].map((overlap) =>
      averagedPoint(curveOf, { sf, overlap, phaseLaw: 'paper', detector, channel, snrDb }),
    ),
  );
  return [theoryPoint(sf, channel, snrDb), ...measured];
}

function checkFading(points: readonly Point[], curveOf: CurveOf): FadingCheck[] {
  return points
    .filter((point) => point.channel !== 'awgn')
    .map((direct) => {
      const averaged = averagedPoint(curveOf, direct);
      const [a, b] = [averaged.serInterval, direct.serInterval];
      return { averaged, direct, agree: a[0] <= b[1] && b[0] <= a[1] };
    });
}

/** Turns counts into losses, verdicts and the data of the figures. */
export function analyse(run: Spending & Provenances, measurements: Measurements): Reproduction {
  const { points } = measurements;
  const curveOf = indexCurves(points);
  return {
    formatVersion: 1,
    ...run,
    rows: CLAIMS.map((claim) => judgeRow(points, claim)),
    curves: figurePoints(points, curveOf),
    overlapSweep: sweepOverlap(curveOf),
    fadingChecks: checkFading(points, curveOf),
    spectra: paperSpectra(),
    ...measurements,
  };
}
