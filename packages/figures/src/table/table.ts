import { quote } from '@selora/dsp/spelling';
import { max, range } from 'd3-array';
import {
  type DecimalMark,
  decimalMarkOf,
  isAmbiguous,
  isMeantAsNumber,
  isMissing,
  isNumber,
  readCell,
} from './cells.js';
import { findFirstRow, readHeadings } from './layout.js';
import { type Row, splitRows } from './rows.js';

export interface Column {
  /** Its heading, with any unit; empty if it has none. */
  readonly name: string;
  /** From 1. */
  readonly place: number;
  readonly cells: readonly string[];
  /** Whether most of what it holds are numbers. */
  readonly isNumeric: boolean;
}

/** The cells of a CSV file, under their headings. */
export interface Table {
  readonly columns: readonly Column[];
  /** The line of the file that each row is on. */
  readonly lines: readonly number[];
  /** The decimal marks that its numbers show. */
  readonly marks: readonly DecimalMark[];
  readonly separator: string;
}

export interface TableOptions {
  /** Each line is a column, as when MATLAB saves row vectors. */
  readonly transpose?: boolean;
}

const MAX_CHARACTERS = 16e6;
const MAX_COLUMNS = 1000;
/** What a spreadsheet calls a last row that sums up the others. */
const TOTAL = /^((grand )?totals?|sum|average|mean):?$/i;

/**
 * Reads a table as spreadsheets, MATLAB, NumPy and Selora save it: with commas, semicolons, tabs or
 * blanks, decimal points or commas, and with or without headings, units and titles above it.
 */
export function readTable(text: string, { transpose = false }: TableOptions = {}): Table {
  if (text.length > MAX_CHARACTERS) {
    throw new RangeError(`the table is longer than the limit of ${MAX_CHARACTERS / 1e6} MB`);
  }
  if (text.trim() === '') throw new RangeError('the file is empty');
  if (text.includes('\0')) throw new RangeError('this is not text: save the table as CSV');
  const { rows: asWritten, separator } = splitRows(text);
  const rows = transpose ? turn(asWritten) : asWritten;
  const start = findFirstRow(rows);
  const body = rows.slice(start).filter((row) => !row.isComment);
  const width = max(body, (row) => row.cells.length) ?? 0;
  if (width > MAX_COLUMNS) {
    throw new RangeError(`the table has ${width} columns, and the limit is ${MAX_COLUMNS}`);
  }
  const headings = readHeadings(rows.slice(0, start), body[0], separator);
  // Files that were joined end to end repeat their heading.
  const above = new Set(rows.slice(0, start).map((row) => row.cells.join()));
  const data = body.filter((row) => !above.has(row.cells.join()));

  const totals = data.filter((row) => row.cells.some((cell) => TOTAL.test(cell)));
  if (data.length > 1 && totals.length === 1 && totals[0] === data.at(-1)) data.pop();

  const usualWidth = headings.length || data[0].cells.length;
  const long = data.find((row) => row.cells.slice(usualWidth).some(isNumber));
  if (long !== undefined && separator === ',' && headings.length > 0) {
    throw new RangeError(
      `line ${long.line} has ${long.cells.length} cells under ${usualWidth} headings: name each column, and put a number with a decimal comma in quotes`,
    );
  }
  const short = separator === ' ' ? data.find((row) => row.cells.length < width) : undefined;
  if (short !== undefined) {
    throw new RangeError(`line ${short.line} lacks a cell: write NaN for a missing value`);
  }
  const columns = range(Math.max(width, headings.length)).map((index): Column => {
    const cells = data.map((row) => row.cells[index] ?? '');
    const given = cells.filter((cell) => !isMissing(cell));
    const isNumeric = 2 * given.filter(isMeantAsNumber).length >= given.length;
    return { name: headings[index] ?? '', place: index + 1, cells, isNumeric };
  });
  const marks = marksOf(columns.flatMap((column) => (column.isNumeric ? column.cells : [])));
  return { columns, lines: data.map((row) => row.line), marks, separator };
}

/** The numbers of a column, and NaN where one is missing. Throws on a cell that is neither. */
export function numbersOf(table: Table, column: Column): number[] {
  const own = marksOf(column.cells);
  const shown = own.length > 0 ? own : table.marks;
  return column.cells.map((cell, row) => {
    if (isMissing(cell)) return Number.NaN;
    const where = `line ${table.lines[row]}, ${describeColumn(column)}`;
    // With nothing else to go by, a point is decimal, unless semicolons hint at a comma country.
    const isPlain = shown.length === 0 && cell.includes('.') && table.separator !== ';';
    if (isAmbiguous(cell) && shown.length !== 1 && !isPlain) {
      throw new RangeError(
        `${where}: ${quote(cell)} may be a decimal or thousands: write it with one more digit, or with no mark`,
      );
    }
    const value = readCell(cell, decimalMarkOf(cell) ?? shown[0] ?? '.');
    if (value === undefined) throw new RangeError(`${where}: ${quote(cell)} is not a number`);
    const isPercent = /%|\bpercent\b/i.test(column.name) && !/[%％]$/.test(cell);
    return isPercent && !/\d ?%/.test(column.name) ? Number((value / 100).toPrecision(15)) : value;
  });
}

export function describeColumn({ name, place }: Column): string {
  return `column ${name === '' ? place : quote(name)}`;
}

function marksOf(cells: readonly string[]): DecimalMark[] {
  return [...new Set(cells.map(decimalMarkOf))].filter((mark) => mark !== undefined);
}

function turn(rows: readonly Row[]): Row[] {
  const lines = rows.filter((row) => !row.isComment && row.cells.some(isNumber));
  return range(max(lines, (row) => row.cells.length) ?? 0).map((index) => ({
    line: lines[0].line,
    cells: lines.map((row) => row.cells[index] ?? ''),
    isComment: false,
  }));
}
