import { captureAt, type RecordingInfo } from '@selora/iq';
import { type FrameRecord, frameRecord, hexOf, type ReceivedFrame } from '@selora/receiver';
import type { TimedRecording } from '../recording/index.js';
import { safeText } from '../text/safe.js';
import { counted, withUnit } from '../text/units.js';

export function verdictOf(frame: ReceivedFrame): string {
  if (frame.unsupported) return `${frame.unsupported}, not supported`;
  if (frame.truncated) return 'cut off';
  if (frame.doubtful) return 'no CRC, DOUBTFUL';
  if (frame.length === null) return 'length not found';
  return { ok: 'CRC ok', bad: 'CRC BAD', none: 'no CRC' }[frame.crc];
}

function signed(value: number, digits: number): string {
  const rounded = Number(value.toFixed(digits));
  return `${rounded < 0 ? '' : '+'}${rounded.toFixed(digits)}`;
}

/** Quoted if it is all plain text, and in hexadecimal if not. */
export function showPayload(payload: Uint8Array): string {
  const text = new TextDecoder('utf-8', { ignoreBOM: true }).decode(payload);
  const quoted = JSON.stringify(text);
  const isText = /^(?:[^\p{C}\ufffd]|[\t\r\n])+$/u.test(text);
  return isText ? safeText(quoted) : hexOf(payload);
}

/** The radio frequency of the frame's channel, if the recording gives its own. */
export function channelHzOf(frame: ReceivedFrame, recording: RecordingInfo): number | undefined {
  const { centreHz } = captureAt(recording, frame.startSample);
  return centreHz === undefined ? undefined : centreHz + frame.offsetHz;
}

/** The band that a frame covers, from the centre of the recording. */
export function bandOf(frame: ReceivedFrame): { lowHz: number; highHz: number } {
  const centreHz = frame.offsetHz + frame.cfoHz;
  return { lowHz: centreHz - frame.bandwidthHz / 2, highHz: centreHz + frame.bandwidthHz / 2 };
}

/** A few words for a box on a spectrogram. */
export function frameLabel(frame: ReceivedFrame): string {
  return `SF${frame.sf}${frame.overlap > 1 ? ` K=${frame.overlap}` : ''} ${verdictOf(frame)}`;
}

/** The fields of a frame's line. */
export function frameFields(frame: ReceivedFrame, recording: TimedRecording): string[] {
  const channelHz = channelHzOf(frame, recording);
  const settings = [
    `SF${frame.sf}`,
    withUnit(frame.bandwidthHz, 'Hz'),
    frame.codingRate,
    frame.overlap > 1 && `K=${frame.overlap} ${frame.phaseLaw}`,
    frame.lowSfForm,
    frame.ldro && 'LDRO',
    frame.invertIq && 'inverted',
    `sync 0x${frame.syncWord.toString(16).padStart(2, '0')}`,
  ];
  const fields = [
    `${(Math.max(0, frame.startSample) / recording.sampleRateHz).toFixed(4)} s`,
    channelHz === undefined
      ? frame.offsetHz !== 0 && `offset ${withUnit(frame.offsetHz, 'Hz')}`
      : withUnit(channelHz, 'Hz'),
    settings.filter(Boolean).join(' '),
    `SNR ${frame.snrDb.toFixed(1)} dB`,
    `CFO ${signed(frame.cfoHz, 0)} Hz`,
    `clock ${signed(frame.clockPpm, 1)} ppm`,
    verdictOf(frame),
    counted(frame.unsupported ? (frame.length ?? 0) : frame.payload.length, 'byte'),
    showPayload(frame.payload),
  ];
  return fields.filter((field): field is string => Boolean(field));
}

/** A line of `decode --json`. */
export function recordOf(frame: ReceivedFrame, recording: TimedRecording): FrameRecord {
  const { sampleRateHz, rateGuess } = recording;
  const moment = captureAt(recording, frame.startSample);
  return frameRecord(frame, {
    sampleRateHz,
    sampleRateAssumed: rateGuess !== undefined,
    ...moment,
  });
}
