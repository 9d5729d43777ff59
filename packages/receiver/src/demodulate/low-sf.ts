import {
  type DataAlignment,
  dataAlignment,
  decodeSymbols,
  FINE_SYNC_SHIFT,
  FINE_SYNC_SYMBOLS,
  HEADER_SYMBOLS,
  type LowSfForm,
  lowSfFormOf,
  NOMINAL_ALIGNMENT,
  type RankedSymbol,
} from '@selora/modem';
import type { Lock } from '../acquire/synchronise.js';
import type { Task } from '../task.js';
import { type PayloadSource, StandardSource } from './payload.js';
import type { SymbolReader } from './symbol-reader.js';

/** One open transmitter gives the fine sync chirps this shift in place of the usual one. */
const OTHER_FINE_SYNC_SHIFT = 0;

/**
 * The form of the frame whose down-chirps end at `time`; undefined from SF7 up. Only the SX126x form
 * can have a header. Without one, the form is the one whose opening fits the chirps better.
 */
export function* findLowSfForm(
  lock: Lock,
  time: number,
  implicitHeader: boolean,
): Task<LowSfForm | undefined> {
  const { lane, tracker } = lock;
  const { sf, spectrum, samples } = lane.tools;
  const usual = lowSfFormOf({ sf, implicitHeader });
  if (usual !== 'legacy') return usual;
  const count = FINE_SYNC_SYMBOLS + HEADER_SYMBOLS;
  yield* lane.waitFor(tracker.track, time + count - 1);
  const heights = Array.from({ length: count }, (_, i) => {
    lane.read(tracker.track, time + i);
    spectrum.transform(samples, 0, 'up');
    return spectrum.power.map(Math.sqrt);
  });
  const shortfall = (first: number, shifts: Iterable<number>): number =>
    [...shifts].reduce(
      (sum, shift, i) => sum + Math.max(...heights[first + i]) - heights[first + i][shift],
      0,
    );
  const blockShortfall = (first: number, lowSfForm: LowSfForm): number => {
    const coding = { sf, codingRate: '4/8', implicitHeader, crc: false, ldro: false } as const;
    const block = heights.slice(first, first + HEADER_SYMBOLS);
    return shortfall(first, decodeSymbols(block, { ...coding, lowSfForm }, 1).symbols);
  };
  const fineSync = Math.min(
    ...[FINE_SYNC_SHIFT, OTHER_FINE_SYNC_SHIFT].map((shift) => shortfall(0, [shift, shift])),
  );
  const sx126x = fineSync + blockShortfall(FINE_SYNC_SYMBOLS, 'sx126x');
  return sx126x < blockShortfall(0, 'legacy') ? 'sx126x' : 'legacy';
}

/**
 * Reads the fine sync chirps of the SX126x form, and leaves the reader and the tracker set for the
 * data. Transmitters differ by a chip and a phase in how they go on from the down-chirps. Either
 * reading gives the symbols, but only the right one keeps them coherent.
 */
export function* readFineSync(lock: Lock, reader: SymbolReader): Task<DataAlignment> {
  const { lane, tracker } = lock;
  const { sf, correlator } = lane.tools;
  yield* lane.waitFor(tracker.track, reader.time + FINE_SYNC_SYMBOLS - 1);
  const early = dataAlignment({ sf, implicitHeader: false });
  const agreement = ({ earlyChips, phaseTurns }: DataAlignment, shift: number): number => {
    const angle = 2 * Math.PI * phaseTurns;
    let sum = 0;
    for (let i = 0; i < FINE_SYNC_SYMBOLS; i++) {
      lane.read(tracker.track, reader.time + i - earlyChips / lane.chips);
      const { re, im } = correlator.correlate(shift - earlyChips, false).plain;
      sum += re * Math.cos(angle) + im * Math.sin(angle);
    }
    return sum;
  };
  const nominal = Math.max(
    agreement(NOMINAL_ALIGNMENT, FINE_SYNC_SHIFT),
    agreement(NOMINAL_ALIGNMENT, OTHER_FINE_SYNC_SHIFT),
  );
  const alignment = agreement(early, FINE_SYNC_SHIFT) > nominal ? early : NOMINAL_ALIGNMENT;
  reader.time -= alignment.earlyChips / lane.chips;
  tracker.turn(alignment.phaseTurns);
  yield* new StandardSource(reader, false).read(FINE_SYNC_SYMBOLS);
  return alignment;
}

/** A source whose shifts are turned back into the symbols that they stand for. */
export function realigned(
  source: PayloadSource,
  { earlyChips }: DataAlignment,
  chips: number,
): PayloadSource {
  if (earlyChips === 0) return source;
  const symbolOf = (shift: number): number => (shift + earlyChips) % chips;
  return {
    *read(count): Task<readonly RankedSymbol[]> {
      return (yield* source.read(count)).map(({ symbol, alternatives }) => ({
        symbol: symbolOf(symbol),
        alternatives: alternatives.map((rival) => ({ ...rival, symbol: symbolOf(rival.symbol) })),
      }));
    },
  };
}
