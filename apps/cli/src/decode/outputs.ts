import { basename } from 'node:path';
import { type ComplexBuffer, RunningSpectrogram } from '@selora/dsp';
import { captureAt, loraTapFileHeader, loraTapRecord } from '@selora/iq';
import type { ReceivedFrame } from '@selora/receiver';
import { AtomicFile } from '../shared/atomic-file.js';
import { channelHzOf, frameLabel, isSound, type TimedRecording } from './describe.js';

/** A file that `decode` makes as it goes. Nothing appears until `finish`. */
export interface Output {
  addSamples?(samples: ComplexBuffer): void;
  addFrame(frame: ReceivedFrame): void;
  finish(): void | Promise<void>;
}

/** The band that a frame covers, from the centre of the recording. */
export function bandOf(frame: ReceivedFrame): { lowHz: number; highHz: number } {
  const centreHz = frame.offsetHz + frame.cfoHz;
  return { lowHz: centreHz - frame.bandwidthHz / 2, highHz: centreHz + frame.bandwidthHz / 2 };
}

/** With no sound frame, a file already at the path is left alone. */
export function payloadOutput(path: string): Output {
  const file = new AtomicFile(path);
  let isEmpty = true;
  return {
    addFrame(frame) {
      if (!isSound(frame)) return;
      file.write(frame.payload);
      isEmpty = false;
    },
    finish: () => (isEmpty ? file.discard() : file.commit()),
  };
}

/** LoRaTap cannot mark a bad CRC, so such frames are left out. */
export function pcapOutput(path: string, recording: TimedRecording): Output {
  const file = new AtomicFile(path);
  file.write(loraTapFileHeader());
  return {
    addFrame(frame) {
      if (!isSound(frame)) return;
      const sinceStartMs = (1000 * frame.startSample) / recording.sampleRateHz;
      const { timeMs = sinceStartMs } = captureAt(recording, frame.startSample);
      file.write(loraTapRecord({ ...frame, timeMs, frequencyHz: channelHzOf(frame, recording) }));
    },
    finish: () => file.commit(),
  };
}

export async function spectrogramOutput(
  path: string,
  { sampleRateHz }: TimedRecording,
  inputPath: string,
): Promise<Output> {
  const { drawSpectrogram } = await import('@selora/plot');
  const { requireFigurePath, writeFigure } = await import('../shared/figure-file.js');
  requireFigurePath(path);
  const spectrogram = new RunningSpectrogram({ size: 256, maxWindows: 1400 });
  const frames: ReceivedFrame[] = [];
  return {
    addSamples: (samples) => spectrogram.push(samples),
    addFrame: (frame) => frames.push(frame),
    async finish() {
      const { powerDb, sampleCount } = spectrogram.finish();
      const svg = await drawSpectrogram({
        powerDb,
        timeSeconds: [0, sampleCount / sampleRateHz],
        frequencyHz: [-sampleRateHz / 2, sampleRateHz / 2],
        frames: frames.map((frame) => ({
          startSeconds: frame.startSample / sampleRateHz,
          endSeconds: (frame.startSample + frame.sampleCount) / sampleRateHz,
          ...bandOf(frame),
          label: frameLabel(frame),
          failed: !isSound(frame),
        })),
        title: inputPath === '-' ? undefined : basename(inputPath),
      });
      await writeFigure(path, svg);
    },
  };
}
