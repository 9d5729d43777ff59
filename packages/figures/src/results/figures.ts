// The three kinds of figure that results make.
import type { Curve, CurvePoint, CurvesFigure } from '@selora/plot';
import { groups } from 'd3-array';
import { AXIS_TITLES, isLevel, LEVEL_NAMES, type Level, type Rate } from '../quantities.js';
import { nameCurves, textOf } from './legend.js';
import {
  asBound,
  PLAIN_LORA,
  phraseOf,
  SE_LORA,
  settingTitle,
  typeset,
  valueName,
  type Words,
  wordsOfAll,
} from './names.js';
import { describe, gather, type Series, sourcesOf, without } from './series.js';
import { type Entry, type Finding, type Measurement, offsetDb } from './study.js';
import { plainLoraCurves, shannonCurve } from './theory.js';

export interface Drawing {
  readonly theory: boolean;
  readonly notify: (message: string) => void;
}

/** Error rates against a level, or against a setting with a curve for each level. */
export function rateFigure(
  points: readonly Measurement[],
  x: string,
  rate: Rate,
  { theory, notify }: Drawing,
): CurvesFigure {
  const isDrawn = ({ rates }: Measurement): boolean =>
    Boolean(rates[rate]?.value || rates[rate]?.high);
  const drawn = keep(points, isDrawn, `no ${rate.toUpperCase()}, or 0 with no upper bound`, notify);
  const heightOf = ({ rates }: Measurement): Omit<CurvePoint, 'x'> => {
    const { value = 0, low, high } = rates[rate] ?? {};
    return value > 0 ? { y: value, low, high } : { y: high as number, upperBound: true };
  };
  const yAxis = { yTitle: AXIS_TITLES[rate], yScale: 'log' } as const;
  if (!isLevel(x)) {
    const levelOf = ({ snrDb, ebn0Db }: Measurement): Words => ({
      level: ebn0Db === undefined ? `SNR ${typeset(snrDb)} dB` : `Eb/N0 ${typeset(ebn0Db)} dB`,
    });
    return { ...yAxis, ...againstSetting(drawn, x, heightOf, levelOf, notify) };
  }
  const { title, curves } = nameAll(gather(drawn), (point) => ({
    x: point.snrDb + offsetDb(point.throughput, x),
    ...heightOf(point),
  }));
  const theories = theory ? plainLoraCurves(drawn, x, rate) : [];
  return { ...yAxis, title, xTitle: AXIS_TITLES[x], curves: [...theories, ...curves] };
}

/** The level that reaches a target, against a setting. */
export function neededFigure(
  findings: readonly Finding[],
  x: string,
  level: Level,
  { notify }: Drawing,
): CurvesFigure {
  const drawn = keep(findings, ({ snrDb }) => !Number.isNaN(snrDb.value), UNRESOLVED, notify);
  const { title, targetOf } = describeTargets(drawn, level);
  const heightOf = (finding: Finding): Omit<CurvePoint, 'x'> => {
    const [y, low, high] = levelsOf(finding, level);
    return { y, low, high };
  };
  return {
    ...againstSetting(drawn, x, heightOf, targetOf, notify),
    yTitle: title,
    infinityText: 'Error floor: never reached',
  };
}

/** Bits a second per hertz against the level that reaches a target. */
export function efficiencyFigure(
  findings: readonly Finding[],
  level: Level,
  { theory, notify }: Drawing,
): CurvesFigure {
  const resolved = keep(findings, ({ snrDb }) => !Number.isNaN(snrDb.value), UNRESOLVED, notify);
  const drawn = keep(resolved, ({ snrDb }) => snrDb.value < Infinity, 'an error floor', notify);
  const { title: xTitle, targetOf } = describeTargets(drawn, level);
  const families = groups(drawn, familyOf);
  const all = families.flatMap(([, own]) => {
    const along = RATE_SETTINGS.find(
      (key) => new Set(own.map(({ settings }) => settings[key])).size > 1,
    );
    return gather(own, along, targetOf).map((series) => ({ ...series, along }));
  });
  const words = describe(all).map((each, index) => {
    const { along, items } = all[index];
    const { scheme = SE_LORA, detector, overlap } = items[0].settings;
    return {
      scheme: scheme === SE_LORA ? familyOf(items[0]) : each.scheme,
      ...without(each, 'scheme'),
      ...(along && { [along]: undefined }),
      ...(along !== 'overlap' && overlap === 1 && { overlap: '' }),
      // Beside schemes that have no other, the plain coherent detector goes without saying.
      ...(families.length > 1 && detector === 'conventional' && { detector: '' }),
    };
  });
  const { shared, labels } = nameCurves(words, sourcesOf(all));
  // Curves that share a rate stand side by side, and one note serves them all.
  const noted = new Set<string>();
  const curves = all.map(({ items, along }, index): Curve => {
    const points = items.map((finding) => {
      const [x, xLow, xHigh] = levelsOf(finding, level);
      const y = finding.throughput.bitsPerChip;
      const note = along && phraseOf(along, finding.settings[along]);
      const key = `${note} ${finding.settings.sf}`;
      const isNew = !noted.has(key);
      noted.add(key);
      return { x, xLow, xHigh, y, note: isNew ? note : undefined };
    });
    return { ...labels[index], points: points.sort((a, b) => a.y - b.y) };
  });
  const efficiencies = drawn.map(({ throughput }) => throughput.bitsPerChip);
  const hasLimit = theory && level !== 'snr' && drawn.length > 0;
  return {
    title: shared,
    xTitle,
    yTitle: AXIS_TITLES.efficiency,
    yScale: 'log',
    curves: [...(hasLimit ? [shannonCurve(level, efficiencies)] : []), ...curves],
  };
}

/** The settings that change a scheme's rate. A curve follows the first of them that varies. */
const RATE_SETTINGS = ['overlap', 'phases', 'tones', 'sf'];
const UNRESOLVED = 'too few frames to find the level';

function familyOf({ settings }: Entry): string {
  const { scheme = SE_LORA, overlap } = settings;
  return scheme === SE_LORA && overlap === 1 ? PLAIN_LORA : valueName('scheme', scheme);
}

function levelsOf(
  { snrDb: { value, low = value, high = value }, throughput }: Finding,
  level: Level,
): number[] {
  return [value, low, high].map((snrDb) => snrDb + offsetDb(throughput, level));
}

/** One target goes in the axis's title, and several in the legend. */
function describeTargets(
  findings: readonly Finding[],
  level: Level,
): { title: string; targetOf: (finding: Finding) => Words } {
  const nameOf = ({ rate, target }: Finding): string =>
    `${rate.toUpperCase()} ${target < 0.001 ? target.toExponential() : target}`;
  const [first, ...others] = new Set(findings.map(nameOf));
  return others.length > 0
    ? { title: `${LEVEL_NAMES[level]} needed (dB)`, targetOf: (each) => ({ target: nameOf(each) }) }
    : { title: `${LEVEL_NAMES[level]} for ${first} (dB)`, targetOf: () => ({}) };
}

/** The entries that can be drawn. The user is told of the others. */
function keep<Item extends Entry>(
  items: readonly Item[],
  isKept: (item: Item) => boolean,
  reason: string,
  notify: Drawing['notify'],
): Item[] {
  for (const [source, lost] of groups(
    items.filter((item) => !isKept(item)),
    (item) => item.source,
  )) {
    const [words] = wordsOfAll([lost[0].settings]);
    const more = lost.length > 1 ? ` and ${lost.length - 1} more` : '';
    notify(`${source}: not drawn, for ${reason}: ${textOf(words)}${more}.`);
  }
  return items.filter(isKept);
}

function againstSetting<Item extends Entry>(
  items: readonly Item[],
  key: string,
  heightOf: (item: Item) => Omit<CurvePoint, 'x'>,
  moreOf: (item: Item) => Words,
  notify: Drawing['notify'],
): Omit<CurvesFigure, 'yTitle'> {
  const drawn = keep(items, ({ settings }) => key in settings, `having no ${key}`, notify);
  const values = [...new Set(drawn.map(({ settings }) => settings[key]))];
  const isNamed = values.some((value) => typeof value === 'string');
  const xOf = ({ settings }: Item): number =>
    isNamed ? values.indexOf(settings[key]) : Number(settings[key]);
  const nameOf = (value: number | string): string => {
    const isBound =
      key === 'detector' && drawn.some((item) => item.isBound && item.settings[key] === value);
    return isBound ? asBound(valueName(key, value)) : valueName(key, value);
  };
  return {
    ...nameAll(gather(drawn, key, moreOf), (item) => ({ x: xOf(item), ...heightOf(item) })),
    xTitle: settingTitle(key),
    ...(isNamed && { xNames: values.map(nameOf) }),
  };
}

function nameAll<Item extends Entry>(
  all: readonly Series<Item>[],
  pointOf: (item: Item) => CurvePoint,
): { title: string; curves: Curve[] } {
  const { shared, labels } = nameCurves(describe(all), sourcesOf(all));
  const curves = all.map(({ items }, index) => ({
    ...labels[index],
    points: items.map(pointOf).sort((a, b) => a.x - b.x),
  }));
  return { title: shared, curves };
}
