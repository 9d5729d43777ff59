import { burstChips, createOverlapGrid } from '@selora/dsp';
import { HEADER_SYMBOLS, symbolCount } from './coding.js';
import { type FrameOptions, frameSettings } from './settings.js';
import { SIGNALLING_SYMBOLS } from './signalling.js';
import { FINE_SYNC_SYMBOLS } from './sx126x.js';

/**
 * Where the parts of a frame lie, in chips from the start of its preamble. The SX126x form is timed
 * as Semtech counts it, from a whole quarter down-chirp; `dataAlignment` says how it is sent.
 */
export interface FrameLayout {
  readonly headerStartChips: number;
  /** The burst is the data symbols after the header block, overlapped or not. */
  readonly burstStartChips: number;
  readonly burstSymbols: number;
  /** K as sent: 1, whatever was asked, when the payload fits in the header block. */
  readonly overlap: number;
  readonly totalChips: number;
}

/** Two sync chirps, then two and a quarter down-chirps. */
const SYMBOLS_AFTER_PREAMBLE = 4.25;

/** The layout of a frame with a payload of `length` bytes. */
export function frameLayout(length: number, options: FrameOptions): FrameLayout {
  const settings = frameSettings(options);
  const grid = createOverlapGrid(settings);
  const burstSymbols = symbolCount(settings, length) - HEADER_SYMBOLS;
  const overlap = burstSymbols === 0 ? 1 : grid.overlap;
  const fineSync = settings.lowSfForm === 'sx126x' ? FINE_SYNC_SYMBOLS : 0;
  const headerStartChips =
    (settings.preambleLength + SYMBOLS_AFTER_PREAMBLE + fineSync) * grid.chips;
  const burstStartChips =
    headerStartChips + (HEADER_SYMBOLS + (overlap > 1 ? SIGNALLING_SYMBOLS : 0)) * grid.chips;
  const totalChips = burstStartChips + burstChips(grid, burstSymbols);
  return { headerStartChips, burstStartChips, burstSymbols, overlap, totalChips };
}
