import type { OverlapGrid } from '@selora/dsp';

/** What is done about the peaks of overlapped chirps. docs/frame-format.md specifies each. */
export const ENVELOPES = ['linear', 'limited', 'constant'] as const;
export type Envelope = (typeof ENVELOPES)[number];

/** In a constant-envelope frame, the amplitude of one chirp over that of the frame. */
export interface ConstantLevels {
  readonly signalling: number;
  readonly burst: number;
}

/** A limiter leaves each of two equal chirps 2/π of its output. */
export const CONSTANT_SIGNALLING_LEVEL = 2 / Math.PI;

/** Of many chirps, a limiter leaves π/4 of its output power. Both are part of the frame format. */
export function constantLevels(overlap: number): ConstantLevels {
  return { signalling: CONSTANT_SIGNALLING_LEVEL, burst: Math.sqrt(Math.PI / 4 / overlap) };
}

/**
 * The shaper's limit over the burst's mean power. The best value is broad. It is the least while
 * the noise hides the distortion, and grows with K/M, as the burst needs a higher total SNR.
 */
const HEADROOM_DB = { least: 1, perLoad: 12, most: 6 };

/**
 * The share of its amplitude that a chirp loses at the least headroom, and the headroom that cuts
 * that loss to a tenth. It is a fit to the shaper, good to 0.03 for long bursts.
 */
const LOSS = { atLeast: 0.1, tenthDb: 4 };

export interface LimitedLevels {
  /** Of the frame, whose chirps have an amplitude of 1. */
  readonly peak: number;
  /** The shaper is asked for chirps this strong, so that they come out at 1. */
  readonly drive: number;
}

export function limitedLevels(
  { overlap, chips }: OverlapGrid,
  burstSymbols: number,
): LimitedLevels {
  // A short burst never reaches the full overlap, and the signalling field has two chirps at once.
  const together = Math.max(2, Math.min(overlap, burstSymbols));
  const { least, perLoad, most } = HEADROOM_DB;
  const headroomDb = Math.min(most, Math.hypot(least, (perLoad * together) / chips));
  const drive = 1 / (1 - LOSS.atLeast * 10 ** ((least - headroomDb) / LOSS.tenthDb));
  return { peak: drive * Math.sqrt(together * 10 ** (headroomDb / 10)), drive };
}
