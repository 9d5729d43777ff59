import { toCsv } from '@selora/sim';
import type { Reproduction } from '@selora/sim/node';
import type { Row } from './tables.js';

const SETTINGS = ['sf', 'overlap', 'phaseLaw', 'detector', 'channel', 'snrDb'] as const;

/** Points with the ends of their intervals, and any other of their keys. */
export function serCsv<Point extends Reproduction['curves'][number]>(
  points: readonly Point[],
  counts: readonly (keyof Point & string)[] = [],
): string {
  return toCsv(
    [...SETTINGS, 'ser', 'serLow', 'serHigh', ...counts],
    points.map((point) => [
      ...SETTINGS.map((key) => point[key]),
      point.ser,
      ...point.serInterval,
      ...counts.map((key) => Number(point[key])),
    ]),
  );
}

export function pointsCsv({ points }: Reproduction): string {
  return serCsv(points, ['frames', 'symbols', 'frameErrors', 'symbolErrors', 'symbolErrorSquares']);
}

const ROW_KEYS = [
  'group',
  'channel',
  'sf',
  'overlap',
  'phaseLaw',
  'efficiencyGain',
  'paperLossDb',
  'aimDb',
] as const;
const OUTCOME_KEYS = [
  ...['detector', 'lossDb', 'lossDbLow', 'lossDbHigh', 'verdict', 'floorSer', 'floorSymbols'],
  ...['certain', 'bound'],
];

function tableLine(row: Row, outcome: Row['sic']): (number | string | undefined)[] {
  const { lossDb, lossDbInterval, met, certain, floor } = outcome;
  return [
    // The paper's figure is text where it is a bound, such as <0.5.
    ...ROW_KEYS.map((key) => (Number.isFinite(Number(row[key])) ? Number(row[key]) : row[key])),
    floor.detector,
    ...[lossDb, ...lossDbInterval].map((db) => (db === null ? undefined : Number(db.toFixed(2)))),
    ...[met ? 'met' : 'missed', floor.ser, floor.symbols],
    ...[certain ? 'yes' : 'no', floor.bound && 'yes'],
  ];
}

/**
 * A line for each row and detector, and then the genie's. An empty loss is a floor. A verdict is not
 * certain if its interval leaves it open.
 */
export function tableCsv({ rows }: Reproduction): string {
  return toCsv(
    [...ROW_KEYS, ...OUTCOME_KEYS],
    [
      ...rows.flatMap((row) => [tableLine(row, row.sic), tableLine(row, row.search)]),
      ...rows.flatMap((row) => (row.genieSic ? [tableLine(row, row.genieSic)] : [])),
    ],
  );
}
