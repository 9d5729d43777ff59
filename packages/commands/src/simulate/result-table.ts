import { paperEfficiencyGain } from '@selora/modem';
import {
  type Curve,
  ebn0OffsetDb,
  type Interval,
  intervalOf,
  mainRateOf,
  type Point,
  type Scenario,
  SE_LORA,
  type Setting,
  type SimulationResult,
  settingsIn,
  settingsOf,
  type Target,
  theoryBer,
  theoryOf,
  theorySer,
  theorySnrDb,
} from '@selora/sim';
import type { Column } from '../text/column.js';

const SNR_MEANING = "SNR is one chirp's power over the noise power in the bandwidth.";
const EBN0_MEANING = 'Eb/N0 counts every chirp that carries data, and no known ones.';
const BOUND_MEANING = 'A bound is told what was sent, which no receiver can be.';
const WEIGHTED_MEANING =
  'Deep fades were drawn more often than they come, and the rates are weighted to undo that.';
const WEIGHTED_LIMIT =
  'An interval does not allow for whole frames lost without a fade, too rarely to have been met.';

/** These have a column even where all curves share them. */
const ALWAYS_SHOWN = ['sf', 'overlap', 'detector', 'channel'];
/** These are named above the table in words of their own, by `describeSettings`. */
const WORDED = [
  ...['frameSymbols', 'payloadBytes', 'codingRate', 'sampleRateHz', 'carrierHz', 'ppm'],
  ...['phaseLaw', 'effort', 'ricianKDb'],
];

/** Rows under their headings, with the lines that stand above them. */
export interface Table<Row> {
  readonly lines: readonly string[];
  readonly columns: readonly Column<Row>[];
  readonly rows: readonly Row[];
}

/** A result for people: its settings, and its points. */
export function pointTable(result: SimulationResult): Table<Point> {
  const { scenario, points } = result;
  const swept = findSwept(result);
  const columns = swept.map((setting) => settingColumn(setting, result));
  const hasAntennas = points.some(({ antennas = 1 }) => antennas > 1);
  const lines: string[] = [];
  if (scenario.label) lines.push(scenario.label);
  lines.push(describeSettings(result, swept));
  lines.push(`${SNR_MEANING} Intervals are 95%, over frames.`);
  if (hasAntennas) lines.push("With several antennas, it is one antenna's.");
  if (mainRateOf(scenario) === 'ber') lines.push(EBN0_MEANING);
  if (points.some(({ bound }) => bound)) lines.push(BOUND_MEANING);
  if (scenario.estimator === 'weighted') {
    lines.push(WEIGHTED_MEANING, ...(mainRateOf(scenario) === 'fer' ? [] : [WEIGHTED_LIMIT]));
  }
  return { lines, columns: [...columns, ...pointColumns(scenario)], rows: points };
}

/** What the searches found, if there were any. */
export function targetTable(result: SimulationResult): Table<Target> | undefined {
  const { scenario, targets } = result;
  if (!targets?.length) return undefined;
  const columns = findSwept(result).map((setting) => settingColumn(setting, result));
  const title = `${mainRateOf(scenario) === 'ber' ? 'Eb/N0' : 'SNR'} for ${targets[0].rate.toUpperCase()} ${targets[0].target.toExponential()}:`;
  return { lines: [title], columns: [...columns, ...targetColumns(scenario)], rows: targets };
}

function settingValue(curve: Curve, { key }: Setting): number | string | undefined {
  return (curve as unknown as Record<string, number | string>)[key];
}

/** The settings that need a column: those that are not the same wherever they bear. */
function findSwept({ scenario, points }: SimulationResult): Setting[] {
  const all = points.map((point) => settingsOf(scenario, point));
  return settingsIn(scenario).filter(({ key, bearsOn }) => {
    const values = all.filter((each) => bearsOn?.(each) ?? true).map((each) => each[key]);
    return (
      ALWAYS_SHOWN.includes(key) ||
      (key === 'scheme' && scenario.scheme !== undefined) ||
      new Set(values).size > 1
    );
  });
}

function settingColumn(setting: Setting, { points }: SimulationResult): Column<Point | Target> {
  return {
    heading: [setting.label, setting.unit].filter(Boolean).join(' '),
    cell(curve) {
      if (setting.key === 'detector' && curve.bound) return `${curve.detector} (bound)`;
      const isIdle = setting.key === 'phaseLaw' && (curve.scheme ?? SE_LORA) !== SE_LORA;
      return isIdle ? '-' : (settingValue(curve, setting) ?? '-');
    },
    left:
      ['detector', 'channel'].includes(setting.key) ||
      points.some((point) => typeof settingValue(point, setting) === 'string'),
  };
}

/** What all the curves share. */
function describeSettings(result: SimulationResult, swept: readonly Setting[]): string {
  const { scenario, shard, points } = result;
  const { receiver, payloadBytes, codingRate, bandwidthHz, sampleRateHz } = scenario;
  const shared = Object.assign({}, ...points.map((point) => settingsOf(scenario, point)));
  for (const { key } of swept) delete shared[key];
  const isCoded = receiver !== undefined;
  const isImplied = ({ key }: Setting): boolean =>
    key === 'scheme' ||
    (key === 'envelope' && !(key in scenario)) ||
    (isCoded && key === 'bandwidthHz') ||
    (key === 'payloadDetector' && scenario.detector === undefined);
  const others = settingsIn(scenario)
    .filter((each) => each.key in shared && !WORDED.includes(each.key) && !isImplied(each))
    .map(({ key, label, unit }) => [label, shared[key], unit].join(' ').trim());
  const parts = [
    'frameSymbols' in shared && `${shared.frameSymbols}-symbol frames`,
    isCoded && `${payloadBytes} bytes at ${codingRate} in ${bandwidthHz} Hz`,
    receiver?.includes('full') && `${sampleRateHz} S/s`,
    'ppm' in shared && `within ${shared.ppm} ppm`,
    'phaseLaw' in shared &&
      (scenario.scheme?.includes(SE_LORA) ?? true) &&
      `phase law ${shared.phaseLaw}`,
    'effort' in shared && `effort ${shared.effort}`,
    'ricianKDb' in shared && `Rician factor ${shared.ricianKDb} dB`,
    ...others,
    `seed ${scenario.seed}`,
    shard && `shard ${shard.index}/${shard.count}`,
  ];
  return `${parts.filter(Boolean).join(', ')}.`;
}

function formatRate(rate: number, [, high]: Interval): string {
  return rate === 0 ? `< ${high.toExponential(1)}` : rate.toExponential(2);
}

function formatInterval([low, high]: Interval): string {
  return `${low === 0 ? 0 : low.toExponential(2)} to ${high.toExponential(2)}`;
}

function gainColumn({ symbols }: Scenario): Column<Point> {
  const gainOf = ({
    scheme = SE_LORA,
    sf,
    overlap,
    frameSymbols,
    bitsPerChip = 0,
  }: Point): number =>
    scheme === SE_LORA
      ? 1 + paperEfficiencyGain(overlap, frameSymbols ?? symbols)
      : (bitsPerChip * 2 ** sf) / sf;
  return { heading: 'rate', cell: (point) => `${gainOf(point).toFixed(1)}x` };
}

function pointColumns(scenario: Scenario): Column<Point>[] {
  const rate = mainRateOf(scenario);
  const theories = new Map<string, string>();
  const theory = (point: Point): string => {
    const options = theoryOf(settingsOf(scenario, point));
    if (options === undefined) return '-';
    const snrDb = point.ebn0Db === undefined ? point.snrDb : point.ebn0Db - plainOffsetDb(point);
    const key = JSON.stringify([options, snrDb]);
    if (!theories.has(key)) {
      const exact = (rate === 'ber' ? theoryBer : theorySer)({ ...options, snrDb });
      theories.set(key, exact < 1e-15 ? '< 1e-15' : exact.toExponential(2));
    }
    return theories.get(key) as string;
  };
  return [
    ...(scenario.receiver === undefined ? [gainColumn(scenario)] : []),
    ...(rate === 'ber' ? [{ heading: 'Eb/N0 dB', cell: (p: Point) => decibels(p.ebn0Db) }] : []),
    { heading: 'SNR dB', cell: ({ snrDb }) => (rate === 'ber' ? decibels(snrDb) : snrDb) },
    { heading: 'frames', cell: (point) => point.frames },
    ...(scenario.estimator === 'weighted'
      ? []
      : [{ heading: 'bad', cell: (p: Point) => p.frameErrors }]),
    { heading: rate.toUpperCase(), cell: (p) => formatRate(p[rate], intervalOf(p, rate)) },
    { heading: 'interval', cell: (point) => formatInterval(intervalOf(point, rate)) },
    ...(rate !== 'fer' ? [{ heading: 'LoRa theory', cell: theory }] : []),
    { heading: 'stop', cell: (point) => point.stop, left: true },
  ];
}

function decibels(value: number | null | undefined): string {
  return value?.toFixed(2) ?? '-';
}

/** From plain LoRa's SNR to its Eb/N0. */
function plainOffsetDb({ sf }: Curve): number {
  return ebn0OffsetDb({ sf });
}

function targetColumns(scenario: Scenario): Column<Target>[] {
  const isBer = scenario.targetBer !== undefined;
  const levelOf = (found: Target): number | null | undefined =>
    isBer ? found.ebn0Db : found.snrDb;
  const theory = (found: Target): number | undefined => {
    const options = theoryOf(settingsOf(scenario, found));
    if (options === undefined) return undefined;
    if (!isBer) return theorySnrDb({ ...options, ser: found.target });
    // M / 2 of the M - 1 wrong symbols differ in a given bit.
    const ser = 2 * (1 - 2 ** -found.sf) * found.target;
    return theorySnrDb({ ...options, ser }) + plainOffsetDb(found);
  };
  const loss = (found: Target): number | undefined => {
    const [levelDb, plainDb] = [levelOf(found) ?? undefined, theory(found)];
    return levelDb === undefined || plainDb === undefined ? undefined : levelDb - plainDb;
  };
  const comparison: Column<Target>[] = [
    { heading: 'LoRa theory', cell: (found) => decibels(theory(found)) },
    { heading: 'loss dB', cell: (found) => decibels(loss(found)) },
  ];
  const outcomes = {
    reached: 'reached',
    floor: 'floor',
    unresolved: 'unresolved: run more frames',
  };
  return [
    ...(isBer
      ? [{ heading: 'bit/s/Hz', cell: (found: Target) => found.bitsPerChip?.toPrecision(3) ?? '-' }]
      : []),
    { heading: isBer ? 'Eb/N0 dB' : 'SNR dB', cell: (found) => decibels(levelOf(found)) },
    {
      heading: 'interval',
      cell: (found) => (found.ebn0DbInterval ?? found.snrDbInterval).map(decibels).join(' to '),
    },
    ...(!scenario.targetFer && scenario.receiver === undefined ? comparison : []),
    { heading: 'outcome', cell: (found) => outcomes[found.outcome], left: true },
  ];
}
