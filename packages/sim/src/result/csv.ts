import { curveKey } from '../scenario/curves.js';
import { settingsIn, settingsOf } from '../scenario/settings.js';
import { TRAIT_KEYS } from '../scenario/traits.js';
import { COUNT_KEYS, ERROR_KEYS } from '../statistics/counts.js';
import { intervalOf } from '../statistics/rates.js';
import type { Point, SimulationResult, Target } from './schema.js';
import { type Cell, toCsv } from './to-csv.js';

type Row = Record<string, Cell>;

/** Scripts may count on these, in this order. Any other column comes after them. */
const FIRST_COLUMNS = [
  ...['label', 'sf', 'overlap', 'phaseLaw', 'detector', 'channel', 'snrDb', ...COUNT_KEYS],
  ...['ser', 'serLow', 'serHigh', 'ber', 'fer', 'ferLow', 'ferHigh', 'stop'],
  ...['ricianKDb', 'effort', 'seed'],
];
const TARGET_COLUMNS = [
  'targetRate',
  'target',
  'targetSnrDb',
  'targetSnrDbLow',
  'targetSnrDbHigh',
  'targetOutcome',
];

const EBN0_COLUMNS = ['targetEbn0Db', 'targetEbn0DbLow', 'targetEbn0DbHigh'];

function measuredCells(point: Point): Row {
  const { serInterval, ferInterval, bound, strata, ...others } = point;
  const [[serLow, serHigh], [ferLow, ferHigh]] = [serInterval, ferInterval];
  const [berLow, berHigh] = intervalOf(point, 'ber');
  return {
    ...others,
    // Weighted counts of errors would pass for a sample, and raw ones for rates.
    ...(strata && Object.fromEntries(ERROR_KEYS.map((key) => [key, undefined]))),
    serLow,
    serHigh,
    ferLow,
    ferHigh,
    berLow,
    berHigh,
    ...(bound && { bound: 'yes' }),
  };
}

function targetCells(found: Target): Row {
  const { rate, target, snrDb, snrDbInterval, outcome, ebn0Db, ebn0DbInterval = [] } = found;
  const cells = [rate, target, snrDb, ...snrDbInterval, outcome, ebn0Db, ...ebn0DbInterval];
  return Object.fromEntries(
    [...TARGET_COLUMNS, ...EBN0_COLUMNS].map((key, i) => [key, cells[i] ?? undefined]),
  );
}

/**
 * The points of a result as CSV, one to a row, with every setting that bears on any of them. After
 * a search, each row also has the SNR that was found for its curve.
 */
export function resultToCsv({ scenario, points, targets }: SimulationResult): string {
  const { label, ricianKDb, effort, seed, minErrors, maxFrames, estimator, precision } = scenario;
  const found = new Map(targets?.map((each) => [curveKey(scenario, each), targetCells(each)]));
  const rows = points.map(
    (point): Row => ({
      ...{ label, seed, minErrors, maxFrames, estimator, precision },
      ...(!scenario.sweep?.ricianKDb && { ricianKDb }),
      ...(!scenario.sweep?.effort && { effort }),
      ...settingsOf(scenario, point),
      ...measuredCells(point),
      ...found.get(curveKey(scenario, point)),
    }),
  );
  const settings = [...settingsIn(scenario).map(({ key }) => key), ...TRAIT_KEYS].filter((key) =>
    rows.some((row) => key in row),
  );
  const last = [
    'minErrors',
    'maxFrames',
    ...(targets ? TARGET_COLUMNS : []),
    ...(scenario.targetBer ? EBN0_COLUMNS : []),
    ...['estimator', 'precision'].filter((key) => key in scenario),
  ];
  const heading = [...new Set([...FIRST_COLUMNS, 'berLow', 'berHigh', ...settings, ...last])];
  return toCsv(
    heading,
    rows.map((row) => heading.map((key) => row[key])),
  );
}
