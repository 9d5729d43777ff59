// Which columns of somebody else's table are x, which are curves, and which tell curves apart.
import { findName, quote } from '@selora/dsp/spelling';
import { RATES } from '@selora/sim';
import { pairs } from 'd3-array';
import { isLevel, isRate, LEVEL_NAMES } from '../quantities.js';
import { isMissing, readCell } from './cells.js';
import { isCount, isLimitOf, isRemark, meaningOf, wordsOf } from './headings.js';
import { type Column, describeColumn, type Table } from './table.js';

/** A message names this many columns at most. */
const MOST_LISTED = 12;

export interface ColumnChoice {
  /** The x column and then each y column, by heading or by place from 1. */
  readonly columns?: readonly string[];
  /** The columns whose values tell one curve from another. */
  readonly groups?: readonly string[];
}

export interface Roles {
  readonly x: Column;
  readonly ys: readonly Column[];
  readonly groups: readonly Column[];
}

/** What the figure's axes show, where that is settled. */
export interface Wanted {
  readonly x?: string;
  readonly y?: string;
  /** Other names for x. */
  readonly xAliases?: readonly string[];
}

export function findColumn(table: Table, name: string): Column | undefined {
  const heading = findName(
    name.trim(),
    table.columns.map((column) => column.name),
  );
  const named = (matches: (column: Column) => boolean): Column | undefined =>
    table.columns.find((column) => column.name !== '' && matches(column));
  return (
    named((column) => column.name === heading) ??
    named((column) => wordsOf(column.name) === wordsOf(name)) ??
    named((column) => wordsOf(column.name.replace(/[([].*/, '')) === wordsOf(name))
  );
}

function requireColumn(table: Table, name: string): Column {
  const column = findColumn(table, name) ?? table.columns[Number(name) - 1];
  if (column !== undefined) return column;
  throw new RangeError(`there is no column ${quote(name)}: ${listColumns(table.columns)}`);
}

function listColumns(columns: readonly Column[]): string {
  const shown = columns
    .slice(0, MOST_LISTED)
    .map(({ name, place }) => (name === '' ? place : quote(name)));
  return `it has ${shown.join(', ')}${columns.length > shown.length ? ', ...' : ''}`;
}

export function assignRoles(table: Table, wanted: Wanted, choice: ColumnChoice): Roles {
  const [namedX, ...namedYs] = (choice.columns ?? []).map((name) => requireColumn(table, name));
  const namedGroups = choice.groups?.map((name) => requireColumn(table, name));
  const filled = table.columns.filter(
    (column) => !column.cells.every(isMissing) && !isRowNumber(table, column),
  );
  const free = filled.filter((column) => ![...namedYs, ...(namedGroups ?? [])].includes(column));
  const x = namedX ?? chooseX(table, free, wanted);
  const others = free.filter((column) => column !== x);
  const ys = namedYs.length > 0 ? namedYs : chooseYs(table, others, wanted);
  const isBeside = ({ name }: Column): boolean =>
    isRemark(name) ||
    isCount(name) ||
    meaningOf(name) !== undefined ||
    ys.some((y) => isLimitOf(name, 'low', y.name) || isLimitOf(name, 'high', y.name));
  const rest = others.filter((column) => !ys.includes(column) && !isBeside(column));
  return { x, ys, groups: namedGroups ?? chooseGroups(x, rest) };
}

/** pandas and R number the rows, in a first column with no heading. */
function isRowNumber(table: Table, { name, place, cells }: Column): boolean {
  const hasHeadings = table.columns.filter((column) => column.name !== '').length > 1;
  const counts = pairs(cells).every(([a, b]) => Number(b) === Number(a) + 1);
  return hasHeadings && name === '' && place === 1 && counts && /^[01]$/.test(cells[0]);
}

function chooseX(table: Table, free: readonly Column[], { x, xAliases = [], y }: Wanted): Column {
  const levels = free.filter(({ name }) => {
    const meaning = meaningOf(name);
    return meaning !== y && (isLevel(meaning) || meaning === 'esn0');
  });
  const named = x === undefined ? [] : [x, ...xAliases].map((name) => findColumn(table, name));
  const found =
    named.find((column) => column !== undefined) ??
    levels.find(({ name }) => x === undefined || meaningOf(name) === x);
  if (found !== undefined) return found;
  const [first] = free.filter((column) => column.isNumeric && !isRate(meaningOf(column.name)));
  // A column that says what it is must not be drawn as something else.
  if (first === undefined || levels.length > 0 || (first.name !== '' && x && !isLevel(x))) {
    const what = isLevel(x) ? LEVEL_NAMES[x] : (x ?? 'the x axis');
    throw new RangeError(
      `no column holds ${what}: ${listColumns(table.columns)}. Name its columns`,
    );
  }
  return first;
}

function chooseYs(table: Table, others: readonly Column[], { y }: Wanted): Column[] {
  const byName = y === undefined ? undefined : findColumn(table, y);
  const isLimit = ({ name }: Column): boolean =>
    others.some((of) => isLimitOf(name, 'low', of.name) || isLimitOf(name, 'high', of.name));
  const values = others.filter((column) => !isLimit(column));
  const holding = (meaning: string | undefined): Column[] =>
    values.filter(({ name }) => meaning !== undefined && meaningOf(name) === meaning);
  const meant = holding(y ?? RATES.find((rate) => holding(rate).length > 0));
  if (meant.length > 0) return meant;
  if (byName !== undefined && others.includes(byName)) return [byName];
  const plain = values.filter(
    ({ name, isNumeric }) =>
      isNumeric && !isCount(name) && !isSetting(name) && (!y || meaningOf(name) === undefined),
  );
  if (plain.length > 0 && !RATES.some((rate) => holding(rate).length > 0)) return plain;
  const what = y?.toUpperCase() ?? 'numbers for the y axis';
  throw new RangeError(`no column holds ${what}: ${listColumns(table.columns)}. Name its columns`);
}

function isSetting(name: string): boolean {
  return /^(sf|k|overlap|spreading factor)$/.test(wordsOf(name));
}

/** Names, SF and K tell curves apart. Other numbers do where x would otherwise repeat. */
function chooseGroups(x: Column, rest: readonly Column[]): Column[] {
  const countOf = (columns: readonly Column[]): number =>
    new Set(x.cells.map((_, row) => columns.map(({ cells }) => cells[row]).join('\0'))).size;
  const rows = x.cells.length;
  const varying = rest.filter((column) => countOf([column]) > 1);
  const groups = varying.filter(
    (column) => (!column.isNumeric || isSetting(column.name)) && countOf([column]) < rows,
  );
  // One that differs in every row is a name only if there is nothing else to go by.
  const spare = varying.filter((column) => !column.isNumeric || countOf([column]) < rows);
  for (const column of spare) {
    if (countOf([x, ...groups, column]) > countOf([x, ...groups])) groups.push(column);
  }
  return groups;
}

/**
 * Throws if a table with no headings may as well be read along its lines. A row vector of SNRs
 * rises, and lies over rates.
 */
export function requireUpright(table: Table): void {
  const { columns, lines } = table;
  if (columns.length <= lines.length || columns.some((column) => column.name !== '')) return;
  const numeric = columns.filter((column) => column.isNumeric);
  const top = numeric.map(({ cells }) => readCell(cells[0], table.marks[0] ?? '.') ?? Number.NaN);
  const isOrdered = [1, -1].some((way) => pairs(top).every(([a, b]) => way * (b - a) > 0));
  if (isOrdered && !top.slice(1).every((value) => value >= 0 && value <= 1)) {
    throw new RangeError(
      `line ${lines[0]} looks like the x axis, not ${describeColumn(numeric[0])}: transpose the table, or name its columns`,
    );
  }
}
