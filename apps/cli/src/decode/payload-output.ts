import { counted } from '@selora/commands';
import type { TimedRecording } from '@selora/commands/recording';
import { findGaps, isSound, type ReceivedFrame } from '@selora/receiver';
import { AtomicFile } from '../shared/atomic-file.js';
import { printNote } from '../shared/terminal.js';
import type { Output } from './outputs.js';

/** As many as `encode` can send. A longer stream is no file, and is not watched for holes. */
const MAX_WATCHED_FRAMES = 100_000;

const MAX_LISTED_HOLES = 5;

/** A frame, and how many bytes were written before it. */
interface Entry {
  readonly frame: ReceivedFrame;
  readonly atByte: number;
}

/** Joins the sound frames' payloads. With none, a file already at the path is left alone. */
export function payloadOutput(path: string, { sampleRateHz }: TimedRecording): Output {
  const file = new AtomicFile(path);
  const entries: Entry[] = [];
  let size = 0;
  let isEmpty = true;
  return {
    addFrame(frame) {
      if (entries.length < MAX_WATCHED_FRAMES) entries.push({ frame, atByte: size });
      if (!isSound(frame)) return;
      file.write(frame.payload);
      size += frame.payload.length;
      isEmpty = false;
    },
    finish() {
      if (isEmpty) return file.discard();
      file.commit();
      warnOfHoles(path, entries, sampleRateHz);
    },
  };
}

function warnOfHoles(path: string, entries: readonly Entry[], sampleRateHz: number): void {
  const frames = entries.map(({ frame }) => frame);
  const gaps = new Map(findGaps(frames, sampleRateHz).map((gap) => [gap.before, gap.frames]));
  const holes = entries.flatMap(({ frame, atByte }, i) => {
    const count = (gaps.get(i) ?? 0) + Number(!isSound(frame));
    return count === 0 ? [] : `${counted(count, 'frame')} at byte ${atByte}`;
  });
  if (holes.length === 0) return;
  const unlisted = holes.length - MAX_LISTED_HOLES;
  const more = unlisted > 0 ? `, and ${counted(unlisted, 'more gap')}` : '';
  printNote(
    `warning: ${path} has a gap where frames seem to be missing: ${holes.slice(0, MAX_LISTED_HOLES).join(', ')}${more}`,
  );
}
