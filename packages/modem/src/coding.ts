import {
  MAX_SF,
  MIN_SF,
  requireInteger,
  requireOneOf,
  requireOptions,
  requirePositive,
  requireSwitch,
} from '@selora/dsp';
import { isSx128xBandwidth } from './bandwidths.js';

export const CODING_RATES = ['4/5', '4/6', '4/7', '4/8'] as const;
export type CodingRate = (typeof CODING_RATES)[number];

/**
 * The two incompatible forms of SF5 and SF6. `legacy` is the SX127x's, coded like any other SF, and
 * has no room for a header. `sx126x` is that of the SX126x, the SX1302 and later chips.
 */
export const LOW_SF_FORMS = ['legacy', 'sx126x'] as const;
export type LowSfForm = (typeof LOW_SF_FORMS)[number];

/** From this SF up there is only one form. */
export const FIRST_COMMON_SF = 7;

/** By Semtech's rule, a longer symbol has LDRO. */
const MAX_SECONDS_WITHOUT_LDRO = 0.016;

/** The 2.4 GHz chips use LDRO from this SF up. */
export const FIRST_SX128X_LDRO_SF = 11;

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
  /**
   * At SF5 and SF6: by default `sx126x` with a header, and `legacy` without. The `sx126x` form has
   * no LDRO, whatever `ldro` says.
   */
  readonly lowSfForm?: LowSfForm;
}

const SWITCHES = ['implicitHeader', 'crc', 'ldro'] as const;
export const CODING_KEYS = ['sf', 'codingRate', 'lowSfForm', ...SWITCHES] as const;

/** The settings that decide the form. */
type FormSettings = Pick<Coding, 'sf' | 'implicitHeader' | 'lowSfForm'>;

/** The form in which a frame is sent; undefined from SF7 up, where there is only one. */
export function lowSfFormOf(coding: FormSettings): LowSfForm | undefined {
  if (coding.sf >= FIRST_COMMON_SF) return undefined;
  return coding.lowSfForm ?? (coding.implicitHeader ? 'legacy' : 'sx126x');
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
  requireInteger('sf', sf, 2, MAX_SF);
  requirePositive('bandwidth in hertz', bandwidthHz);
  if (isSx128xBandwidth(bandwidthHz)) return sf >= FIRST_SX128X_LDRO_SF;
  return 2 ** sf / bandwidthHz > MAX_SECONDS_WITHOUT_LDRO;
}

/** The bits that a nibble is coded to: the rate's denominator. */
export function codewordBits(codingRate: CodingRate): number {
  return 5 + CODING_RATES.indexOf(codingRate);
}

/** How many data symbols, the first block included, carry a payload of `length` bytes. */
export function symbolCount(coding: Coding, length: number): number {
  const { shape, count } = laterBlocks(coding, length);
  return HEADER_SYMBOLS + count * shape.columns;
}

/** The first block is at rate 4/8. Its symbols carry two bits fewer, except in the SX126x form. */
export function headerShape(coding: FormSettings): BlockShape {
  const { sf } = coding;
  return { sf, rows: lowSfFormOf(coding) === 'sx126x' ? sf : sf - 2, columns: HEADER_SYMBOLS };
}

export function blockShapes(coding: Coding, length: number): BlockShape[] {
  const { shape, count } = laterBlocks(coding, length);
  const shapes = [headerShape(coding)];
  for (let i = 0; i < count; i++) shapes.push(shape);
  return shapes;
}

/** The blocks after the first. */
function laterBlocks(coding: Coding, length: number): { shape: BlockShape; count: number } {
  requireCoding(coding);
  const { sf, codingRate, implicitHeader, crc, ldro } = coding;
  // A header may announce an empty frame.
  if (length !== 0 || implicitHeader) requireLength(length);
  const first = headerShape(coding);
  const shape = { sf, rows: ldro ? first.rows : sf, columns: codewordBits(codingRate) };
  const nibbles = (implicitHeader ? 0 : HEADER_NIBBLES) + 2 * length + (crc ? 4 : 0);
  return { shape, count: Math.max(0, Math.ceil((nibbles - first.rows) / shape.rows)) };
}

export function requireLength(length: number): void {
  requireInteger('payload length in bytes', length, 1, MAX_PAYLOAD_BYTES);
}

export function requireCoding(coding: Coding): void {
  const { sf, codingRate, implicitHeader, lowSfForm } = coding;
  requireInteger('sf', sf, MIN_SF, MAX_SF);
  requireOneOf('coding rate', codingRate, CODING_RATES);
  requireOptions('a coding', coding, CODING_KEYS);
  for (const name of SWITCHES) requireSwitch(name, coding[name]);
  if (lowSfForm !== undefined) requireOneOf('the form of SF5 and SF6', lowSfForm, LOW_SF_FORMS);
  if (!implicitHeader && lowSfFormOf(coding) === 'legacy') {
    throw new RangeError(
      `the legacy form of SF${sf} has no room for a header: use an implicit header, or the sx126x form`,
    );
  }
}
