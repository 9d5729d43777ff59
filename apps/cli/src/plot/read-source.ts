import { isUtf8 } from 'node:buffer';
import { parseJson } from '@selora/commands/files';
import { MAX_RESULT_MB } from '@selora/commands/simulate';
import type { FigureSource } from '@selora/figures';
import { decodeText } from '@selora/iq';
import { parseResult } from '@selora/sim';
import { readAtMost } from '../shared/read-file.js';
import { printNote } from '../shared/terminal.js';

/** In Windows-1252 these are rare: runs of accents, the lead bytes of Shift JIS, and UTF-8's pairs. */
const NOT_WESTERN = /[\x80-\xff]{3}|[\x81-\x83\x8d\x8f\x90\x9d]|[\xc2\xc3][\x80-\xbf]/;

/** A result file, or a table in whatever encoding a spreadsheet saved it. */
export function readSource(path: string, name: string, encoding?: string): FigureSource {
  const bytes = readAtMost(path, MAX_RESULT_MB);
  const text = decodeText(bytes);
  if (/\.json$/i.test(path) || /^\s*\{/.test(text)) {
    const result = parseResult(parseJson(bytes));
    if (!result.complete) printNote(`${path} is unfinished; drawing the points it has so far.`);
    return { name, result };
  }
  if (isUtf8(bytes) || !text.includes('\ufffd') || text.includes('\0')) return { name, csv: text };
  // Excel's plain "CSV" is in the system's code page. Only words, never numbers, depend on which.
  if (encoding === undefined) {
    if (NOT_WESTERN.test(Buffer.from(bytes).toString('latin1'))) {
      throw new RangeError(
        'it is not all Unicode: give --encoding, such as windows-1251 or gbk, or save it as UTF-8',
      );
    }
    printNote(
      `${path} is not Unicode, and is read as Windows-1252. If a name looks wrong, give --encoding.`,
    );
  }
  return { name, csv: new TextDecoder(encoding ?? 'windows-1252').decode(bytes) };
}
