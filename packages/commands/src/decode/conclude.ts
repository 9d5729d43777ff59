import { type Recording, RecordingError } from '@selora/iq';
import { isSound, type ReceivedFrame } from '@selora/receiver';
import type { TimedRecording } from '../recording/index.js';
import type { Notify } from '../text/notify.js';
import { counted } from '../text/units.js';
import { describeSearch, listAdvice, listClues, listCrcAdvice } from './advice.js';
import type { DecodeFlags } from './flags.js';
import type { Listener } from './listener.js';

/** What was found, as far as the last words need it. */
export class Tally {
  frames = 0;
  unsound = 0;
  /** Of the frames, those whose payload Selora has no way to read. */
  unsupported = 0;
  badCrcs = 0;
  /** The frame with a bad CRC that had the best chance. */
  bestBad: ReceivedFrame | undefined;

  add(frame: ReceivedFrame): void {
    this.frames++;
    if (!isSound(frame)) this.unsound++;
    if (frame.unsupported) this.unsupported++;
    else if (frame.crc === 'bad' && !frame.truncated) {
      this.badCrcs++;
      if (frame.snrDb > (this.bestBad?.snrDb ?? -Infinity)) this.bestBad = frame;
    }
  }
}

/** A run of `decode` that has ended. */
export interface Ending {
  readonly tally: Tally;
  /** The one that listened last. */
  readonly receiver: Listener;
  readonly recording: Recording;
  readonly timed: TimedRecording;
  readonly flags: DecodeFlags;
  /** If so, finding no frame says nothing of the recording. */
  readonly wasCutShort?: boolean;
}

/** Says what was left out and what to try. Gives true if the search was in vain. */
export function conclude(ending: Ending, notify: Notify): boolean {
  const { tally, receiver, recording, flags } = ending;
  const { sampleRateHz, rateGuess } = ending.timed;
  const { invalidSamples, laterVersions, badHeaders } = receiver.counts;
  const { suppressedFrames = 0, missedPreambles = 0 } = receiver.counts;
  if (suppressedFrames > 0) {
    notify(
      `left out ${counted(suppressedFrames, 'frame')} as an image, echo or second hearing of another`,
    );
  }
  if (missedPreambles > 0) {
    notify(
      `warning: too many channels were busy at once to follow ${counted(missedPreambles, 'preamble')}: narrow the scan with --bandwidth or --sf`,
    );
  }
  if (laterVersions > 0) {
    notify(`skipped ${counted(laterVersions, 'SE-LoRa frame')} of a later version than this one`);
  }
  if (invalidSamples > 0) {
    notify(`read ${counted(invalidSamples, 'sample')} as 0 for being NaN or infinite`);
  }
  if (tally.unsound > 0 && (flags.payloadOut || flags.pcap)) {
    notify(
      `${tally.unsound} of ${counted(tally.frames, 'frame')} had a bad CRC, were doubtful or were cut off, and were not written`,
    );
  }
  if (tally.unsupported > 0) {
    notify(`${counted(tally.unsupported, 'frame')} had long interleaving, not supported`);
  }
  if (tally.bestBad && tally.unsound === tally.frames) {
    const which = tally.badCrcs === 1 ? 'the one CRC' : `all ${tally.badCrcs} CRCs`;
    notify(`no frame is sound: ${which} failed`);
    for (const cure of listCrcAdvice(tally.bestBad, recording, flags)) notify(`try ${cure}`);
  } else if (flags.payloadOut && tally.frames > 0 && badHeaders > 0) {
    notify(
      `warning: ${flags.payloadOut} may lack ${counted(badHeaders, 'frame')} whose header was lost`,
    );
  }
  if (ending.wasCutShort) return false;
  if (tally.frames > 0) return tally.unsupported === tally.frames;
  const clues = listClues(receiver, recording);
  if (recording.sampleRateHz === undefined) {
    const cures = ['give --sample-rate', ...clues].join('; or try ');
    throw new RecordingError(`no frame was found at the assumed sample rate: ${cures}`);
  }
  notify(describeSearch(receiver, recording.format, sampleRateHz));
  if (rateGuess) clues.unshift('--sample-rate: this one is only a guess');
  for (const cure of [...clues, ...listAdvice(receiver, recording, flags)]) notify(`try ${cure}`);
  return true;
}
