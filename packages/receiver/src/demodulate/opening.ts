import {
  type DataAlignment,
  type FrameChirp,
  frameChirps,
  HEADER_SYMBOLS,
  type LowSfForm,
  NOMINAL_ALIGNMENT,
  needsLdro,
  type RankedSymbol,
} from '@selora/modem';
import { UP_STARTS } from '../acquire/fit-track.js';
import type { Lock } from '../acquire/synchronise.js';
import type { ReceiverOptions } from '../options.js';
import type { Task } from '../task.js';
import { findLowSfForm, readFineSync, realigned } from './low-sf.js';
import { StandardSource } from './payload.js';
import type { AnnouncedGrid } from './signalling.js';
import { SymbolReader } from './symbol-reader.js';

/** A frame as far as its first block. */
export interface Opening {
  readonly lock: Lock;
  readonly reader: SymbolReader;
  readonly firstBlock: readonly RankedSymbol[];
  readonly lowSfForm: LowSfForm | undefined;
  readonly alignment: DataAlignment;
  readonly implicitHeader: boolean;
  /** Undefined if it is to be found. */
  readonly ldro: boolean | undefined;
  readonly customaryLdro: boolean;
}

export function* readOpening(lock: Lock, options: ReceiverOptions): Task<Opening> {
  const { lane } = lock;
  const implicitHeader = options.implicitHeader !== undefined;
  const reader = new SymbolReader(lock);
  const lowSfForm = yield* findLowSfForm(lock, reader.time, implicitHeader);
  const isSx126x = lowSfForm === 'sx126x';
  const alignment = isSx126x ? yield* readFineSync(lock, reader) : NOMINAL_ALIGNMENT;
  // Only the first block counts toward the test for noise.
  reader.totalSnr = 0;
  const source = realigned(new StandardSource(reader, !isSx126x), alignment, lane.chips);
  return {
    lock,
    reader,
    firstBlock: yield* source.read(HEADER_SYMBOLS),
    lowSfForm,
    alignment,
    implicitHeader,
    ldro: isSx126x ? false : options.ldro,
    customaryLdro: needsLdro(lane.tools.sf, lane.band.settings.bandwidthHz),
  };
}

/** The chirps that were heard before a burst, with their starts and phases counted from the burst's. */
export function headOf(
  opening: Opening,
  { sf, overlap, phaseLaw, envelope }: AnnouncedGrid,
): FrameChirp[] {
  const { lock, firstBlock, implicitHeader, lowSfForm, alignment } = opening;
  const form = { sf, overlap, phaseLaw, envelope, implicitHeader, lowSfForm, alignment };
  const settings = { preambleLength: UP_STARTS.length, syncShifts: lock.syncShifts, ...form };
  // One more symbol shows where the burst starts.
  const symbols = Array.from(firstBlock, ({ symbol }) => symbol);
  const chirps = [...frameChirps([...symbols, 0], settings)];
  const burst = chirps[chirps.length - 1];
  return Array.from(chirps.slice(0, -1), (chirp) => ({
    startChips: chirp.startChips - burst.startChips,
    lengthChips: chirp.lengthChips,
    symbol: chirp.symbol,
    down: chirp.down,
    phaseTurns: chirp.phaseTurns - alignment.phaseTurns,
    amplitude: chirp.amplitude,
  }));
}
