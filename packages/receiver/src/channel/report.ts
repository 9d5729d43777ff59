// What a channel tells the referee. It is all plain data, which can cross between threads.
import type { Lock } from '../acquire/synchronise.js';
import type { Rejection } from '../demodulate/body.js';
import type { ReceivedFrame } from '../frame.js';

/** Where a channel lies in the recording. */
export interface Place {
  /** Its centre, from the recording's. */
  readonly offsetHz: number;
  /** The recording's sample with which it begins. */
  readonly startSample: number;
}

/** Where a lock lies in the recording's time and frequency. */
export interface Claim {
  readonly downSeconds: number;
  readonly symbolSeconds: number;
  readonly centreHz: number;
  readonly bandwidthHz: number;
  readonly invertIq: boolean;
  readonly amplitude: number;
  /** Of the recording, whose frequencies go round a circle of this length. */
  readonly sampleRateHz: number;
}

/** A frame as one channel heard it. Others may have heard the same transmission. */
export interface Hearing {
  readonly claim: Claim;
  readonly frame: ReceivedFrame;
}

/** What a channel has met since its last report. */
export interface ChannelReport {
  readonly heard: readonly Hearing[];
  /** The frames that it is still reading. */
  readonly open: readonly Claim[];
  /** Why each preamble that was certain gave no frame. */
  readonly rejections: readonly Rejection[];
}

export function claimOf({ lane, downTime, frequencyBins, amplitude }: Lock, place: Place): Claim {
  const { bandwidthHz, sampleRateHz } = lane.band.settings;
  const { invertIq } = lane;
  const symbolSeconds = lane.chips / bandwidthHz;
  const centreHz = place.offsetHz + (invertIq ? -frequencyBins : frequencyBins) / symbolSeconds;
  const downSeconds = place.startSample / sampleRateHz + downTime * symbolSeconds;
  return { downSeconds, symbolSeconds, centreHz, bandwidthHz, invertIq, amplitude, sampleRateHz };
}

/** Puts a frame, which counts from its channel's centre and start, in the recording's terms. */
export function placed(frame: ReceivedFrame, place: Place): ReceivedFrame {
  return { ...frame, offsetHz: place.offsetHz, startSample: place.startSample + frame.startSample };
}
