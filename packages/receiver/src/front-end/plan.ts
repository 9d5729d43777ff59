import type { SearchedSettings } from '../options.js';
import { originAfter, type StagePlan } from './decimator.js';
import { RING_MARGIN } from './sample-ring.js';

/**
 * A bandwidth is read from the slowest stream with this many samples a chip. That stream still holds
 * a chirp whose carrier is off by a quarter of the bandwidth.
 */
const MIN_SAMPLES_PER_CHIP = 1.8;

export const MAX_SAMPLES_PER_CHIP = 2 * MIN_SAMPLES_PER_CHIP;

/** How far back a frame may look. */
const HISTORY_SYMBOLS = 24;

/** At the last stage: long enough for its mean to be the DC level, and a whole number of vectors. */
const USUAL_PIECE = 4096;

/** Where the bandwidths span more than a few stages, it is cut short for the wide ones' delay. */
const SHORT_PIECE = 1024;
const FEW_STAGES = 3;

/** Each block costs some calls whatever it holds, so one of slow chirps has about this many of them. */
const MIN_BLOCK_SYMBOLS = 2;

const MAX_INPUT_BLOCK = 2 ** 17;

/** What one channel's receiver searches. */
export type ChannelSearch = Pick<SearchedSettings, 'sf' | 'bandwidthHz' | 'invertIq'>;

/** One channel's receiver, which is given its samples at the stage of its widest bandwidth. */
export interface ChannelPlan extends ChannelSearch, StagePlan {
  /** Of the recording. */
  readonly sampleRateHz: number;
  /** Sparks and carriers are taken out of so many samples at a time. A block is one piece or several. */
  readonly pieceLength: number;
  /** Whether the scanner's chips are kept for following preambles, which is quicker and takes memory. */
  readonly keepsChips: boolean;
}

export function stageOf(sampleRateHz: number, bandwidthHz: number): number {
  return Math.max(0, Math.floor(Math.log2(sampleRateHz / bandwidthHz / MIN_SAMPLES_PER_CHIP)));
}

/** The plan of a channel that a `Tuner` feeds. */
export function planTunedChannel(sampleRateHz: number, search: ChannelSearch): ChannelPlan {
  const firstStage = stageOf(sampleRateHz, Math.max(...search.bandwidthHz));
  const lastStage = stageOf(sampleRateHz, Math.min(...search.bandwidthHz));
  const lastLength = lastStage - firstStage > FEW_STAGES ? SHORT_PIECE : USUAL_PIECE;
  const longest = MAX_INPUT_BLOCK >> firstStage;
  const pieceLength = Math.min(longest, lastLength << (lastStage - firstStage));
  // The widest bandwidth has about two samples a chip.
  const symbolsLength = (2 * MIN_BLOCK_SYMBOLS) << Math.min(...search.sf);
  const blockLength = Math.min(longest, Math.max(pieceLength, symbolsLength));
  const blocks = { blockLength, origin: originAfter(firstStage, 0) };
  return { ...planChannel(sampleRateHz, search, blocks), pieceLength, keepsChips: true };
}

export function planChannel(
  sampleRateHz: number,
  { sf, bandwidthHz, invertIq }: ChannelSearch,
  { blockLength, origin }: Pick<StagePlan, 'blockLength' | 'origin'>,
): ChannelPlan {
  const firstStage = stageOf(sampleRateHz, Math.max(...bandwidthHz));
  const lastStage = stageOf(sampleRateHz, Math.min(...bandwidthHz));
  const historyChips = HISTORY_SYMBOLS * 2 ** Math.max(...sf);
  const capacities = Array.from({ length: lastStage - firstStage + 1 }, (_, halvings) => {
    const stage = firstStage + halvings;
    const block = blockLength >> halvings;
    const histories = bandwidthHz
      .filter((widthHz) => stageOf(sampleRateHz, widthHz) === stage)
      .map((widthHz) => (historyChips * sampleRateHz) / 2 ** stage / widthHz + block);
    return block * Math.ceil(Math.max(RING_MARGIN, ...histories) / block);
  });
  const stages = { firstStage, blockLength, origin, capacities };
  return {
    sampleRateHz,
    sf,
    bandwidthHz,
    invertIq,
    pieceLength: blockLength,
    keepsChips: false,
    ...stages,
  };
}
