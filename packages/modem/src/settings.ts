import { createOverlapGrid, type PhaseLaw, requireInteger } from '@selora/dsp';
import { type Coding, needsLdro, requireCoding } from './coding.js';

/** Everything about a frame but its payload. */
export interface FrameSettings extends Coding {
  readonly bandwidthHz: number;
  /** K: how many payload chirps start in one symbol time, 1 to 64. 1 is standard LoRa. */
  readonly overlap: number;
  readonly phaseLaw: PhaseLaw;
  readonly syncWord: number;
  /** How many plain up-chirps open the frame, 6 to 65535. */
  readonly preambleLength: number;
  /** Conjugates the whole frame, as LoRaWAN downlinks do. */
  readonly invertIq: boolean;
}

/**
 * The defaults are a standard frame at 125 kHz and rate 4/5, with a header, a CRC, sync word 0x12,
 * a preamble of 8, and LDRO when a symbol lasts more than 16 ms.
 */
export type FrameOptions = Pick<FrameSettings, 'sf'> & Partial<FrameSettings>;

/** Fills in the defaults, and throws a RangeError for a setting out of range. */
export function frameSettings(options: FrameOptions): FrameSettings {
  const { sf, bandwidthHz = 125_000, codingRate = '4/5', implicitHeader = false } = options;
  const { crc = true, ldro = needsLdro(sf, bandwidthHz), invertIq = false } = options;
  const { syncWord = 0x12, preambleLength = 8 } = options;
  const coding = { sf, codingRate, implicitHeader, crc, ldro };
  requireCoding(coding);
  if (!(bandwidthHz > 0 && Number.isFinite(bandwidthHz))) {
    throw new RangeError(`bandwidth must be a number of hertz above 0, got ${bandwidthHz}`);
  }
  requireInteger('sync word', syncWord, 0, 0xff);
  requireInteger('preamble length', preambleLength, 6, 0xffff);
  const { overlap, phaseLaw } = createOverlapGrid(options);
  return { ...coding, bandwidthHz, overlap, phaseLaw, syncWord, preambleLength, invertIq };
}
