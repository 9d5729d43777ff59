import { type Column, safeText } from '@selora/commands';
import { printFields, printLine, terminalWidth } from './terminal.js';

/** A column's texts, and the same padded to one width. */
interface Cells {
  readonly heading: string;
  readonly texts: readonly string[];
  readonly pad: (text: string) => string;
  readonly width: number;
}

const GAP = '  ';

/**
 * Prints the rows under their headings, in aligned columns, to standard output. On a terminal that
 * is too narrow, the leading columns become headings over runs of rows, and what still does not
 * fit goes under its row.
 */
export function printTable<Row>(columns: readonly Column<Row>[], rows: readonly Row[]): void {
  const all = columns.map(({ heading, cell, left }): Cells => {
    const texts = rows.map((row) => safeText(String(cell(row))));
    const width = texts.reduce((most, text) => Math.max(most, text.length), heading.length);
    const pad = (text: string): string => (left ? text.padEnd(width) : text.padStart(width));
    return { heading, texts, width, pad };
  });
  const start = countLeading(all);
  let end = all.length;
  while (end > start + 1 && widthOf(all.slice(start, end)) > terminalWidth()) end--;
  const [leading, inline, below] = [all.slice(0, start), all.slice(start, end), all.slice(end)];
  const printRow = (text: (column: Cells) => string): void =>
    printLine(
      inline
        .map((column) => column.pad(text(column)))
        .join(GAP)
        .trimEnd(),
    );
  printRow(({ heading }) => heading);
  for (const row of rows.keys()) {
    if (startsRun(leading, row) && start > 0) printFields(labelled(leading, row, ' '));
    printRow(({ texts }) => texts[row]);
    const rest = labelled(below, row, ': ');
    if (rest.length > 0) printFields(rest, '    ');
  }
}

function widthOf(columns: readonly Cells[]): number {
  return columns.reduce((sum, { width }) => sum + width + GAP.length, -GAP.length);
}

function startsRun(columns: readonly Cells[], row: number): boolean {
  return row === 0 || columns.some(({ texts }) => texts[row] !== texts[row - 1]);
}

function labelled(columns: readonly Cells[], row: number, separator: string): string[] {
  return columns
    .filter(({ texts }) => texts[row] !== '')
    .map(({ heading, texts }) => `${heading.trim()}${separator}${texts[row].trim()}`);
}

/** How many leading columns to make headings of: none, unless that makes the others fit. */
function countLeading(columns: readonly Cells[]): number {
  const rows = [...(columns[0]?.texts.keys() ?? [])];
  for (let count = 0; count < columns.length; count++) {
    const runs = rows.filter((row) => startsRun(columns.slice(0, count), row)).length;
    if (runs > 1 && runs === rows.length) break;
    if (widthOf(columns.slice(count)) <= terminalWidth()) return count;
  }
  return 0;
}
