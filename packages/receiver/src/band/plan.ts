import { ShortTimeSpectra } from '@selora/dsp/internal';
import { ChannelReceiver } from '../channel/channel-receiver.js';
import { type ChannelPlan, type ChannelSearch, planChannel, stageOf } from '../front-end/plan.js';
import type { ReceiverOptions, SearchedSettings } from '../options.js';
import { planWatches, type Watch } from '../scan/plan.js';
import { LOOK_BACK_SYMBOLS } from '../scan/wake.js';
import { type ChannelKind, kindOf, largestWordsOf, wokenKinds } from './channel-kinds.js';

/** The narrowest bandwidth spans at least this many bins, so that its channel has 256 or more. */
const MIN_BINS_A_BANDWIDTH = 96;

const MIN_SLICE_SIZE = 256;

/** Short of both of these, a channel spends more on fetching its few bins than on transforming them. */
const ROOMY_SLICE = { size: 8192, seconds: 0.0008 };

/** Long enough to be worth a message between threads, and short enough to go unnoticed when live. */
const STEP_SECONDS = 0.025;

const MAX_STEP_SAMPLES = 2 ** 19;

/** How many steps the spectra may be written ahead of the slowest thread that reads them. */
export const STEPS_IN_FLIGHT = 6;

/** The most memory that the spectra, and that the channels that are named, may each take. */
const MAX_BYTES = 2 ** 31;

/** What a scan's spectra and channels may take together. At 10 MS/s, that keeps it under 500 MB. */
const SCAN_BYTES = 148 * 2 ** 20;

/** Where that leaves too little, far beyond 10 MS/s, the channels still get room for so many of any kind. */
const MIN_LARGEST_CHANNELS = 8;

/** From this many channels on, one shared transform costs less than a mixer and filters for each. */
const MIN_SHARING_CHANNELS = 4;

/** How a recording is cut into channels by one shared transform. It is plain data. */
export interface BandPlan {
  readonly sampleRateHz: number;
  readonly scan: boolean;
  /** The size of the shared transform. */
  readonly sliceSize: number;
  readonly binHz: number;
  /** All work is done a step at a time. */
  readonly slicesPerStep: number;
  readonly stepSamples: number;
  /** How far back a channel may be woken. */
  readonly lookBackSteps: number;
  readonly keptSlices: number;
  readonly sfs: readonly number[];
  readonly kinds: readonly ChannelKind[];
  /** The most memory that the channels that are awake may take in all. */
  readonly channelWords: number;
  /** The channels that are named, and never sleep. */
  readonly offsetsHz: readonly number[];
  /** What a scan's first look covers. */
  readonly watches: readonly Watch[];
}

/** Whether a search goes through the shared transform, and so can be spread over threads. */
export function sharesTransform({ scan, offsetHz }: SearchedSettings): boolean {
  return scan === true || offsetHz.length >= MIN_SHARING_CHANNELS;
}

/** @throws RangeError if the search would take too much memory. */
export function planBand(options: ReceiverOptions, searched: SearchedSettings): BandPlan {
  const { sampleRateHz, cancel = true } = options;
  const { scan = false, sf, bandwidthHz } = searched;
  const narrowestHz = Math.min(...bandwidthHz);
  const wantedSize = Math.max(
    MIN_SLICE_SIZE,
    Math.min(ROOMY_SLICE.size, ROOMY_SLICE.seconds * sampleRateHz),
    (MIN_BINS_A_BANDWIDTH * sampleRateHz) / narrowestHz,
  );
  const sliceSize = 2 ** Math.ceil(Math.log2(wantedSize));
  const binHz = sampleRateHz / sliceSize;
  const hop = ShortTimeSpectra.hopOf(sliceSize);
  const wantedSamples = Math.min(MAX_STEP_SAMPLES, STEP_SECONDS * sampleRateHz);
  const slicesPerStep = Math.max(2, Math.round(wantedSamples / hop));
  const stepSamples = slicesPerStep * hop;
  const longestSymbolSamples = (2 ** Math.max(...sf) * sampleRateHz) / narrowestHz;
  const lookBackSteps = scan
    ? Math.ceil((LOOK_BACK_SYMBOLS * longestSymbolSamples) / stepSamples) + 1
    : 0;
  // One more step holds the slices that reach into the earliest.
  const keptSlices = (lookBackSteps + STEPS_IN_FLIGHT + 2) * slicesPerStep;
  const planOf = (search: ChannelSearch): ChannelPlan => {
    const thinning = 2 ** stageOf(sampleRateHz, Math.max(...search.bandwidthHz));
    const blocks = { blockLength: stepSamples / thinning, origin: (sliceSize - hop) / thinning };
    return planChannel(sampleRateHz, search, blocks);
  };
  const kinds = scan ? wokenKinds(searched, cancel, planOf) : [kindOf(planOf(searched), cancel)];
  const largestWords = largestWordsOf(kinds);
  const offsetsHz = scan ? [] : searched.offsetHz;
  const spectraBytes = ShortTimeSpectra.bytes(sliceSize, keptSlices);
  requireRoom('this search', spectraBytes);
  requireRoom(
    `${offsetsHz.length} channels`,
    4 * offsetsHz.length * ChannelReceiver.words(kinds[0].plan),
  );
  return {
    sampleRateHz,
    scan,
    sliceSize,
    binHz,
    slicesPerStep,
    stepSamples,
    lookBackSteps,
    keptSlices,
    sfs: sf,
    kinds,
    channelWords: scan
      ? Math.max((SCAN_BYTES - spectraBytes) / 4, MIN_LARGEST_CHANNELS * largestWords)
      : offsetsHz.length * largestWords,
    offsetsHz,
    watches: scan ? planWatches(sampleRateHz, binHz, searched) : [],
  };
}

function requireRoom(what: string, bytes: number): void {
  if (bytes <= MAX_BYTES) return;
  const [needed, limit] = [bytes, MAX_BYTES].map((count) => Math.ceil(count / 2 ** 20));
  throw new RangeError(
    `${what} would need ${needed} MiB, and the limit is ${limit}: name fewer bandwidths or lower SFs`,
  );
}
