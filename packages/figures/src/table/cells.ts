// What the text of one cell means.
import { readNumber } from '@selora/dsp/spelling';

/** How programs write a value that they lack, and a spreadsheet's errors, such as #DIV/0!. */
const MISSING = /^(|\p{Pd}+|nan|n\/?a|null|none|<missing>|#[\p{L}/0]+[!?]?)$/iu;
const INFINITE = /^([+-]?)(inf|infinity|∞)$/;
/** 1,234 and 1.234 are a thousand in some countries, and a little over one in others. */
const AMBIGUOUS = /^[+-]?[1-9]\d{0,2}[.,]\d{3}$/;
const GROUPED = /^[+-]?[1-9]\d{0,2}([., '’])\d{3}(?:\1\d{3})*(?:(?!\1)[.,]\d*)?$/;

export type DecimalMark = '.' | ',';

export function isMissing(cell: string): boolean {
  return MISSING.test(cell);
}

/** The digits as a keyboard types them, and what a sign after them multiplies them by. */
function splitUnit(cell: string): [digits: string, scale: number] {
  const plain = cell
    .normalize('NFKC')
    .replace(/[\p{Pd}\u2212]/gu, '-')
    .toLowerCase();
  const digits = plain.replace(/ ?(%|db)$/, '');
  // Fortran writes its exponents with a D.
  return [digits.replace(/(?<=\d)d(?=[+-]\d)/, 'e'), plain.endsWith('%') ? 100 : 1];
}

/** The decimal mark that a number must have, if it can have only one. */
export function decimalMarkOf(cell: string): DecimalMark | undefined {
  const [digits] = splitUnit(cell);
  if (!/[.,]/.test(digits) || AMBIGUOUS.test(digits)) return undefined;
  const [point, comma] = [readCell(cell, '.'), readCell(cell, ',')];
  if ((point === undefined) === (comma === undefined)) return undefined;
  return point === undefined ? ',' : '.';
}

export function isAmbiguous(cell: string): boolean {
  return AMBIGUOUS.test(splitUnit(cell)[0]);
}

/** The number in a cell, if any: `1.2e-3`, `−8 dB`, `1.5%`, `10,000` or `Inf`. */
export function readCell(cell: string, mark: DecimalMark): number | undefined {
  const [digits, scale] = splitUnit(cell);
  const infinite = INFINITE.exec(digits);
  if (infinite) return infinite[1] === '-' ? -Infinity : Infinity;
  const [, grouper] = GROUPED.exec(digits) ?? [];
  const bare = grouper && grouper !== mark ? digits.replaceAll(grouper, '') : digits;
  if (bare.includes(mark === '.' ? ',' : '.')) return undefined;
  const value = readNumber(bare.replace(',', '.'));
  return value === undefined || scale === 1 ? value : Number((value / scale).toPrecision(15));
}

export function isNumber(cell: string): boolean {
  return (readCell(cell, '.') ?? readCell(cell, ',')) !== undefined;
}

/** A number, or what was meant for one, such as `(10)`, `10-` or `0.1+0i`. Not a coding rate. */
export function isMeantAsNumber(cell: string): boolean {
  const [digits] = splitUnit(cell);
  return isNumber(cell) || (/\d/.test(digits) && /^[\d\s.,()<>~≈*^×+\-eijx]+$/.test(digits));
}
