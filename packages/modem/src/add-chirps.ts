import { addChirp, type ComplexBuffer } from '@selora/dsp';
import type { FrameChirp } from './chirps.js';

/** Where a frame's chip 0 lies in a buffer, and how many samples a chip takes. */
export interface Placement {
  readonly samplesPerChip: number;
  readonly startSample: number;
}

/** A boundary this near to a sample is taken to be on it. */
const BOUNDARY_SAMPLES = 1e-6;

/** Rounding must not decide to which chirp a sample on a boundary belongs: to both, or to neither. */
export function sampleAt(chips: number, { samplesPerChip, startSample }: Placement): number {
  const sample = startSample + chips * samplesPerChip;
  return Math.abs(sample - Math.round(sample)) < BOUNDARY_SAMPLES ? Math.round(sample) : sample;
}

/** Adds the parts of the chirps that fall inside `target`. */
export function addChirps(
  target: ComplexBuffer,
  sf: number,
  chirps: Iterable<FrameChirp>,
  placement: Placement & { readonly amplitude?: number; readonly invertIq?: boolean },
): void {
  const { samplesPerChip, amplitude: scale = 1, invertIq = false } = placement;
  for (const { startChips, symbol, down, lengthChips, phaseTurns, amplitude = 1 } of chirps) {
    const start = sampleAt(startChips, placement);
    const end = sampleAt(startChips + lengthChips, placement) - BOUNDARY_SAMPLES / 2;
    addChirp(target, {
      sf,
      symbol,
      samplesPerChip,
      startSample: start,
      lengthChips: (end - start) / samplesPerChip,
      phaseTurns: invertIq ? -phaseTurns : phaseTurns,
      amplitude: scale * amplitude,
      down: down !== invertIq,
    });
  }
}
