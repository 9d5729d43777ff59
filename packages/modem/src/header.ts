import { parity } from './bytes.js';
import { CODING_RATES, type CodingRate } from './coding.js';

/** What an explicit header tells the receiver. */
export interface Header {
  /** Of the payload, in bytes. */
  readonly length: number;
  readonly codingRate: CodingRate;
  readonly crc: boolean;
}

/** Each checksum bit, the highest first, is the parity of these bits of the 12-bit header. */
const CHECKSUM_MASKS = [0xf00, 0x8e1, 0x49a, 0x257, 0x12f];

export function headerNibbles({ length, codingRate, crc }: Header): number[] {
  const word = (length << 4) | ((CODING_RATES.indexOf(codingRate) + 1) << 1) | (crc ? 1 : 0);
  const checksum = CHECKSUM_MASKS.reduce((bits, mask) => (bits << 1) | parity(word & mask), 0);
  return [word >> 8, (word >> 4) & 15, word & 15, checksum >> 4, checksum & 15];
}

/** The header in the first five nibbles, unless a field or the checksum is wrong. */
export function parseHeader(nibbles: readonly number[]): Header | undefined {
  const length = (nibbles[0] << 4) | nibbles[1];
  const codingRate: CodingRate | undefined = CODING_RATES[(nibbles[2] >> 1) - 1];
  if (length === 0 || codingRate === undefined) return undefined;
  const header = { length, codingRate, crc: (nibbles[2] & 1) === 1 };
  return headerNibbles(header).every((nibble, i) => nibble === nibbles[i]) ? header : undefined;
}
