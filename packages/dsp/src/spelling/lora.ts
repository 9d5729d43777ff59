import { plainText, readNumber } from './numbers.js';

/**
 * The coding rate that `text` spells, if any: `4/5`, `CR4/5`, `4_5` or `4:5`; the denominator
 * alone, 5 to 8, as RadioLib has it; or the header's code, 1 to 4, as GNU Radio has it.
 */
export function readCodingRate(text: string): '4/5' | '4/6' | '4/7' | '4/8' | undefined {
  const [, denominator, code] =
    /^(?:cr[ _=]?)?(?:(?:4 ?[/\u2044:_-]? ?)?([5-8])|([1-4]))$/.exec(plainText(text)) ?? [];
  const index = denominator === undefined ? Number(code) - 1 : Number(denominator) - 5;
  return (['4/5', '4/6', '4/7', '4/8'] as const)[index];
}

/**
 * The sync word that `text` spells, if any: `0x34`, `52`, `2B`, or `0x3444`, since the registers
 * of an SX126x hold 0xXY as X4 Y4.
 */
export function readSyncWord(text: string): number | undefined {
  const plain = plainText(text);
  const [, high, low] = /^(?:0x)?([\da-f])4([\da-f])4$/.exec(plain) ?? [];
  const plainValue = readNumber(plain);
  if (plainValue !== undefined && plainValue <= 0xff) {
    return Number.isInteger(plainValue) && plainValue >= 0 ? plainValue : undefined;
  }
  const digits = high === undefined ? plain : high + low;
  return /^[\da-f]{2}$/.test(digits) ? Number.parseInt(digits, 16) : undefined;
}
