import type { Column } from '@selora/commands';
import { valueName } from '@selora/figures';
import type { Reproduction } from '@selora/sim/node';

export type Row = Reproduction['rows'][number];
type Columns<Key extends keyof Reproduction> = Reproduction[Key] extends readonly (infer Item)[]
  ? readonly Column<Item>[]
  : never;

function formatRate(rate: number): string {
  return rate.toExponential(1);
}

function formatDb(db: number | null): string {
  return db === null ? 'floor' : db.toFixed(2).replace('-0.00', '0.00');
}

function formatLoss({ lossDb, lossDbInterval: [low, high], floor }: Row['sic']): string {
  if (lossDb === null) return `floor ${formatRate(floor.ser)}`;
  return `${formatDb(lossDb)} (${formatDb(low)} to ${formatDb(high)})`;
}

/** Whether a detector's loss is within the paper's, on the rows that the paper has. */
function withinPaper(outcomeOf: (row: Row) => Row['sic'] | undefined): Column<Row> {
  const cell = (row: Row): string => {
    const outcome = outcomeOf(row);
    if (outcome === undefined || row.paperLossDb === undefined) return '-';
    return `${outcome.met ? 'yes' : 'no'}${outcome.certain ? '' : '?'}`;
  };
  return { heading: '≤ paper', cell, left: true };
}

function formatSer({ ser, serInterval }: Reproduction['curves'][number]): string {
  return `${formatRate(ser)} (${serInterval.map(formatRate).join(' to ')})`;
}

export function describeGrid({
  sf,
  overlap,
  phaseLaw,
}: Pick<Row, 'sf' | 'overlap' | 'phaseLaw'>): string {
  return `SF${sf} K=${overlap}${phaseLaw === 'paper' ? '' : `, ${phaseLaw}`}`;
}

const GRID = { heading: 'Setting', cell: describeGrid, left: true };

const SETTING_COLUMNS: Columns<'rows'> = [
  { heading: 'Channel', cell: (row) => valueName('channel', row.channel), left: true },
  GRID,
  { heading: 'Gain', cell: (row) => `${Math.round(100 * row.efficiencyGain)}%` },
];
const SIC: Column<Row> = { heading: 'Algorithm 1', cell: (row) => formatLoss(row.sic) };
const SEARCH: Column<Row> = { heading: 'Search', cell: (row) => formatLoss(row.search) };

/** For rows that the paper lacks. */
export const LOSS_COLUMNS: Columns<'rows'> = [...SETTING_COLUMNS, SIC, SEARCH];

export const PAPER_COLUMNS: Columns<'rows'> = [
  ...SETTING_COLUMNS,
  { heading: 'Paper', cell: (row) => row.paperLossDb ?? '-' },
  SIC,
  withinPaper((row) => row.sic),
  SEARCH,
  {
    heading: 'Genie SIC (a bound)',
    cell: ({ genieSic }) => (genieSic ? formatLoss(genieSic) : '-'),
  },
  withinPaper((row) => row.genieSic),
];

export const FLOOR_COLUMNS: Columns<'rows'> = [
  GRID,
  {
    heading: 'Algorithm 1 SER',
    cell: ({ sic: { floor } }) =>
      floor.ser > 0 ? formatRate(floor.ser) : `< ${formatRate(floor.serInterval[1])}`,
  },
  { heading: 'Search errors', cell: (row) => row.search.floor.symbolErrors },
  { heading: 'in symbols', cell: (row) => row.search.floor.symbols.toLocaleString('en') },
  { heading: 'Limit', cell: (row) => formatRate(row.floorCheck.serLimit) },
  { heading: 'Limit on frame errors', cell: (row) => formatRate(row.search.floor.ferInterval[1]) },
];

export const JOINT_ML_COLUMNS: Columns<'jointMlChecks'> = [
  GRID,
  { heading: 'SNRs (dB)', cell: (check) => check.snrDb.join(', ') },
  { heading: 'Frames', cell: (check) => check.frames },
  { heading: 'Answers differ', cell: (check) => check.differingFrames },
  { heading: 'Search errors', cell: (check) => check.searchSymbolErrors },
  { heading: 'Joint ML errors', cell: (check) => check.jointMlSymbolErrors },
  {
    heading: 'Gap (dB)',
    cell: ({ gapDb, gapDbInterval }) =>
      gapDbInterval
        ? `${formatDb(gapDb)} (${gapDbInterval.map(formatDb).join(' to ')})`
        : 'too few errors',
  },
];

export const LIKELIHOOD_COLUMNS: Columns<'likelihoodChecks'> = [
  GRID,
  { heading: 'SNR (dB)', cell: (check) => check.snrDb },
  { heading: 'Frames', cell: (check) => check.frames },
  { heading: 'With errors', cell: (check) => check.frameErrors },
  { heading: 'Less likely than sent', cell: (check) => check.lessLikelyFrames },
  {
    heading: 'Share of frames',
    cell: (check) => `${((100 * check.lessLikelyFrames) / check.frames).toFixed(2)}%`,
  },
];

export const FADING_COLUMNS: Columns<'fadingChecks'> = [
  { heading: 'Channel', cell: ({ direct }) => valueName('channel', direct.channel), left: true },
  { ...GRID, cell: ({ direct }) => describeGrid(direct) },
  { heading: 'Detector', cell: ({ direct }) => direct.detector, left: true },
  { heading: 'SNR (dB)', cell: ({ direct }) => direct.snrDb },
  { heading: 'Averaged SER', cell: ({ averaged }) => formatSer(averaged) },
  { heading: 'Direct SER', cell: ({ direct }) => formatSer(direct) },
  { heading: 'Intervals overlap', cell: ({ agree }) => (agree ? 'yes' : 'no'), left: true },
];

export function markdownTable<Item>(
  columns: readonly Column<Item>[],
  items: readonly Item[],
): string {
  const lines = [
    columns.map((column) => column.heading),
    columns.map((column) => (column.left ? '---' : '--:')),
    ...items.map((item) => columns.map((column) => column.cell(item))),
  ];
  return lines.map((cells) => `| ${cells.join(' | ')} |`).join('\n');
}
