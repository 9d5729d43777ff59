import { createComplexBuffer, createOverlapGrid, type OverlapGrid } from '@selora/dsp';
import { SIGNALLING_SYMBOLS, signallingSymbols } from '@selora/modem';
import type { Lock } from '../acquire/synchronise.js';
import type { Task } from '../task.js';
import { binNoiseOf, measureChirp } from '../track/measurement.js';
import type { Detectors } from './detectors.js';
import type { SymbolReader } from './symbol-reader.js';

/** A burst's grid, and whether the frame has a constant envelope. */
export type AnnouncedGrid = OverlapGrid & { readonly envelope?: 'constant' };

/**
 * Looks behind the header block for the field that marks SE-LoRa, and returns the payload's grid.
 * `reserved` is a frame of a later version of the format.
 */
export function* readSignalling(
  { lane, tracker }: Lock,
  reader: SymbolReader,
  detectors: Detectors,
): Task<AnnouncedGrid | 'reserved'> {
  const { chips } = lane;
  const { sf, samples, correlator, spectrum } = lane.tools;
  const { track } = tracker;
  const standard = createOverlapGrid({ sf });
  const arrived = yield* lane.waitFor(track, reader.time + SIGNALLING_SYMBOLS - 1);
  if (!arrived || reader.seesUpChirp()) return standard;
  const field = createComplexBuffer(SIGNALLING_SYMBOLS * chips);
  for (let i = 0; i < SIGNALLING_SYMBOLS; i++) {
    reader.read(reader.time + i);
    spectrum.transform(samples, 0, 'up');
    const upPeak = spectrum.peakPower;
    const upHeight = reader.heightInSpectrum();
    spectrum.transform(samples, 0, 'down');
    // Each window is brought to an amplitude of 1, since the gain may change from one to the next.
    const height = upPeak > spectrum.peakPower ? upHeight : reader.heightInSpectrum();
    const scale = height > 0 ? chips / height : 0;
    for (let n = 0; n < chips; n++) {
      field.re[i * chips + n] = scale * samples.re[n];
      field.im[i * chips + n] = scale * samples.im[n];
    }
  }
  const { kind, overlap, phaseLaw, envelope } = detectors.signallingReader(sf).read(field, 1, true);
  if (kind !== 'overlapped') return kind === 'standard' ? standard : kind;
  const grid = createOverlapGrid({ sf, overlap, phaseLaw });
  // Now that they are known, the field's chirps are pilots, and the nearest to the burst.
  for (const shifts of signallingSymbols(grid, envelope)) {
    const used = reader.read(reader.time++);
    for (const shift of shifts) {
      const sums = correlator.correlate(shift, true);
      const chirp = { shiftFraction: shift / chips, down: true };
      tracker.observe(used, measureChirp(sums, binNoiseOf(sums, chips), chirp));
    }
  }
  return envelope ? { ...grid, envelope } : grid;
}
