import { quote, readNumber } from '@selora/dsp/spelling';
import type { Tap } from './profiles.js';
import { MAX_DELAY_NS, requireTaps } from './taps.js';

/** Far more than the most taps need, however they are laid out. */
const MAX_TAPS_TEXT = 2 ** 20;

/** One quantity for every tap, under the heading that the file gives it. */
interface Column {
  readonly heading: string;
  readonly cells: readonly unknown[];
}

const PLAIN_HEADINGS = ['delay', 'power', 'phase'];

/** Such as `#N/A`, which must not pass for a comment. */
const SPREADSHEET_ERROR = /^#(N\/A|[A-Z/0]+[!?])/;

const NANOSECONDS: readonly (readonly [RegExp, number])[] = [
  [/\b(ns|nsec|nanoseconds?)\b/, 1],
  [/\b(us|usec|microseconds?)\b/, 1e3],
  [/\b(ms|msec|milliseconds?)\b/, 1e6],
  [/\b(s|sec|seconds?)\b/, 1e9],
];

/**
 * The taps in a file's text. It is a table of delay, power and, for a fixed tap, phase: parted by
 * commas, semicolons, tabs or spaces, with or without headings, by rows or by labelled lines. Or it
 * is JSON: a list of taps or of rows, or an object of columns. Headings may name units, as in
 * `Delay (µs)`; with none, they are nanoseconds, decibels and degrees.
 *
 * @throws RangeError that names the tap or the heading at fault.
 */
export function readTaps(text: string): Tap[] {
  if (text.length > MAX_TAPS_TEXT) {
    throw new RangeError(`a list of taps has at most ${MAX_TAPS_TEXT} characters`);
  }
  const body = text.replace(/^\uFEFF/, '').trim();
  const columns = /^[[{]/.test(body) ? columnsOfJson(parseJson(body)) : columnsOfTable(body);
  const found = new Map<keyof Tap, (number | undefined)[]>();
  for (const column of columns) {
    const [key, values] = readColumn(column) ?? [];
    if (!key || !values) continue;
    if (found.has(key)) throw new RangeError(`${quote(column.heading)} gives ${key} a second time`);
    found.set(key, values);
  }
  const count = Math.max(0, ...[...found.values()].map((values) => values.length));
  if (!found.has('delayNs') || !found.has('powerDb')) {
    throw new RangeError('each tap needs a delay and a power, as in a line "1600, -3"');
  }
  const taps = Array.from({ length: count }, (_, i) => {
    const entries = [...found].map(([key, values]) => [key, values[i]]);
    return Object.fromEntries(entries.filter(([, value]) => value !== undefined));
  });
  requireTaps(taps);
  return taps.map(({ delayNs, powerDb, ...phase }) => ({ delayNs, powerDb, ...phase }));
}

function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    throw new RangeError(`the taps are not valid JSON: ${(error as Error).message}`);
  }
}

function columnsOfJson(json: unknown): Column[] {
  if (!Array.isArray(json)) {
    const lists = Object.entries(json as object).filter(([, value]) => Array.isArray(value));
    if (lists.length === 1 && Array.isArray(lists[0][1])) return columnsOfJson(lists[0][1]);
    return lists.map(([heading, cells]) => ({ heading, cells }));
  }
  if (json.every(Array.isArray)) return columnsOfRows(json);
  const headings = new Set(json.flatMap((tap) => Object.keys(Object(tap))));
  return [...headings].map((heading) => ({ heading, cells: json.map((tap) => tap?.[heading]) }));
}

function columnsOfTable(text: string): Column[] {
  const lines = text.split(/\r\n?|\n/).map((line) => line.replace(/^ +| +$/g, ''));
  const isComment = (line: string): boolean =>
    /^(#|%|\/\/|```|"?sep=)/.test(line) && !SPREADSHEET_ERROR.test(line);
  const kept = lines.filter((line) => /[^\s,;"]/.test(line) && !isComment(line));
  const data = kept.map((line) => line.replace(/\s(#|\/\/).*/, ''));
  const separator = [/;/, /\t/, /,/].find((each) => data.some((line) => each.test(line)));
  const rows = fromHeadings(data.map((line) => splitLine(line, separator)));
  // NumPy and Octave write the headings as the last comment before the numbers.
  const above = lines[lines.indexOf(kept[0]) - 1] ?? '';
  const headings = splitLine(above.replace(/^[#%/ ]+/, ''), separator);
  const isHeadings = headings.length > 1 && headings.every((each) => roleOf(words(each)));
  return columnsOfRows(isHeadings && !isText(rows[0]?.[0]) ? [headings, ...rows] : rows);
}

/** Leaves out any title above the headings, and joins a row of units to them. */
function fromHeadings(rows: string[][]): string[][] {
  const hasNumber = (row: string[]): boolean => row.some((cell) => numberIn(cell) !== undefined);
  const hasRole = (row: string[], role: keyof Tap): boolean =>
    row.some((cell) => roleOf(words(cell)) === role);
  const at = rows.findIndex((row) => hasRole(row, 'delayNs') && hasRole(row, 'powerDb'));
  // A row of numbers above the headings is no title.
  if (at < 0 || rows.slice(0, at).some((row) => !row.some(isText))) return rows;
  const [headings, units = [], ...body] = rows.slice(at);
  if (hasNumber(units)) return rows.slice(at);
  return [headings.map((heading, i) => `${heading} ${units[i] ?? ''}`.trim()), ...body];
}

function splitLine(line: string, separator: RegExp | undefined): string[] {
  // With spaces alone, a unit in brackets stays with its heading.
  const source = separator?.source ?? '\\s+(?![\\s([])';
  const cells = [''];
  // The odd parts lie between quotation marks.
  for (const [i, part] of line.split('"').entries()) {
    const [first, ...rest] = i % 2 === 1 ? [part] : part.split(new RegExp(source));
    cells[cells.length - 1] += first;
    for (const cell of rest) cells.push(cell);
  }
  while (cells.at(-1)?.trim() === '') cells.pop();
  return cells.map((cell) => cell.trim());
}

function columnsOfRows(rows: readonly (readonly unknown[])[]): Column[] {
  if (rows.length > 0 && rows.every((row) => isText(row[0]) && !row.slice(1).some(isText))) {
    return rows.map(([heading, ...cells]) => ({ heading: String(heading), cells }));
  }
  const hasHeadings =
    rows[0]?.some(isText) && !rows[0].some((cell) => numberIn(cell) !== undefined);
  const headings = hasHeadings ? rows[0].map(String) : PLAIN_HEADINGS;
  const body = rows.slice(hasHeadings ? 1 : 0);
  const long = body.findIndex((row) => row.length > headings.length);
  if (long >= 0) {
    throw new RangeError(
      `tap ${long + 1} has ${body[long].length} values, for the columns ${quote(headings.join(', '))}`,
    );
  }
  return headings.map((heading, i) => ({ heading, cells: body.map((row) => row[i]) }));
}

function numberIn(cell: unknown): number | undefined {
  if (typeof cell === 'number') return cell;
  return typeof cell === 'string' ? readNumber(cell.replace(',', '.')) : undefined;
}

function isText(cell: unknown): boolean {
  return typeof cell === 'string' && cell.trim() !== '' && numberIn(cell) === undefined;
}

/** A heading as lower-case words: `pathDelays_µs` is `path delays us`. */
function words(heading: string): string {
  const spaced = heading.replace(/dB/g, ' db').replace(/([a-z])([A-Z])/g, '$1 $2');
  return spaced
    .normalize('NFKC')
    .toLowerCase()
    .replace(/μ/g, ' u')
    .replace(/[^a-z]+/g, ' ')
    .trim();
}

function roleOf(heading: string): keyof Tap | undefined {
  if (/\b(delays?|tau|time)\b/.test(heading)) return 'delayNs';
  if (/\b(phases?|angles?|deg|degrees)\b/.test(heading)) return 'phaseDeg';
  if (/\b(powers?|gains?|levels?|amplitudes?|magnitudes?|db)\b/.test(heading)) return 'powerDb';
  return NANOSECONDS.some(([unit]) => unit.test(heading)) ? 'delayNs' : undefined;
}

/** A column in our units, or undefined for one that is no part of a tap, such as its number. */
function readColumn({ heading, cells }: Column): [keyof Tap, (number | undefined)[]] | undefined {
  const name = words(heading);
  const role = roleOf(name);
  if (!role) return undefined;
  const values = cells.map((cell, i) => {
    const value = numberIn(cell);
    if (value !== undefined || cell === undefined || cell === null || cell === '') return value;
    throw new RangeError(`${quote(heading)} of tap ${i + 1} must be a number, got ${quote(cell)}`);
  });
  const convert = converterFor(role, name, values);
  return [role, values.map((value) => (value === undefined ? value : convert(value)))];
}

function converterFor(
  role: keyof Tap,
  name: string,
  values: readonly (number | undefined)[],
): (value: number) => number {
  if (role === 'phaseDeg') return (x) => (/\brad(ians?)?\b/.test(name) ? (x * 180) / Math.PI : x);
  if (role === 'powerDb') {
    if (/\bdb\b/.test(name)) return (x) => x;
    if (/\b(amplitudes?|magnitudes?)\b/.test(name)) return (x) => 20 * Math.log10(x);
    return (x) => (/\blin(ear)?\b/.test(name) ? 10 * Math.log10(x) : x);
  }
  if (/\b(samples?|chips?|normali[sz]ed)\b/.test(name)) {
    throw new RangeError(`delays must be in ns, µs, ms or s, got ${quote(name)}`);
  }
  // No echo is a few picoseconds late: such delays are in seconds, as MATLAB has them.
  const isSeconds = values.every((value = 0) => value * 1e9 <= MAX_DELAY_NS);
  const scale = NANOSECONDS.find(([unit]) => unit.test(name))?.[1] ?? (isSeconds ? 1e9 : 1);
  return (x) => Number((x * scale).toPrecision(15));
}
