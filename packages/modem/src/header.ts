import { parity } from './bytes.js';
import {
  CODING_RATES,
  type CodingRate,
  codewordBits,
  FIRST_COMMON_SF,
  FIRST_SX128X_LDRO_SF,
  HEADER_NIBBLES,
  HEADER_SYMBOLS,
} from './coding.js';

/** What an explicit header tells the receiver. */
export interface Header {
  /** Of the payload, in bytes. It may be 0. */
  readonly length: number;
  readonly codingRate: CodingRate;
  readonly crc: boolean;
}

/** Each checksum bit, the highest first, is the parity of these bits of the 12-bit header. */
const CHECKSUM_MASKS = [0xf00, 0x8e1, 0x49a, 0x257, 0x12f];

/** By the header's 3-bit code, from 5 up: the rates that long interleaving offers. */
const LONG_INTERLEAVED_RATES: readonly CodingRate[] = ['4/5', '4/6', '4/8'];

function nibblesOfWord(word: number): number[] {
  const checksum = CHECKSUM_MASKS.reduce((bits, mask) => (bits << 1) | parity(word & mask), 0);
  return [word >> 8, (word >> 4) & 15, word & 15, checksum >> 4, checksum & 15];
}

export function headerNibbles({ length, codingRate, crc }: Header): number[] {
  const rateCode = CODING_RATES.indexOf(codingRate) + 1;
  return nibblesOfWord((length << 4) | (rateCode << 1) | (crc ? 1 : 0));
}

/** The header in the first five nibbles, unless a field or the checksum is wrong. */
export function parseHeader(
  nibbles: readonly number[],
): { readonly header: Header; readonly longInterleaving: boolean } | undefined {
  const word = (nibbles[0] << 8) | (nibbles[1] << 4) | nibbles[2];
  const rateCode = (word >> 1) & 7;
  if (rateCode === 0 || nibblesOfWord(word).some((nibble, i) => nibble !== nibbles[i])) {
    return undefined;
  }
  const codingRate = [...CODING_RATES, ...LONG_INTERLEAVED_RATES][rateCode - 1];
  return {
    header: { length: word >> 4, codingRate, crc: (word & 1) === 1 },
    longInterleaving: rateCode > CODING_RATES.length,
  };
}

/** How many data symbols a long-interleaved frame has, by the airtime rule of the SX128x's driver. */
export function longInterleavedSymbols({ length, codingRate, crc }: Header, sf: number): number {
  const bits = 8 * length + (crc ? 16 : 0);
  const firstRows = sf < FIRST_COMMON_SF ? sf : sf - 2;
  const room = 8 * Math.floor((firstRows - HEADER_NIBBLES) / 2);
  const besideHeader = bits > room ? Math.min(room, 8 * length) : room;
  const codedBits = (Math.max(0, bits - besideHeader) * codewordBits(codingRate)) / 4;
  return HEADER_SYMBOLS + Math.ceil(codedBits / (sf < FIRST_SX128X_LDRO_SF ? sf : sf - 2));
}
