// What a heading that somebody else wrote is likely to mean.
import type { Rate } from '@selora/sim';
import type { Level } from '../quantities.js';

/** What a column may hold. `esn0` is on no axis of ours, and must not pass for an SNR. */
export type Meaning = Level | Rate | 'esn0' | 'efficiency';

const PATTERNS: readonly (readonly [Meaning, RegExp])[] = [
  ['ebn0', /\be ?b ?n ?[0o](db)?\b/],
  ['esn0', /\be ?s ?n ?[0o](db)?\b/],
  ['total-snr', /\btotal snr\b|\bsnr total\b/],
  ['snr', /\bsnr(db)?\b|\bsignal to noise\b/],
  ['ser', /\bser\b|\bsymbol error (rate|ratio|probability)\b/],
  ['ber', /\bber\b|\bbit error (rate|ratio|probability)\b/],
  ['fer', /\b(fer|bler)\b|^per\b|\bper$|\b(frame|packet|block) error (rate|ratio|probability)\b/],
  ['efficiency', /\bspectral efficiency\b|\b(bits? s|bps|b s) hz\b/],
];

const LIMITS = { low: /\b(low|lower|lo|min)\b/, high: /\b(high|upper|hi|max)\b/ };

/** A heading as plain words: `EbN0_dB` is `eb n0 db`. */
export function wordsOf(name: string): string {
  return name
    .normalize('NFKC')
    .replace(/dB/g, ' db ')
    .replace(/(\p{Ll})(\p{Lu})/gu, '$1 $2')
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]+/gu, ' ')
    .replace(/\b(snr|[sbf]er)(\d|low|high)/, '$1 $2')
    .trim();
}

export function meaningOf(name: string): Meaning | undefined {
  const words = wordsOf(name);
  return PATTERNS.find(([, pattern]) => pattern.test(words))?.[0];
}

/** Whether `name` is one end of the interval of the column called `of`, as `BER low` is of `BER`. */
export function isLimitOf(name: string, end: keyof typeof LIMITS, of: string): boolean {
  const rest = wordsOf(name).replace(LIMITS[end], '').replace(/\s+/g, ' ').trim();
  return of !== '' && rest !== wordsOf(name) && rest === wordsOf(of);
}

/** Remarks say nothing of which curve a row belongs to. */
export function isRemark(name: string): boolean {
  return /^(notes?|comments?|remarks?|date|time|timestamp)$/.test(wordsOf(name));
}

/** Counts stand beside a rate, and are neither curves nor settings. */
export function isCount(name: string): boolean {
  return /\b(errors|frames|packets|symbols|bits|trials|count|index|seed)$/.test(wordsOf(name));
}
