import { chirpPhaseTurns, createOverlapGrid } from '@selora/dsp';
import { HEADER_SYMBOLS, lowSfFormOf } from './coding.js';
import { constantLevels } from './envelope/levels.js';
import type { FrameSettings } from './settings.js';
import { signallingSymbols } from './signalling.js';
import { type DataAlignment, dataAlignment, FINE_SYNC_SHIFT, FINE_SYNC_SYMBOLS } from './sx126x.js';

/** One chirp of a frame, before any inversion of IQ. */
export interface FrameChirp {
  /** From the start of the preamble. */
  readonly startChips: number;
  readonly lengthChips: number;
  readonly symbol: number;
  readonly down: boolean;
  readonly phaseTurns: number;
  /** Over that of the burst's chirps; 1 if left out, as it is but for a constant envelope's head. */
  readonly amplitude?: number;
}

/** What shapes a frame's waveform, besides its data symbols. */
export interface WaveformSettings
  extends Pick<
    FrameSettings,
    'sf' | 'overlap' | 'phaseLaw' | 'preambleLength' | 'implicitHeader' | 'lowSfForm' | 'envelope'
  > {
  readonly syncShifts: readonly [number, number];
  /** By default as Selora sends the form. */
  readonly alignment?: DataAlignment;
}

/** The chirps of a frame with these data symbols, in the order that they start. */
export function* frameChirps(
  symbols: ArrayLike<number>,
  settings: WaveformSettings,
): Generator<FrameChirp> {
  const { sf, overlap, phaseLaw, preambleLength, alignment = dataAlignment(settings) } = settings;
  const grid = createOverlapGrid({ sf, overlap, phaseLaw });
  const { chips } = grid;
  let [startChips, phaseTurns] = [0, 0];
  const levels = constantLevels(overlap);
  const isConstant =
    settings.envelope === 'constant' && overlap > 1 && symbols.length > HEADER_SYMBOLS;
  let level = 1;
  const next = (
    symbol: number,
    down: boolean,
    stepChips = chips,
    lengthChips = chips,
  ): FrameChirp => {
    const chirp = { startChips, lengthChips, symbol, down, phaseTurns };
    startChips += stepChips;
    return isConstant ? { ...chirp, amplitude: level / levels.burst } : chirp;
  };
  for (let i = 0; i < preambleLength; i++) yield next(0, false);
  for (const shift of settings.syncShifts) yield next(shift, false);
  yield next(0, true);
  yield next(0, true);
  const quarterChips = chips / 4 - alignment.earlyChips;
  yield next(0, true, quarterChips, quarterChips);

  phaseTurns = alignment.phaseTurns;
  const shiftOf = (symbol: number): number =>
    symbol - alignment.earlyChips + (symbol < alignment.earlyChips ? chips : 0);
  if (lowSfFormOf(settings) === 'sx126x') {
    for (let i = 0; i < FINE_SYNC_SYMBOLS; i++) yield next(shiftOf(FINE_SYNC_SHIFT), false);
  }
  const data = Array.from(symbols, shiftOf);
  for (const shift of data.splice(0, HEADER_SYMBOLS)) yield next(shift, false);
  if (overlap > 1 && data.length > 0) {
    level = levels.signalling;
    for (const [first, second] of signallingSymbols(grid, settings.envelope)) {
      yield next(first, true, 0);
      yield next(second, true);
    }
  }
  level = levels.burst;
  for (const [slot, shift] of data.entries()) {
    phaseTurns = alignment.phaseTurns + chirpPhaseTurns(grid, slot, shift);
    yield next(shift, false, grid.stepChips);
  }
}
