// The figures of what searches for a target found.
import type { Curve, CurvePoint, CurvesFigure } from '@selora/plot';
import { SE_LORA } from '@selora/sim';
import { groups } from 'd3-array';
import { AXIS_TITLES, LEVEL_NAMES, type Level } from '../quantities.js';
import { againstSetting, type Drawing, keep } from './drawing.js';
import { nameCurves } from './legend.js';
import { PLAIN_LORA, phraseOf, valueName, type Words } from './names.js';
import { describe, gather, sourcesOf, without } from './series.js';
import { type Entry, type Finding, offsetDb } from './study.js';
import { shannonCurve } from './theory.js';

/** A target under this is written with an exponent. */
const LEAST_DECIMAL = 0.001;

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
    `${rate.toUpperCase()} ${target < LEAST_DECIMAL ? target.toExponential() : target}`;
  const [first, ...others] = new Set(findings.map(nameOf));
  return others.length > 0
    ? { title: `${LEVEL_NAMES[level]} needed (dB)`, targetOf: (each) => ({ target: nameOf(each) }) }
    : { title: `${LEVEL_NAMES[level]} for ${first} (dB)`, targetOf: () => ({}) };
}
