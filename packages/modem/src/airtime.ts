import { burstChips, type OverlapGrid, requireNumber, requirePositive } from '@selora/dsp';
import { frameLayout } from './layout.js';
import { type FrameOptions, frameSettings } from './settings.js';

/** How long a frame with `length` payload bytes lasts, from preamble to last chirp. */
export function airtimeSeconds(length: number, options: FrameOptions): number {
  return frameLayout(length, options).totalChips / frameSettings(options).bandwidthHz;
}

/** Payload bits a second for each hertz of bandwidth, with every overhead of the frame counted. */
export function spectralEfficiency(length: number, options: FrameOptions): number {
  return (8 * length) / frameLayout(length, options).totalChips;
}

/**
 * The paper's gain in spectral efficiency over plain LoRa, K l / (K + l - 1) - 1, for l `symbols`
 * at an `overlap` of K. It counts the burst alone; 1 means twice the efficiency.
 */
export function paperEfficiencyGain(overlap: number, symbols: number): number {
  requireNumber('overlap', overlap, 1);
  requirePositive('symbols', symbols);
  return (overlap * symbols) / (overlap + symbols - 1) - 1;
}

/** {@link paperEfficiencyGain} with the true step, floor(M / K) and not M / K. */
export function burstEfficiencyGain(grid: OverlapGrid, symbols: number): number {
  requirePositive('symbols', symbols);
  return (symbols * grid.chips) / burstChips(grid, symbols) - 1;
}
