import { quote } from './names.js';

/** What a number measures, which decides the letters that may stand beside it. */
export type Unit = 'Hz' | 'dB' | 'ppm' | 'SF' | 'K' | 'share';

/** Each leaves the number in its first group, and a prefix that scales it in the second. */
const UNIT_PATTERNS: Record<Unit, RegExp> = {
  Hz: /^(.*?) ?(?:([kmg]) ?)?(?:hz|sps|sa?\/s)?$/,
  dB: /^(.*?) ?(?:db)?$/,
  ppm: /^(.*?) ?(?:ppm)?$/,
  SF: /^(?:sf ?=? ?)?(.*)$/,
  K: /^(?:k ?=? ?)?(.*)$/,
  share: /^(.*?) ?(%)?$/,
};

/** Nobody means millihertz, so `m` is mega in either case. */
const SCALES: Record<string, number> = { k: 1e3, m: 1e6, g: 1e9, '%': 0.01 };

const NUMBER = /^(?:[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?|0x[\da-f]+|0b[01]+|0o[0-7]+)$/;

/** Longer text is no number, and would only slow the patterns down. */
const MAX_NUMBER_LENGTH = 400;

/** A range ends on TO even if rounding leaves it short by this part of a step. */
const STEP_SLACK = 1e-9;

/** Text as a keyboard would have typed it: any dash or minus a hyphen, any blank one space. */
export function plainText(text: string): string {
  return text
    .normalize('NFKC')
    .replace(/[\p{Pd}\u2212]/gu, '-')
    .replace(/\p{Cf}/gu, '')
    .replace(/\s+/g, ' ')
    .trim()
    .toLowerCase();
}

/**
 * The finite number that `text` spells, if any: `-8`, `1e6` or `0x34`, and with its unit `-8dB`,
 * `125k`, `2.4 Msps`, `SF7` or `10%`.
 */
export function readNumber(text: string, unit?: Unit): number | undefined {
  const plain = plainText(text);
  if (plain.length > MAX_NUMBER_LENGTH) return undefined;
  const [, digits = plain, prefix] = (unit && UNIT_PATTERNS[unit].exec(plain)) ?? [];
  if (!NUMBER.test(digits)) return undefined;
  // Rounding keeps 1.024M from becoming 1024000.0000000001.
  const value = prefix ? Number((Number(digits) * SCALES[prefix]).toPrecision(15)) : Number(digits);
  return Number.isFinite(value) ? value : undefined;
}

export interface ListOptions {
  /** What the list is of, for an error. */
  readonly name: string;
  readonly unit?: Unit;
  /** The most values that the list may hold. */
  readonly maxCount: number;
  /** Says why a longer list is refused. */
  readonly limit?: string;
}

/**
 * The values of a list such as `-12:0.5:-6,30`. An item is a number, `FROM:STEP:TO`, or a range in
 * steps of 1: `7:9`, `7-9` or `7..9`. An item that is none of these comes back as its text, for
 * the caller to refuse with what is legal.
 *
 * @throws RangeError if a range leads nowhere, or the list is too long.
 */
export function readNumbers(text: string | readonly string[], options: ListOptions): ListItem[] {
  // In a list that comes in items, a comma may be a decimal one.
  const items = typeof text === 'string' ? text.split(/[,;]/) : text;
  const values: ListItem[] = [];
  for (const item of items) {
    for (const value of readItem(item, options)) values.push(value);
    if (values.length > options.maxCount) throw tooMany(options);
  }
  return values;
}

type ListItem = number | string;

function tooMany({ name, maxCount, limit = `the limit is ${maxCount}` }: ListOptions): RangeError {
  return new RangeError(`${name} has too many values: ${limit}`);
}

function readItem(item: string, options: ListOptions): ListItem[] {
  const { name, unit, maxCount } = options;
  const single = readNumber(item, unit);
  if (single !== undefined) return [single];
  const plain = plainText(item);
  const isStepped = plain.includes(':');
  // A hyphen parts two numbers only after the end of one, and never inside an exponent.
  const ends = plain.split(isStepped ? ':' : /\.\.+| to |(?<=[\da-df-z.] ?)-/);
  const parts = ends.map((end) => readNumber(end, unit) ?? Number.NaN);
  if (!isStepped && (parts.length !== 2 || parts.some(Number.isNaN))) return [plain];
  const [from, step, to] = parts.length === 2 ? [parts[0], 1, parts[1]] : parts;
  const count = Math.floor((to - from) / step + STEP_SLACK) + 1;
  if (parts.length > 3 || step === 0 || !(count >= 1)) {
    throw new RangeError(
      `${name} must be FROM:STEP:TO with a step that leads from FROM to TO, got ${quote(item)}`,
    );
  }
  if (count > maxCount) throw tooMany(options);
  return Array.from({ length: count }, (_, i) => Number((from + i * step).toFixed(9)));
}
