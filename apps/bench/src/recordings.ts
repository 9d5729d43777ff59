import { appendFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Channel } from '@selora/channel';
import { createComplexBuffer, Random } from '@selora/dsp';
import { encodeSamples, peakMagnitude, type SampleFormat, scaleToFit } from '@selora/iq';
import { addFrame, buildFrame } from '@selora/modem';
import type { Probe } from './comparison.js';
import { runNode } from './probes.js';

const BANDWIDTH_HZ = 125_000;
const PAYLOAD_BYTES = 32;

export interface RecordingPlan {
  /** One frame of each, in turn, over and over. */
  readonly sfs: readonly number[];
  /** K; 1 by default. */
  readonly overlap?: number;
  /** The part of the time that frames fill. */
  readonly duty: number;
  readonly sampleRateHz: number;
  readonly format: SampleFormat;
  readonly seconds: number;
  /** Whether `decode` is told the SF, bandwidth and offset. */
  readonly told: boolean;
}

/** Writes the recording, at 0 dB with a carrier offset, and says what it holds. */
function writeRecording(path: string, plan: RecordingPlan): { samples: number; frames: number } {
  const { sfs, overlap, duty, sampleRateHz, format, seconds } = plan;
  const random = new Random(1);
  const samplesPerChip = sampleRateHz / BANDWIDTH_HZ;
  const channel = new Channel(
    { sampleRateHz, bandwidthHz: BANDWIDTH_HZ, snrDb: 0, cfoHz: 3100 },
    random,
  );
  const round = sfs.map((sf) => {
    const frame = buildFrame(
      Uint8Array.from({ length: PAYLOAD_BYTES }, () => random.integer(256)),
      { sf, overlap },
    );
    const length = frame.layout.totalChips * samplesPerChip;
    const samples = createComplexBuffer(Math.ceil(length / duty));
    addFrame(samples, frame, { samplesPerChip, startSample: (samples.re.length - length) / 2 });
    return samples;
  });
  writeFileSync(path, '');
  const held = { samples: 0, frames: 0 };
  for (; held.samples < seconds * sampleRateHz; held.frames++) {
    const samples = channel.push(round[held.frames % round.length]);
    appendFileSync(
      path,
      encodeSamples(samples, format, scaleToFit(peakMagnitude(samples), format)),
    );
    held.samples += samples.re.length;
  }
  return held;
}

/** `selora decode` as a whole process, in CPU seconds a sample. The file is made on first use. */
export function decoding(folder: string, plan: RecordingPlan): Probe {
  const path = join(folder, `${Object.values(plan).join('-')}.iq`);
  const args = [
    'decode',
    path,
    '--json',
    '--format',
    plan.format,
    '--sample-rate',
    `${plan.sampleRateHz}`,
  ];
  if (plan.told)
    args.push('--sf', plan.sfs.join(), '--bandwidth', `${BANDWIDTH_HZ}`, '--offset', '0');
  let held: ReturnType<typeof writeRecording> | undefined;
  return ({ cli }) => {
    held ??= writeRecording(path, plan);
    const { seconds, peakMiB, stdout } = runNode([cli, ...args]);
    const good = stdout.split('\n').filter((line) => line && JSON.parse(line).crc === 'ok').length;
    return { seconds: seconds / held.samples, peakMiB, evidence: `${good}/${held.frames} frames` };
  };
}
