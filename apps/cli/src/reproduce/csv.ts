import { toCsv } from '@selora/sim';
import type { Reproduction } from '@selora/sim/node';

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

/** A line for each row and detector. An empty loss is a floor. A verdict is not certain if its interval leaves it open. */
export function tableCsv({ rows }: Reproduction): string {
  const keys = [
    'group',
    'channel',
    'sf',
    'overlap',
    'phaseLaw',
    'efficiencyGain',
    'paperLossDb',
    'aimDb',
  ] as const;
  const heading = [
    ...keys,
    'detector',
    'lossDb',
    'lossDbLow',
    'lossDbHigh',
    'verdict',
    'floorSer',
    'floorSymbols',
    'certain',
  ];
  const lines = rows.flatMap((row) =>
    (['sic', 'search'] as const).map((detector) => {
      const { lossDb, lossDbInterval, met, certain, floor } = row[detector];
      // The paper's figure is text where it is a bound, such as <0.5.
      const settings = keys.map((key) =>
        Number.isFinite(Number(row[key])) ? Number(row[key]) : row[key],
      );
      const losses = [lossDb, ...lossDbInterval].map((db) =>
        db === null ? undefined : Number(db.toFixed(2)),
      );
      return [
        ...settings,
        detector,
        ...losses,
        met ? 'met' : 'missed',
        floor.ser,
        floor.symbols,
        certain ? 'yes' : 'no',
      ];
    }),
  );
  return toCsv(heading, lines);
}
