// Where a table's titles and headings end, and what they call each column.
import { range } from 'd3-array';
import { isMeantAsNumber, isMissing, isNumber } from './cells.js';
import type { Row } from './rows.js';

const UNIT = /^(|-|[([].*[)\]]|db[mi]?|%|[kmg]?hz|[mµun]?s|ppm|bits?|bytes?|units?)$/i;

/** Where the data start, below any titles and headings. */
export function findFirstRow(rows: readonly Row[]): number {
  const countIn = (row: Row | undefined): number =>
    row === undefined || row.isComment ? 0 : row.cells.filter(isMeantAsNumber).length;
  // "Frames, 1000" above the table has one number. A table of names may have no more.
  const full = rows.findIndex((row) => countIn(row) > 1);
  const found = full >= 0 ? full : rows.findLastIndex((row) => countIn(row) > 0);
  if (found < 0) throw new RangeError('the table has no numbers');
  let start = found;
  while (countIn(rows[start - 1]) > 0) start--;
  // A heading may hold numbers, as in "SNR, 7, 8, 9". It has a word above a column of them.
  const isHeading = ({ cells }: Row, next: Row | undefined): boolean =>
    cells.some(
      (cell, i) =>
        !isMissing(cell) &&
        !/(^|\s)\W*\d/.test(cell) &&
        isNumber(next?.cells[i] ?? '') &&
        !isNumber(cell),
    );
  const hasOwnHeading = rows[start - 1]?.cells.length >= rows[found].cells.length;
  if (hasOwnHeading && !rows[start - 1].isComment) return start;
  const heading = range(start, found + 1).findLast((at) => isHeading(rows[at], rows[at + 1]));
  return heading === undefined ? start : heading + 1;
}

/** Each column's name, from the rows above the data: its group, its own name and its unit. */
export function readHeadings(above: readonly Row[], first: Row, separator: string): string[] {
  const fits = ({ cells, isComment }: Row): boolean =>
    // Octave's "# columns: 2" is no heading.
    !cells[0].endsWith(':') &&
    (isComment || separator === ' ' ? cells.length === first.cells.length : cells.length > 1);
  const rows = above.slice(0, above.findLastIndex((row) => !row.isComment || fits(row)) + 1);
  const hasUnits = rows.length > 1 && rows.at(-1)?.cells.every((cell) => UNIT.test(cell));
  const units = hasUnits ? (rows.pop() as Row).cells : [];
  const own = rows.pop();
  if (own === undefined || !fits(own)) return [];
  const isRepeated = (name: string): boolean =>
    name !== '' && own.cells.indexOf(name) !== own.cells.lastIndexOf(name);
  const groups = rows.at(-1)?.cells ?? [];
  return range(Math.max(own.cells.length, units.length)).map((index) => {
    const name = own.cells[index] ?? '';
    // A merged cell is saved in the first of its columns.
    const group = isRepeated(name) ? groups.slice(0, index + 1).findLast(Boolean) : undefined;
    const unit = (units[index] ?? '').replace(/^[([]|[)\]]$/g, '').replace(/^-$/, '');
    return [group, name, unit && `(${unit})`].filter(Boolean).join(' ').replace(/\s+/g, ' ');
  });
}
