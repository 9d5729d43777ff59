import { DEFAULT_GAP_SYMBOLS } from '@selora/modem';
import type { ReceivedFrame } from './frame.js';

/** A silence in a train of frames that has the length of whole frames and their pauses. */
export interface Gap {
  /** The index of the frame after it. */
  readonly before: number;
  /** How many frames it has room for. */
  readonly frames: number;
}

type Span = Pick<ReceivedFrame, 'startSample' | 'sampleCount' | 'sf' | 'bandwidthHz'>;

/** A silence may miss a whole number of frames by this part of one. */
const TOLERANCE = 0.1;

/**
 * Where frames seem to be missing from a train that one sender sent at an even pace. Frames carry
 * no sequence number, so this is all that timing can show: never a missing first or last frame.
 */
export function findGaps(frames: readonly Span[], sampleRateHz: number): Gap[] {
  const silences = frames
    .slice(1)
    .map(({ startSample }, i) => startSample - frames[i].startSample - frames[i].sampleCount);
  const shortest = silences.reduce((a, b) => (b < 0 ? a : Math.min(a, b)), Infinity);
  return silences.flatMap((silence, i) => {
    const { sampleCount, sf, bandwidthHz } = frames[i];
    // If every silence could hold a frame, the shortest may be a gap too, around the usual pause.
    const usual = (DEFAULT_GAP_SYMBOLS * 2 ** sf * sampleRateHz) / bandwidthHz;
    for (const pause of shortest < sampleCount ? [shortest] : [usual, shortest]) {
      const room = (silence - pause) / (sampleCount + pause);
      const count = Math.round(room);
      if (count > 0 && Math.abs(room - count) < TOLERANCE) return { before: i + 1, frames: count };
    }
    return [];
  });
}
