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

/** What one channel's receiver searches, and the sizes of its buffers. */
export interface ChannelPlan extends Pick<SearchedSettings, 'sf' | 'bandwidthHz' | 'invertIq'> {
  /** Of the recording. Stage k holds a channel at 1 / 2^k of this rate. */
  readonly sampleRateHz: number;
  /** The stage at which the channel is given its samples. */
  readonly firstStage: number;
  /** How many samples it is given at a time. */
  readonly blockLength: number;
  /** For each stage from the first, how many samples it keeps. */
  readonly capacities: readonly number[];
}

export function stageOf(sampleRateHz: number, bandwidthHz: number): number {
  return Math.max(0, Math.floor(Math.log2(sampleRateHz / bandwidthHz / MIN_SAMPLES_PER_CHIP)));
}

/** The plan of a channel that is given the recording's own samples. */
export function planChannel(
  sampleRateHz: number,
  { sf, bandwidthHz, invertIq }: SearchedSettings,
): ChannelPlan {
  const lastStage = stageOf(sampleRateHz, Math.min(...bandwidthHz));
  // Long enough for its mean to be the DC level, and a whole number of vectors at every stage.
  const blockLength = Math.min(2 ** 17, 4096 * 2 ** lastStage);
  const historyChips = HISTORY_SYMBOLS * 2 ** Math.max(...sf);
  const capacities = Array.from({ length: lastStage + 1 }, (_, stage) => {
    const block = blockLength >> stage;
    const histories = bandwidthHz
      .filter((widthHz) => stageOf(sampleRateHz, widthHz) === stage)
      .map((widthHz) => (historyChips * sampleRateHz) / 2 ** stage / widthHz + block);
    return block * Math.ceil(Math.max(RING_MARGIN, ...histories) / block);
  });
  return { sampleRateHz, sf, bandwidthHz, invertIq, firstStage: 0, blockLength, capacities };
}
