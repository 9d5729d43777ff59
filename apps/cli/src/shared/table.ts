import { printLine, safeText } from './terminal.js';

export interface Column<Row> {
  readonly heading: string;
  readonly cell: (row: Row) => string | number;
  /** Columns are aligned right unless this is set. */
  readonly left?: boolean;
}

/** Prints the rows under their headings, in aligned columns, to standard output. */
export function printTable<Row>(columns: readonly Column<Row>[], rows: readonly Row[]): void {
  const lines = [
    columns.map((column) => column.heading),
    ...rows.map((row) => columns.map((column) => safeText(String(column.cell(row))))),
  ];
  const widths = columns.map((_, i) => lines.reduce((w, line) => Math.max(w, line[i].length), 0));
  for (const line of lines) {
    const cells = line.map((cell, i) =>
      columns[i].left ? cell.padEnd(widths[i]) : cell.padStart(widths[i]),
    );
    printLine(cells.join('  ').trimEnd());
  }
}
