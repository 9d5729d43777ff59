/*
 * The signalling field, which marks a frame as SE-LoRa and gives its K and phase law.
 * docs/frame-format.md specifies it. Frames already sent depend on every constant here.
 */
import {
  MAX_OVERLAP,
  type OverlapGrid,
  type PhaseLaw,
  requireGrid,
  requireInteger,
} from '@selora/dsp';
import type { Envelope } from './envelope/levels.js';

/** The length of the field, in symbol times. */
export const SIGNALLING_SYMBOLS = 2;

/** By their code, bit 6 of the field's byte. */
const PHASE_LAW_CODES: readonly PhaseLaw[] = ['paper', 'rotated'];

/** Marks a constant envelope, whose head is louder than its burst's chirps. */
export const CONSTANT_BIT = 0x80;

/** For each of the field's two symbol times, the shifts of the two down-chirps that fill it. */
export type SignallingSymbols = readonly (readonly [number, number])[];

/** The field that announces a burst on `grid`, whose overlap is 2 or more. */
export function signallingSymbols(grid: OverlapGrid, envelope?: Envelope): SignallingSymbols {
  requireGrid(grid);
  requireInteger('the overlap of a signalling field', grid.overlap, 2, MAX_OVERLAP);
  const byte = (PHASE_LAW_CODES.indexOf(grid.phaseLaw) << 6) | (grid.overlap - 1);
  return symbolsOfByte(envelope === 'constant' ? byte | CONSTANT_BIT : byte, grid.sf);
}

/** A Reed-Solomon code over GF(16): any two bytes differ in at least three of the four chirps. */
export function symbolsOfByte(byte: number, sf: number): SignallingSymbols {
  const high = byte >> 4;
  const low = byte & 15;
  const twiceLow = (low << 1) ^ (low < 8 ? 0 : 0b10011);
  const spacing = 2 ** sf / 32;
  return [
    [high * spacing, (16 + low) * spacing],
    [(high ^ low) * spacing, (16 + (high ^ twiceLow)) * spacing],
  ];
}

/** The grid that the field's byte gives; undefined for the values kept for later versions. */
export function parseSignallingByte(
  byte: number,
  sf: number,
): Pick<OverlapGrid, 'overlap' | 'phaseLaw'> | undefined {
  const phaseLaw = PHASE_LAW_CODES[(byte >> 6) & 1];
  const overlap = (byte & 63) + 1;
  return overlap > 1 && overlap <= 2 ** sf ? { overlap, phaseLaw } : undefined;
}
