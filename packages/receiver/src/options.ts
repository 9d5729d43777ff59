import type { SearchEffort } from '@selora/detect';
import type { BackendOptions } from '@selora/dsp';
import type { CodingRate } from '@selora/modem';

/** What a frame with an implicit header does not say about itself. */
export interface ImplicitHeader {
  /** The payload's length in bytes. */
  readonly length: number;
  readonly codingRate: CodingRate;
  readonly crc: boolean;
}

export const PAYLOAD_DETECTORS = ['search', 'sic'] as const;

/** Only the sample rate is needed. Every other option narrows or widens the search. */
export interface ReceiverOptions extends BackendOptions {
  readonly sampleRateHz: number;
  /** 5 to 12 by default. */
  readonly sf?: number | readonly number[];
  /**
   * By default those of 62.5, 125, 250 and 500 kHz that the sample rate holds; the chips' narrower
   * ones too up to 300 kS/s, and those of the 2.4 GHz chips if `centreHz` lies in that band.
   */
  readonly bandwidthHz?: number | readonly number[];
  /** The channels' centres, from the centre of the recording; 0 by default. */
  readonly offsetHz?: number | readonly number[];
  /** Finds frames at any frequency in the recording, in place of `offsetHz`. */
  readonly scan?: boolean;
  /** The recording's radio frequency. It only chooses the default bandwidths. */
  readonly centreHz?: number;
  /** Found for each frame by default. */
  readonly ldro?: boolean;
  /** Both polarities are searched by default. */
  readonly invertIq?: boolean;
  /** Reports only frames with this sync word; any by default. */
  readonly syncWord?: number;
  /**
   * Reads every frame as having no header, and these settings. With no `length`, the CRC finds it,
   * and the coding rate too if that is left out. With one, the defaults are 4/5 and a CRC.
   */
  readonly implicitHeader?: Partial<ImplicitHeader>;
  /** Takes decoded frames off the samples and listens again, where frames collide. On by default. */
  readonly cancel?: boolean;
  /** For SE-LoRa payloads: `search` by default, or the paper's Algorithm 1, which gives hard decisions. */
  readonly detector?: (typeof PAYLOAD_DETECTORS)[number];
  /** Of the search detector, for SE-LoRa payloads. */
  readonly effort?: SearchEffort;
}

export const RECEIVER_OPTIONS = [
  'sampleRateHz',
  'sf',
  'bandwidthHz',
  'offsetHz',
  'scan',
  'centreHz',
  'ldro',
  'invertIq',
  'syncWord',
  'implicitHeader',
  'cancel',
  'detector',
  'effort',
  'backend',
] as const satisfies readonly (keyof ReceiverOptions)[];

/** What a receiver searches, with the defaults filled in. */
export interface SearchedSettings {
  readonly sf: readonly number[];
  readonly bandwidthHz: readonly number[];
  /** Empty for a scan. */
  readonly offsetHz: readonly number[];
  readonly invertIq: readonly boolean[];
  /** True for a scan, and otherwise left out. */
  readonly scan?: boolean;
}

/** What a receiver has met so far, for explaining why it found no frame. */
export interface ReceiverCounts {
  readonly samples: number;
  /** Samples that were NaN or infinite, and were read as 0. */
  readonly invalidSamples: number;
  /** Preambles with no valid header behind them: too weak, or frames with an implicit header. */
  readonly badHeaders: number;
  /** Frames left out because `syncWord` names another. */
  readonly otherSyncWords: number;
  /** SE-LoRa frames of a later version of the format, which cannot be read. */
  readonly laterVersions: number;
  /**
   * Frames left out as a second hearing of another: its echo, image or leak, or on another channel.
   * A scan does not count those that overlap the frame that it keeps.
   */
  readonly suppressedFrames?: number;
  /** Preambles that a scan saw while it had as many channels awake as it can. */
  readonly missedPreambles?: number;
}
