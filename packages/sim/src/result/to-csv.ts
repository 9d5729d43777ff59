/**
 * A spreadsheet runs a cell that begins like a formula, and converts one that looks like a number,
 * a date or a truth value, even in quotes. A leading apostrophe keeps it text.
 */
const NOT_KEPT_AS_TEXT = /^\s*[=+\-@＝＋－＠]|^[\t\r\n]|^\s*([\d.][\d\s.,:/%e+-]*|true|false)$/i;

export type Cell = string | number | undefined;

function formatCell(value: Cell): string {
  if (typeof value !== 'string') return String(value ?? '');
  const text = NOT_KEPT_AS_TEXT.test(value) ? `'${value}` : value;
  return /^[\w./-]*$/.test(text) ? text : `"${text.replaceAll('"', '""')}"`;
}

/** A table as CSV (RFC 4180), with the byte-order mark by which spreadsheets know UTF-8. */
export function toCsv(heading: readonly string[], rows: readonly (readonly Cell[])[]): string {
  const lines = [heading, ...rows].map((row) => `${row.map(formatCell).join(',')}\r\n`);
  return `\ufeff${lines.join('')}`;
}
