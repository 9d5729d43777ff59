import { captureAt, loraTapFileHeader, loraTapRecord } from '@selora/iq';
import { isSound, type ReceivedFrame } from '@selora/receiver';
import type { TimedRecording } from '../recording/index.js';
import type { Notify } from '../text/notify.js';
import { channelHzOf } from './describe.js';

/** Frames as a pcap file. LoRaTap cannot mark a bad CRC, so only sound frames are written. */
export class PcapWriter {
  #isUntimed = false;

  constructor(
    private readonly recording: TimedRecording,
    private readonly write: (bytes: Uint8Array) => void,
  ) {
    write(loraTapFileHeader());
  }

  add(frame: ReceivedFrame): void {
    if (!isSound(frame)) return;
    const { recording } = this;
    const sinceStartMs = (1000 * frame.startSample) / recording.sampleRateHz;
    const { timeMs } = captureAt(recording, frame.startSample);
    this.#isUntimed ||= timeMs === undefined;
    const frequencyHz = channelHzOf(frame, recording);
    // 0 is LoRaTap's "unknown".
    const bandwidthHz = recording.rateGuess ? 0 : frame.bandwidthHz;
    this.write(
      loraTapRecord({ ...frame, timeMs: timeMs ?? sinceStartMs, frequencyHz, bandwidthHz }),
    );
  }

  /** Says so if a frame in the file of this name has no true time. */
  warnOfTimes(name: string, notify: Notify): void {
    if (this.#isUntimed)
      notify(`the times in ${name} count from 1970: ${timeAdvice(this.recording)}`);
  }
}

function timeAdvice({ localTime }: TimedRecording): string {
  return localTime === undefined
    ? 'the recording gives none, and --start-time sets it'
    : `the name's time has no zone, so give it with one, as in --start-time ${localTime}+01:00`;
}
