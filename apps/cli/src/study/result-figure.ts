import { createOverlapGrid } from '@selora/dsp';
import { drawErrorCurves, type ErrorCurve, type ErrorPoint } from '@selora/plot';
import { type NamedResult, type Point, type Scenario, theorySer } from '@selora/sim';
import { writeFigure } from '../shared/figure-file.js';

/** How results are drawn. */
export interface FigureFlags {
  readonly axis?: 'snr' | 'total-snr' | 'ebn0';
  readonly rate?: 'ser' | 'ber' | 'fer';
  readonly theory?: boolean;
  readonly title?: string;
}

type Rate = NonNullable<FigureFlags['rate']>;
type Axis = NonNullable<FigureFlags['axis']>;

export const CHANNEL_TITLES: Readonly<Record<string, string>> = {
  awgn: 'AWGN',
  rayleigh: 'Rayleigh',
  rician: 'Rician',
};
export const AXIS_TITLES: Record<Axis, string> = {
  snr: 'SNR of one chirp, in the LoRa bandwidth (dB)',
  'total-snr': 'SNR of all chirps together, in the LoRa bandwidth (dB)',
  ebn0: 'Eb/N0 per uncoded bit (dB)',
};
const RATE_TITLES: Record<Rate, string> = {
  ser: 'Symbol error rate',
  ber: 'Bit error rate',
  fer: 'Frame error rate',
};
const THEORY_STEPS = 80;

/** The points of one curve, and the words that describe it. */
interface Series {
  readonly source: string;
  readonly scenario: Scenario;
  readonly points: Point[];
}

/** Draws the curves of some results in one figure. What all curves share goes in the title. */
export async function plotResults(
  results: readonly NamedResult[],
  path: string,
  flags: FigureFlags = {},
): Promise<void> {
  const isCoded = results.some(({ result }) => result.scenario.receiver !== undefined);
  const { axis = 'snr', rate = isCoded ? 'fer' : 'ser', theory = true } = flags;
  const all = results.flatMap(splitIntoSeries);
  const { shared, labels } = nameSeries(all);
  const curves = all.map(
    ({ points }, index): ErrorCurve => ({
      ...labels[index],
      points: points.map((point) => ({
        x: point.snrDb + offsetDb(point, axis),
        ...rateOf(point, rate),
      })),
    }),
  );
  if (theory && rate !== 'fer') curves.unshift(...theoryCurves(all, curves, axis, rate));
  const titles = {
    title: flags.title ?? shared,
    xTitle: AXIS_TITLES[axis],
    yTitle: RATE_TITLES[rate],
  };
  await writeFigure(path, await drawErrorCurves({ ...titles, curves }));
}

function splitIntoSeries({ name, result: { scenario, points } }: NamedResult): Series[] {
  const found = new Map<string, Series>();
  for (const point of points) {
    const key = JSON.stringify([point.sf, point.overlap, point.detector, point.channel]);
    const series = found.get(key) ?? { source: name, scenario, points: [] };
    found.set(key, series);
    series.points.push(point);
  }
  return [...found.values()];
}

/** What turns the SNR of one chirp into the axis's quantity. */
function offsetDb(curve: Pick<Point, 'sf' | 'overlap'>, axis: Axis): number {
  const { sf, chips, stepChips } = createOverlapGrid(curve);
  return 10 * Math.log10({ snr: 1, 'total-snr': chips / stepChips, ebn0: chips / sf }[axis]);
}

function rateOf(point: Point, rate: Rate): Omit<ErrorPoint, 'x'> {
  const [low, high] = rate === 'fer' ? point.ferInterval : point.serInterval;
  // Bit errors come with symbol errors, so they share their relative interval.
  const scale = rate === 'ber' && point.ber > 0 && point.ser > 0 ? point.ber / point.ser : 1;
  return { rate: point[rate], low: Math.min(1, low * scale), high: Math.min(1, high * scale) };
}

function describeChannel({ scenario, points: [{ channel }] }: Series): string {
  if (channel === 'rician') return `Rician (factor ${scenario.ricianKDb} dB)`;
  return Object.hasOwn(CHANNEL_TITLES, channel) ? CHANNEL_TITLES[channel] : channel;
}

/** Splits rows of words into those that every row has, and each row's others. */
function splitShared(rows: readonly (readonly string[])[]): { shared: string; own: string[] } {
  const isShared = (word: string, column: number): boolean =>
    rows.every((row) => row[column] === word);
  const join = (words: readonly string[]): string => words.filter((word) => word !== '').join(', ');
  return {
    shared: join(rows[0]?.filter(isShared) ?? []),
    own: rows.map((row) => join(row.filter((word, column) => !isShared(word, column)))),
  };
}

function nameSeries(all: readonly Series[]): {
  shared: string;
  labels: Pick<ErrorCurve, 'label' | 'variant'>[];
} {
  const settings = all.map((series) => {
    const {
      scenario,
      points: [{ sf, overlap, phaseLaw }],
    } = series;
    return [
      scenario.label ?? '',
      `SF${sf}`,
      `K = ${overlap}`,
      describeChannel(series),
      `${phaseLaw} phase law`,
      scenario.receiver ? `${scenario.payloadBytes ?? 16} bytes` : `${scenario.symbols} symbols`,
    ];
  });
  const detectors = all.map(({ scenario: { effort }, points: [{ detector }] }) =>
    detector === 'search' && effort !== 'normal' ? `search (${effort})` : detector,
  );
  const countOf = (rows: readonly unknown[]): number =>
    new Set(rows.map((row) => JSON.stringify(row))).size;
  // Curves from two files that nothing else tells apart go by their files' names.
  if (countOf(settings.map((words, i) => [...words, detectors[i]])) < all.length) {
    for (const [i, words] of settings.entries()) words.unshift(all[i].source);
  }
  // Where several settings each meet several detectors, colour shows the one and dashes the other.
  if (countOf(settings) > 1 && countOf(settings) < all.length) {
    const { shared, own } = splitShared(settings);
    return { shared, labels: own.map((label, i) => ({ label, variant: detectors[i] })) };
  }
  const { shared, own } = splitShared(settings.map((words, i) => [...words, detectors[i]]));
  return { shared, labels: own.map((label) => ({ label: label || 'Simulated' })) };
}

/** Plain LoRa's closed form for each SF and built-in channel, across the curves that it concerns. */
function theoryCurves(
  all: readonly Series[],
  curves: readonly ErrorCurve[],
  axis: Axis,
  rate: Rate,
): ErrorCurve[] {
  const cases = new Map<string, { words: string[]; series: Series; xs: number[] }>();
  for (const [index, series] of all.entries()) {
    const [{ sf, channel, detector }] = series.points;
    if (!Object.hasOwn(CHANNEL_TITLES, channel) || series.scenario.receiver) continue;
    const words = [`SF${sf}`, describeChannel(series)];
    const key = `${words} ${detector === 'non-coherent'}`;
    const xs = curves[index].points.map(({ x }) => x);
    cases.set(key, { words, series, xs: [...xs, ...(cases.get(key)?.xs ?? [])] });
  }
  const { own } = splitShared([...cases.values()].map(({ words }) => words));
  return [...cases.values()].map(({ series: { scenario, points }, xs }, index) => {
    const [{ sf, channel, detector }] = points;
    const coherent = detector !== 'non-coherent';
    const offset = offsetDb({ sf, overlap: 1 }, axis);
    // A wrong symbol is any of the other M - 1, of which M / 2 differ in a given bit.
    const scale = rate === 'ber' ? 2 ** (sf - 1) / (2 ** sf - 1) : 1;
    const measuredFrom = Math.min(...xs);
    const to = Math.max(...xs, measuredFrom + 1);
    // On the axis of total SNR, plain LoRa's curve lies left of the overlapped ones.
    const from = Math.min(measuredFrom, ...points.map(({ snrDb }) => snrDb + offset));
    return {
      label: ['Plain LoRa theory', own[index], coherent ? '' : 'non-coherent']
        .filter(Boolean)
        .join(', '),
      theory: true,
      points: Array.from({ length: THEORY_STEPS + 1 }, (_, step) => {
        const x = from + ((to - from) * step) / THEORY_STEPS;
        const { ricianKDb } = scenario;
        return {
          x,
          rate: scale * theorySer({ sf, channel, coherent, ricianKDb, snrDb: x - offset }),
        };
      }),
    };
  });
}
