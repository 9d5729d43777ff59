// What every kind of figure does with its entries.
import type { Curve, CurvePoint, CurvesFigure } from '@selora/plot';
import { groups } from 'd3-array';
import { nameCurves, textOf } from './legend.js';
import { asBound, settingTitle, valueName, type Words, wordsOfAll } from './names.js';
import { describe, gather, type Series, sourcesOf } from './series.js';
import type { Entry } from './study.js';

export interface Drawing {
  readonly theory: boolean;
  readonly notify: (message: string) => void;
}

/** The entries that can be drawn. The user is told of the others. */
export function keep<Item extends Entry>(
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

export function againstSetting<Item extends Entry>(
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

export function nameAll<Item extends Entry>(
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
