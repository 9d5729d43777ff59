import type { Curve } from '@selora/plot';
import { absenceName, BOUND, isOfDetector, type Words } from './names.js';

export interface Naming {
  /** What all the curves have in common, for a title or a caption. */
  readonly shared: string;
  readonly labels: Pick<Curve, 'label' | 'variant'>[];
}

function join(words: readonly (string | undefined)[]): string {
  return words.filter(Boolean).join(', ');
}

function countOf(texts: readonly string[]): number {
  return new Set(texts).size;
}

/** Splits the words of some curves into those that all share, and each curve's own. */
export function splitShared(all: readonly Words[]): { shared: string; own: Words[] } {
  const keys = [...new Set(all.flatMap((words) => Object.keys(words)))];
  const said = (key: string): string[] => all.flatMap((words) => words[key] ?? []);
  // A bound is named in the legend even if every curve is one, since a title may be left out.
  const isShared = (key: string): boolean =>
    countOf(said(key)) <= 1 && !said(key)[0]?.includes(BOUND);
  const ownKeys = keys.filter((key) => !isShared(key));
  return {
    shared: join(keys.filter(isShared).map((key) => said(key)[0])),
    own: all.map((words) => Object.fromEntries(ownKeys.map((key) => [key, words[key]]))),
  };
}

export function textOf(words: Words, keep: (key: string) => boolean = () => true): string {
  return join(Object.keys(words).map((key) => (keep(key) ? words[key] : undefined)));
}

/** Names each curve by what sets it apart. `sources` are the names of the curves' files. */
export function nameCurves(all: readonly Words[], sources: readonly string[]): Naming {
  // Curves from two files that nothing else tells apart go by their files' names.
  const isAlike = countOf(splitShared(all).own.map((words) => textOf(words))) < all.length;
  const { shared, own } = splitShared(
    isAlike ? all.map((words, index) => ({ source: sources[index], ...words })) : all,
  );
  const labels = own.map((words) => textOf(words, (key) => !isOfDetector(key)));
  const variants = own.map((words) => textOf(words, isOfDetector));
  // Where several settings each meet several detectors, colour shows the one and dashes the other.
  const isCrossed = countOf(labels) > 1 && countOf(labels) < all.length;
  if (isCrossed && ![...labels, ...variants].includes('')) {
    return { shared, labels: labels.map((label, index) => ({ label, variant: variants[index] })) };
  }
  const nameOf = (words: Words, index: number): string =>
    textOf(words) ||
    absenceName(words) ||
    join([all[index].scheme, all[index].detector]) ||
    'Simulated';
  return { shared, labels: own.map((words, index) => ({ label: nameOf(words, index) })) };
}
