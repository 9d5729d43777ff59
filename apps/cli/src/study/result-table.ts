import { paperEfficiencyGain } from '@selora/modem';
import {
  type Curve,
  type Interval,
  type Point,
  type Scenario,
  type Setting,
  type SimulationResult,
  settingsIn,
  settingsOf,
  type Target,
  theoryOf,
  theorySer,
  theorySnrDb,
} from '@selora/sim';
import { type Column, printTable } from '../shared/table.js';
import { printLine } from '../shared/terminal.js';

const SNR_MEANING = "SNR is one chirp's power over the noise power in the bandwidth.";

/** These have a column even where all curves share them. */
const ALWAYS_SHOWN = ['sf', 'overlap', 'detector', 'channel'];
/** These are named above the table in words of their own, by `describeSettings`. */
const WORDED = [
  ...['frameSymbols', 'payloadBytes', 'codingRate', 'sampleRateHz', 'carrierHz', 'ppm'],
  ...['phaseLaw', 'effort', 'ricianKDb'],
];

/** Prints a result for people: its settings, its points, and any targets. */
export function printResult(result: SimulationResult): void {
  const { scenario, points, targets } = result;
  const swept = findSwept(result);
  const columns = swept.map((setting) => settingColumn(setting, result));
  const hasAntennas = points.some(({ antennas = 1 }) => antennas > 1);
  if (scenario.label) printLine(scenario.label);
  printLine(describeSettings(result, swept));
  printLine(`${SNR_MEANING} Intervals are 95%, over frames.`);
  if (hasAntennas) printLine("With several antennas, it is one antenna's.");
  printLine();
  printTable([...columns, ...pointColumns(scenario)], points);
  if (!targets?.length) return;
  printLine();
  printLine(`SNR for ${targets[0].rate.toUpperCase()} ${targets[0].target.toExponential()}:`);
  printTable([...columns, ...targetColumns(scenario)], targets);
}

function settingValue(curve: Curve, { key }: Setting): number | string | undefined {
  return (curve as unknown as Record<string, number | string>)[key];
}

/** The settings that need a column: those that are not the same wherever they bear. */
function findSwept({ scenario, points }: SimulationResult): Setting[] {
  const all = points.map((point) => settingsOf(scenario, point));
  return settingsIn(scenario).filter(({ key, bearsOn }) => {
    const values = all.filter((each) => bearsOn?.(each) ?? true).map((each) => each[key]);
    return ALWAYS_SHOWN.includes(key) || new Set(values).size > 1;
  });
}

function settingColumn(setting: Setting, { points }: SimulationResult): Column<Curve> {
  return {
    heading: [setting.label, setting.unit].filter(Boolean).join(' '),
    cell: (curve) => settingValue(curve, setting) ?? '-',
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
    'phaseLaw' in shared && `phase law ${shared.phaseLaw}`,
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

function gainColumn({ symbols }: Scenario): Column<Curve> {
  const cell = (curve: Curve): string =>
    (1 + paperEfficiencyGain(curve.overlap, curve.frameSymbols ?? symbols)).toFixed(1);
  return { heading: 'rate', cell: (curve) => `${cell(curve)}x` };
}

function pointColumns(scenario: Scenario): Column<Point>[] {
  const rate = scenario.receiver !== undefined || scenario.targetFer ? 'fer' : 'ser';
  const theories = new Map<string, string>();
  const theory = (point: Point): string => {
    const options = theoryOf(settingsOf(scenario, point));
    if (options === undefined) return '-';
    const key = JSON.stringify([options, point.snrDb]);
    if (!theories.has(key)) {
      const ser = theorySer({ ...options, snrDb: point.snrDb });
      theories.set(key, ser < 1e-15 ? '< 1e-15' : ser.toExponential(2));
    }
    return theories.get(key) as string;
  };
  return [
    ...(scenario.receiver === undefined ? [gainColumn(scenario)] : []),
    { heading: 'SNR dB', cell: (point) => point.snrDb },
    { heading: 'frames', cell: (point) => point.frames },
    { heading: 'bad', cell: (point) => point.frameErrors },
    { heading: rate.toUpperCase(), cell: (p) => formatRate(p[rate], p[`${rate}Interval`]) },
    { heading: 'interval', cell: (point) => formatInterval(point[`${rate}Interval`]) },
    ...(rate === 'ser' ? [{ heading: 'LoRa theory', cell: theory }] : []),
    { heading: 'stop', cell: (point) => point.stop, left: true },
  ];
}

function targetColumns(scenario: Scenario): Column<Target>[] {
  const decibels = (value: number | null | undefined): string => value?.toFixed(2) ?? '-';
  const theory = (found: Target): number | undefined => {
    const options = theoryOf(settingsOf(scenario, found));
    return options && theorySnrDb({ ...options, ser: found.target });
  };
  const loss = (found: Target): number | undefined => {
    const plainDb = theory(found);
    return found.snrDb === null || plainDb === undefined ? undefined : found.snrDb - plainDb;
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
    { heading: 'SNR dB', cell: (found) => decibels(found.snrDb) },
    { heading: 'interval', cell: (found) => found.snrDbInterval.map(decibels).join(' to ') },
    ...(scenario.targetSer && scenario.receiver === undefined ? comparison : []),
    { heading: 'outcome', cell: (found) => outcomes[found.outcome], left: true },
  ];
}
