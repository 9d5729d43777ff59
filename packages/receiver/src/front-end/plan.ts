import type { SearchedSettings } from '../options.js';
import { RING_MARGIN } from './sample-ring.js';

/**
 * A bandwidth is read from the slowest stream with this many samples a chip. That stream still holds
 * a chirp whose carrier is off by a quarter of the bandwidth.
 */
const MIN_SAMPLES_PER_CHIP = 1.8;

export const MAX_SAMPLES_PER_CHIP = 2 * MIN_SAMPLES_PER_CHIP;

/** How far back a frame may look. */
export const HISTORY_SYMBOLS = 24;

/** The sizes of the front end's buffers. Stage k holds the input at 1 / 2^k of its rate. */
export interface FrontEndPlan {
  readonly blockLength: number;
  /** For each stage, how many samples it keeps. */
  readonly capacities: readonly number[];
}

export function stageOf(sampleRateHz: number, bandwidthHz: number): number {
  return Math.max(0, Math.floor(Math.log2(sampleRateHz / bandwidthHz / MIN_SAMPLES_PER_CHIP)));
}

export function planFrontEnd(sampleRateHz: number, searched: SearchedSettings): FrontEndPlan {
  const lastStage = stageOf(sampleRateHz, Math.min(...searched.bandwidthHz));
  // Long enough for its mean to be the DC level, and a whole number of vectors at every stage.
  const blockLength = Math.min(2 ** 17, 4096 * 2 ** lastStage);
  const historyChips = HISTORY_SYMBOLS * 2 ** Math.max(...searched.sf);
  const capacities = Array.from({ length: lastStage + 1 }, (_, stage) => {
    const block = blockLength >> stage;
    const histories = searched.bandwidthHz
      .filter((bandwidthHz) => stageOf(sampleRateHz, bandwidthHz) === stage)
      .map((bandwidthHz) => (historyChips * sampleRateHz) / 2 ** stage / bandwidthHz + block);
    return block * Math.ceil(Math.max(RING_MARGIN, ...histories) / block);
  });
  return { blockLength, capacities };
}
