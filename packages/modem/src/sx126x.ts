/*
 * What the SX126x form of SF5 and SF6 changes in the waveform. It follows the one open transmitter
 * that an SX1302 is reported to receive reliably, FutureSDR's, and is untested against a real chip.
 */
import { type Coding, lowSfFormOf } from './coding.js';

/** The up-chirps between the down-chirps and the data, which Semtech calls "fine sync". */
export const FINE_SYNC_SYMBOLS = 2;

/** Their shift, counted like that of a data chirp. */
export const FINE_SYNC_SHIFT = 1;

/** How all that follows the down-chirps is sent, against the layout and the symbols. */
export interface DataAlignment {
  /**
   * Each chirp starts this much early, and its shift is less by as much. Timed by the layout it
   * then shows its symbol, with a phase that depends on it.
   */
  readonly earlyChips: number;
  /** The phase at which each chirp starts. */
  readonly phaseTurns: number;
}

/** Every chirp is where the layout puts it, and starts at phase 0. */
export const NOMINAL_ALIGNMENT: DataAlignment = { earlyChips: 0, phaseTurns: 0 };

/** The SX126x form cuts the quarter down-chirp a chip short, and goes on from the phase it has there. */
export function dataAlignment(
  coding: Pick<Coding, 'sf' | 'implicitHeader' | 'lowSfForm'>,
): DataAlignment {
  if (lowSfFormOf(coding) !== 'sx126x') return NOMINAL_ALIGNMENT;
  return { earlyChips: 1, phaseTurns: -1 / 4 - 1 / 2 ** (coding.sf + 1) };
}
