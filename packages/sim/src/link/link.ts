import type { ChannelSpec } from '@selora/channel';
import type { SearchEffort } from '@selora/detect';
import type { PhaseLaw } from '@selora/dsp';
import type { CodingRate, Envelope } from '@selora/modem';

export const SE_LORA = 'se-lora';

export const RECEIVER_NAMES = ['full', 'perfect'] as const;
export type ReceiverName = (typeof RECEIVER_NAMES)[number];

/** How wrong the gain is that a detector is told: ĥ = h · 10^(dB/20) · exp(jφ) + e. */
export interface GainError {
  readonly gainErrorDb?: number;
  readonly gainErrorDeg?: number;
  /** E|e|² over the channel's mean power, for a complex normal e drawn for each frame and antenna. */
  readonly gainNoiseDb?: number;
}

/** All that decides what happens to a frame, but its SNR and its random numbers. It is plain data. */
export interface Link extends GainError {
  /** `se-lora`, one of its rivals, or a plugin's. */
  readonly scheme: string;
  /** For `psk`: how many phases a chirp may start at. */
  readonly phases: number;
  /** For `fscss-im`: how many chirps a symbol has. */
  readonly tones: number;
  readonly sf: number;
  readonly overlap: number;
  readonly phaseLaw: PhaseLaw;
  /** The unknown symbols in a burst. */
  readonly frameSymbols: number;
  readonly effort: SearchEffort;
  readonly bandwidthHz: number;

  /** A kind of fading, or a plugin's channel. */
  readonly channel: string;
  /** The other stages of the channel. */
  readonly stages: Omit<ChannelSpec, 'channel'>;
  /** For a plugin's channel. */
  readonly parameters: Readonly<Record<string, number | string>>;

  /** With a receiver, coded frames are sent, and the settings below apply. */
  readonly receiver?: ReceiverName;
  /** What reads the overlapped part of the frame. */
  readonly payloadDetector: string;
  readonly payloadBytes: number;
  readonly codingRate: CodingRate;
  readonly envelope: Envelope;
  readonly sampleRateHz: number;
  readonly carrierHz: number;
  /** Each frame's crystal is off by up to this, in both carrier and clock. */
  readonly ppm: number;
}

/** What holds where a scenario is silent. */
export const LINK_DEFAULTS = {
  scheme: SE_LORA,
  phases: 4,
  tones: 2,
  sf: 7,
  overlap: 1,
  phaseLaw: 'paper',
  frameSymbols: 50,
  effort: 'normal',
  channel: 'awgn',
  payloadDetector: 'search',
  payloadBytes: 16,
  codingRate: '4/5',
  envelope: 'linear',
  bandwidthHz: 125e3,
  sampleRateHz: 500e3,
  carrierHz: 868e6,
  ppm: 10,
} as const satisfies Partial<Link>;
