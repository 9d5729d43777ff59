import { availableParallelism } from 'node:os';
import type { ComplexBuffer } from '@selora/dsp';
import type { OpenedRecording } from '@selora/iq/node';
import type { ReceivedFrame } from '@selora/receiver';
import type { ThreadedReceiver } from '@selora/receiver/node';
import { ProgressBar } from '../shared/progress.js';
import { gatherOutput } from '../shared/terminal.js';
import type { DecodeFlags } from './command.js';
import { Pace, warnOfPace } from './pace.js';

/** One pass of a receiver through a recording. */
export interface Pass {
  readonly input: OpenedRecording;
  readonly sampleRateHz: number;
  readonly flags: DecodeFlags;
  readonly onSamples?: (samples: ComplexBuffer) => void;
  readonly onFrame: (frame: ReceivedFrame) => void;
}

/** Puts a whole recording through a receiver, and closes that. */
export async function listen(receiver: ThreadedReceiver, pass: Pass): Promise<void> {
  const { input, flags } = pass;
  const progress = new ProgressBar();
  let pace = input.isStream ? new Pace(pass.sampleRateHz) : undefined;
  const report = (frames: readonly ReceivedFrame[]): void => {
    if (frames.length > 0) progress.clear();
    for (const frame of frames) pass.onFrame(frame);
  };
  // A live stream's frames are wanted at once.
  const release = input.isStream ? undefined : gatherOutput();
  try {
    for await (const samples of input.recording.samples()) {
      const arrivedMs = performance.now();
      pass.onSamples?.(samples);
      report(await receiver.push(samples));
      if (input.sampleCount) progress.update(receiver.counts.samples / input.sampleCount);
      const slowPace = pace?.count(samples.re.length, arrivedMs, performance.now());
      if (slowPace === undefined) continue;
      warnOfPace(slowPace, receiver, flags, availableParallelism());
      pace = undefined;
    }
    report(await receiver.flush());
  } finally {
    release?.();
    progress.clear();
    await receiver.close();
  }
}
