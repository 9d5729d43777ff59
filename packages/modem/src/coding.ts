import { MAX_SF, MIN_SF, requireInteger, requireOneOf } from '@selora/dsp';
import { isSx128xBandwidth } from './bandwidths.js';

export const CODING_RATES = ['4/5', '4/6', '4/7', '4/8'] as const;
export type CodingRate = (typeof CODING_RATES)[number];

export const MAX_PAYLOAD_BYTES = 255;

/** The length of the first block, which is sent with or without a header in it. */
export const HEADER_SYMBOLS = 8;

export const HEADER_NIBBLES = 5;

/** The settings that decide which symbols carry a payload. */
export interface Coding {
  readonly sf: number;
  readonly codingRate: CodingRate;
  /** Leaves the header out, so that the receiver must be told the length, rate and CRC. */
  readonly implicitHeader: boolean;
  /** Whether a 16-bit CRC follows the payload. */
  readonly crc: boolean;
  /** Low-data-rate optimisation: two bits fewer in each symbol. */
  readonly ldro: boolean;
}

/** One interleaver block: `rows` nibbles, each coded to `columns` bits, make `columns` symbols. */
export interface BlockShape {
  readonly sf: number;
  readonly rows: number;
  readonly columns: number;
}

/**
 * The customary rule: LDRO is on when a symbol lasts more than 16 ms. At the bandwidths of the
 * 2.4 GHz chips it is on for SF11 and SF12, however short the symbol.
 */
export function needsLdro(sf: number, bandwidthHz: number): boolean {
  return isSx128xBandwidth(bandwidthHz) ? sf >= 11 : 2 ** sf / bandwidthHz > 0.016;
}

/** How many data symbols, the first block included, carry a payload of `length` bytes. */
export function symbolCount(coding: Coding, length: number): number {
  return blockShapes(coding, length).reduce((sum, { columns }) => sum + columns, 0);
}

/** The first block is always at rate 4/8, with two bits fewer in each symbol. */
export function headerShape(sf: number): BlockShape {
  return { sf, rows: sf - 2, columns: HEADER_SYMBOLS };
}

export function blockShapes(coding: Coding, length: number): BlockShape[] {
  requireCoding(coding);
  requireInteger('payload length in bytes', length, 1, MAX_PAYLOAD_BYTES);
  const { sf, codingRate, implicitHeader, crc, ldro } = coding;
  const first = headerShape(sf);
  const later = { sf, rows: ldro ? sf - 2 : sf, columns: 5 + CODING_RATES.indexOf(codingRate) };
  const nibbles = (implicitHeader ? 0 : HEADER_NIBBLES) + 2 * length + (crc ? 4 : 0);
  const laterCount = Math.max(0, Math.ceil((nibbles - first.rows) / later.rows));
  return [first, ...new Array<BlockShape>(laterCount).fill(later)];
}

export function requireCoding({ sf, codingRate, implicitHeader }: Coding): void {
  requireInteger('sf', sf, MIN_SF, MAX_SF);
  requireOneOf('coding rate', codingRate, CODING_RATES);
  if (!implicitHeader && sf - 2 < HEADER_NIBBLES) {
    throw new RangeError(`SF${sf} has no room for a header: use an implicit header, or SF7 to 12`);
  }
}
