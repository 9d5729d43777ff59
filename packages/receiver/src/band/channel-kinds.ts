import { Arena } from '@selora/dsp/internal';
import { Tape } from '../cancel/tape.js';
import { ChannelReceiver } from '../channel/channel-receiver.js';
import { Listener } from '../channel/listener.js';
import type { ChannelPlan, ChannelSearch } from '../front-end/plan.js';
import type { SearchedSettings } from '../options.js';

/** The most that a channel keeps for untangling collisions: 4 MiB, or about a second at 250 kHz. */
const MAX_TAPE_SAMPLES = 2 ** 19;

/** Nor does it keep more of its longest symbols than this: the most bytes at SF7 and 4/5 take 400. */
const MAX_TAPE_SYMBOLS = 512;

/** What a channel of a band listens for, and what that takes. */
export interface ChannelKind {
  readonly plan: ChannelPlan;
  /** 0 if it does not untangle collisions. */
  readonly tapeSamples: number;
  /** All of its memory that outlasts a frame. */
  readonly words: number;
}

export function kindOf(plan: ChannelPlan, cancel: boolean): ChannelKind {
  if (!cancel) return { plan, tapeSamples: 0, words: Arena.blockWords(Listener.words(plan)) };
  const { sampleRateHz, firstStage, sf, bandwidthHz, blockLength } = plan;
  const symbolSeconds = 2 ** Math.max(...sf) / Math.min(...bandwidthHz);
  const longestSamples = (MAX_TAPE_SYMBOLS * symbolSeconds * sampleRateHz) / 2 ** firstStage;
  // A tape is trimmed by blocks, so it needs some beyond those of the frames.
  const tapeSamples = Math.min(MAX_TAPE_SAMPLES, Math.ceil(longestSamples) + 2 * blockLength);
  const words = ChannelReceiver.words(plan) + Tape.words(blockLength, tapeSamples);
  return { plan, tapeSamples, words: Arena.blockWords(words) };
}

/**
 * The kinds of channel that a scan wakes, from the best to the leanest. Each has one bandwidth. It
 * listens for every SF and polarity, or for just what woke it, or for that with no untangling.
 */
export function wokenKinds(
  { sf, bandwidthHz, invertIq }: SearchedSettings,
  cancel: boolean,
  planOf: (search: ChannelSearch) => ChannelPlan,
): ChannelKind[] {
  const kindsFor = (searches: Omit<ChannelSearch, 'bandwidthHz'>[], cancel: boolean) =>
    searches.flatMap(({ sf, invertIq }) =>
      bandwidthHz.map((widthHz) =>
        kindOf(planOf({ sf, invertIq, bandwidthHz: [widthHz] }), cancel),
      ),
    );
  const lanes = sf.flatMap((one) => invertIq.map((each) => ({ sf: [one], invertIq: [each] })));
  return [
    ...kindsFor([{ sf, invertIq }], cancel),
    ...(cancel ? kindsFor(lanes, true) : []),
    ...kindsFor(lanes, false),
  ];
}

export function largestWordsOf(kinds: readonly ChannelKind[]): number {
  return Math.max(...kinds.map(({ words }) => words));
}

export function isOneLane({ plan: { sf, invertIq } }: ChannelKind): boolean {
  return sf.length === 1 && invertIq.length === 1;
}
