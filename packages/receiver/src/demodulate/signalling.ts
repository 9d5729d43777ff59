import {
  copyComplexInto,
  createComplexBuffer,
  createOverlapGrid,
  type OverlapGrid,
} from '@selora/dsp';
import { SIGNALLING_SYMBOLS, signallingSymbols } from '@selora/modem';
import type { Lock } from '../acquire/synchronise.js';
import type { Task } from '../lane.js';
import { binNoiseOf, measureChirp } from '../track/measurement.js';
import type { Detectors } from './detectors.js';
import type { SymbolReader } from './symbol-reader.js';

/**
 * Looks behind the header block for the field that marks SE-LoRa, and returns the payload's grid.
 * `reserved` is a frame of a later version of the format.
 */
export function* readSignalling(
  { lane, tracker }: Lock,
  reader: SymbolReader,
  detectors: Detectors,
): Task<OverlapGrid | 'reserved'> {
  const { chips } = lane;
  const { sf, samples, correlator } = lane.tools;
  const { track } = tracker;
  const standard = createOverlapGrid({ sf });
  const arrived = yield* lane.waitFor(track, reader.time + SIGNALLING_SYMBOLS - 1);
  if (!arrived || reader.seesUpChirp()) return standard;
  const field = createComplexBuffer(SIGNALLING_SYMBOLS * chips);
  for (let i = 0; i < SIGNALLING_SYMBOLS; i++) {
    lane.read(track, reader.time + i);
    copyComplexInto(samples, field, i * chips);
  }
  const { kind, overlap, phaseLaw } = detectors.signallingReader(sf).read(field, reader.amplitude);
  if (kind !== 'overlapped') return kind === 'standard' ? standard : kind;
  const grid = createOverlapGrid({ sf, overlap, phaseLaw });
  // Now that they are known, the field's chirps are pilots, and the nearest to the burst.
  for (const shifts of signallingSymbols(grid)) {
    const used = lane.read(track, reader.time++);
    for (const shift of shifts) {
      const sums = correlator.correlate(shift, true);
      const chirp = { shiftFraction: shift / chips, down: true };
      tracker.observe(used, measureChirp(sums, binNoiseOf(sums, chips), chirp));
    }
  }
  return grid;
}
