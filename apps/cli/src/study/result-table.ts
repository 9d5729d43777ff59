import { CHANNEL_NAMES } from '@selora/channel';
import { paperEfficiencyGain } from '@selora/modem';
import {
  type Curve,
  type Interval,
  type Point,
  type Scenario,
  type SimulationResult,
  type Target,
  type TheoryOptions,
  theorySer,
  theorySnrDb,
} from '@selora/sim';
import { type Column, printTable } from '../shared/table.js';
import { printLine } from '../shared/terminal.js';

const SNR_MEANING = "SNR is one chirp's power over the noise power in the bandwidth.";

const CURVE_COLUMNS: Column<Curve>[] = [
  { heading: 'SF', cell: (curve) => curve.sf },
  { heading: 'K', cell: (curve) => curve.overlap },
  { heading: 'detector', cell: (curve) => curve.detector, left: true },
  { heading: 'channel', cell: (curve) => curve.channel, left: true },
];

/** Prints a result for people: its settings, its points, and any targets. */
export function printResult(result: SimulationResult): void {
  const { scenario, points, targets } = result;
  if (scenario.label) printLine(scenario.label);
  printLine(describeSettings(result));
  printLine(`${SNR_MEANING} Intervals are 95%, over frames.`);
  printLine();
  printTable(pointColumns(scenario), points);
  if (!targets?.length) return;
  printLine();
  printLine(`SNR for ${targets[0].rate.toUpperCase()} ${targets[0].target.toExponential()}:`);
  printTable(targetColumns(scenario), targets);
}

function describeSettings({ scenario, shard, points }: SimulationResult): string {
  const { receiver, payloadBytes, codingRate, bandwidthHz, sampleRateHz, ppm } = scenario;
  const hasSearch = receiver !== undefined || points.some((point) => point.detector === 'search');
  const parts = [
    receiver === undefined && `${scenario.symbols}-symbol frames`,
    receiver !== undefined && `${payloadBytes} bytes at ${codingRate} in ${bandwidthHz} Hz`,
    receiver?.includes('full') && `${sampleRateHz} S/s, within ${ppm} ppm`,
    `phase law ${scenario.phaseLaw}`,
    hasSearch && `effort ${scenario.effort}`,
    scenario.channel.includes('rician') && `Rician factor ${scenario.ricianKDb} dB`,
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

/** What the closed form needs for plain LoRa beside a curve; undefined for a plugin's channel. */
function plainLora(
  curve: Curve,
  { ricianKDb }: Scenario,
): Omit<TheoryOptions, 'snrDb'> | undefined {
  const channel = CHANNEL_NAMES.find((name) => name === curve.channel);
  return (
    channel && { sf: curve.sf, channel, ricianKDb, coherent: curve.detector !== 'non-coherent' }
  );
}

function gainColumn({ symbols }: Scenario): Column<Curve> {
  const cell = (curve: Curve): string =>
    (1 + paperEfficiencyGain(curve.overlap, symbols)).toFixed(1);
  return { heading: 'rate', cell: (curve) => `${cell(curve)}x` };
}

function pointColumns(scenario: Scenario): Column<Point>[] {
  const rate = scenario.receiver !== undefined || scenario.targetFer ? 'fer' : 'ser';
  const theories = new Map<string, string>();
  const theory = (point: Point): string => {
    const options = plainLora(point, scenario);
    if (options === undefined) return '-';
    const key = JSON.stringify([options, point.snrDb]);
    if (!theories.has(key)) {
      const ser = theorySer({ ...options, snrDb: point.snrDb });
      theories.set(key, ser < 1e-15 ? '< 1e-15' : ser.toExponential(2));
    }
    return theories.get(key) as string;
  };
  return [
    ...CURVE_COLUMNS,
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
    const options = plainLora(found, scenario);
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
    ...CURVE_COLUMNS,
    { heading: 'SNR dB', cell: (found) => decibels(found.snrDb) },
    { heading: 'interval', cell: (found) => found.snrDbInterval.map(decibels).join(' to ') },
    ...(scenario.targetSer && scenario.receiver === undefined ? comparison : []),
    { heading: 'outcome', cell: (found) => outcomes[found.outcome], left: true },
  ];
}
