// From text to rows of cells, whatever separates them.
import { parse } from 'csv-parse/browser/esm/sync';
import { greatest } from 'd3-array';
import { isMissing, isNumber } from './cells.js';

export interface Row {
  /** In the file, from 1. */
  readonly line: number;
  /** Trimmed, and without the empty ones at the end. */
  readonly cells: readonly string[];
  /** It begins with # or %. NumPy and MATLAB's users write a heading so. */
  readonly isComment: boolean;
}

/** Best first. A space stands for any run of blanks, as MATLAB's `save -ascii` writes. */
const SEPARATORS = ['\t', ';', ',', ' '];
/** Enough of a file to tell its separator. */
const SAMPLE_CHARACTERS = 20_000;
/** An order of the separator stands within these. */
const OPENING_CHARACTERS = 100;
/** A spreadsheet's error, such as #N/A, is no comment. */
const COMMENT = /^\s*(?:#(?![\p{L}/0]+[!?]|N\/A)|%(?!\s*(?:[,;\t]|$)))+\s*/u;

/** Marks of direction and the like, but for the joiner within an emoji. */
const INVISIBLE = /(?!\u200d)\p{Cf}/gu;

export function splitRows(text: string): { rows: Row[]; separator: string } {
  const lines = text.replace(/^\ufeff/, '').replace(/\r\n?/g, '\n');
  // Excel takes a first line of "sep=;" as an order, and a table copied from a README has fences.
  const [, ordered] = /^"?sep=(.)"?[^\S\n]*$/im.exec(lines.slice(0, OPENING_CHARACTERS)) ?? [];
  const body = lines.replace(/^(?:"?sep=."?[^\S\n]*|```.*)$/gim, '');
  const sample = body.slice(0, SAMPLE_CHARACTERS);
  const separator = ordered ?? greatest(SEPARATORS, (each) => shareOfNumbers(sample, each)) ?? ',';
  return { rows: split(body, separator), separator };
}

/** The right separator leaves the most numbers whole. Under it, 0,5;1,5 has two and no others. */
function shareOfNumbers(sample: string, separator: string): number {
  const lines = sample.split('\n').filter((line) => !COMMENT.test(line));
  const rows = lines.map((line) => {
    try {
      return split(line, separator)[0]?.cells ?? [];
    } catch {
      return [];
    }
  });
  const withNumbers = rows.filter((cells) => cells.length > 1 && cells.some(isNumber));
  const cells = withNumbers.flat().filter((cell) => !isMissing(cell));
  const share = cells.filter(isNumber).length / (cells.length || 1);
  return share * withNumbers.length;
}

function split(text: string, separator: string): Row[] {
  const comments = new Set<number>();
  const lines = text.split('\n').map((line, index) => {
    if (!COMMENT.test(line)) return line;
    comments.add(index + 1);
    return line.replace(COMMENT, '').replaceAll('"', '');
  });
  const records =
    separator === ' '
      ? lines.map((line, index) => ({
          // A unit in brackets belongs to the word before it.
          record: line.trim().split(/\s+(?![\s([])/),
          info: { lines: index + 1 },
        }))
      : parseQuoted(lines.join('\n'), separator);
  return records.flatMap(({ record, info: { lines: line } }) => {
    const cells = record.map((cell) =>
      cell.replace(INVISIBLE, '').replace(/\s+/g, ' ').trim().normalize(),
    );
    while (cells.at(-1) === '') cells.pop();
    return cells.length > 0 ? { line, cells, isComment: comments.has(line) } : [];
  });
}

function parseQuoted(text: string, delimiter: string) {
  try {
    const records: unknown = parse(text, {
      delimiter,
      record_delimiter: '\n',
      info: true,
      ltrim: delimiter !== '\t',
      relax_column_count: true,
      relax_quotes: true,
    });
    return records as { record: string[]; info: { lines: number } }[];
  } catch (error) {
    throw new RangeError(`not valid CSV: ${(error as Error).message}`);
  }
}
