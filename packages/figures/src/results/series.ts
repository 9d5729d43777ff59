import { SETTINGS, type Settings } from '@selora/sim';
import { groups } from 'd3-array';
import { appliesTo, asBound, type Words, wordsOfAll } from './names.js';
import type { Entry } from './study.js';

/** The entries that make one curve. */
export interface Series<Item extends Entry> {
  /** Without the one on the x axis. */
  readonly settings: Settings;
  /** What else sets it apart, such as its SNR. */
  readonly more: Words;
  readonly items: Item[];
}

export function without<Value>(
  settings: Readonly<Record<string, Value>>,
  ...keys: readonly (string | undefined)[]
): Record<string, Value> {
  return Object.fromEntries(Object.entries(settings).filter(([key]) => !keys.includes(key)));
}

/** Gathers entries that differ in nothing but `along`, or in their level if that is left out. */
export function gather<Item extends Entry>(
  items: readonly Item[],
  along?: string,
  moreOf: (item: Item) => Words = () => ({}),
): Series<Item>[] {
  // With no detector named, K = 1 gets the conventional one, and belongs to the curve of the others.
  const isConventional = ({ settings }: Entry): boolean => settings.detector === 'conventional';
  const namedIn = new Set(
    items.flatMap((item) =>
      isConventional(item) && item.settings.overlap !== 1 ? item.source : [],
    ),
  );
  const isDefault = (item: Entry): boolean =>
    along === 'overlap' && isConventional(item) && !namedIn.has(item.source);
  const ownSettings = (item: Item): Settings =>
    without(item.settings, along, isDefault(item) ? 'detector' : undefined);
  // A setting with one value, wherever it applies, tells no curves apart.
  const idle = SETTINGS.map(({ key }) => key).filter((key) => {
    const values = items.flatMap(({ settings }) =>
      appliesTo(settings, key) ? [settings[key]] : [],
    );
    return new Set(values).size === 1;
  });
  const all = groups(items, (item) =>
    JSON.stringify([item.source, item.label, without(ownSettings(item), ...idle), moreOf(item)]),
  ).map(
    ([, own]): Series<Item> => ({
      settings: Object.assign({}, ...own.map(ownSettings)),
      more: moreOf(own[0]),
      items: own,
    }),
  );
  if (along === undefined) return all;

  // A setting may apply to only part of the axis, as effort does not at K = 1. The other part
  // belongs to every curve that it fits.
  const completes = (part: Series<Item>, whole: Series<Item>): boolean => {
    const [own, others] = [part, whole].map(({ settings }) => without(settings, ...idle));
    const lacked = Object.keys(without(others, ...Object.keys(own)));
    return (
      part.items[0].source === whole.items[0].source &&
      JSON.stringify(part.more) === JSON.stringify(whole.more) &&
      Object.entries(own).every(([key, value]) => others[key] === value) &&
      lacked.length > 0 &&
      lacked.every((key) => key === 'detector' || !appliesTo(part.items[0].settings, key)) &&
      !part.items.some((a) => whole.items.some((b) => a.settings[along] === b.settings[along]))
    );
  };
  return all
    .filter((series) => !all.some((whole) => completes(series, whole)))
    .map((whole) => ({
      ...whole,
      items: [...whole.items, ...all.flatMap((part) => (completes(part, whole) ? part.items : []))],
    }));
}

/** All that can be said of each series. */
export function describe(all: readonly Series<Entry>[]): Words[] {
  return wordsOfAll(all.map(({ settings }) => settings)).map((words, index) => ({
    label: all[index].items[0].label,
    ...all[index].more,
    ...words,
    ...(all[index].items[0].isBound && words.detector && { detector: asBound(words.detector) }),
  }));
}

export function sourcesOf(all: readonly Series<Entry>[]): string[] {
  return all.map(({ items }) => items[0].source);
}
