import { basename } from 'node:path';
import { causeOf } from '@selora/commands';
import { bandOf, frameLabel, PcapWriter } from '@selora/commands/decode';
import type { TimedRecording } from '@selora/commands/recording';
import { type ComplexBuffer, RunningSpectrogram } from '@selora/dsp';
import { isSound, type ReceivedFrame } from '@selora/receiver';
import { AtomicFile } from '../shared/atomic-file.js';
import { finishAll } from '../shared/ending.js';
import { GrowingFile } from '../shared/growing-file.js';
import { printNote } from '../shared/terminal.js';

/** A file that `decode` makes as it goes. */
export interface Output {
  addSamples?(samples: ComplexBuffer): void;
  addFrame(frame: ReceivedFrame): void;
  finish(): void | Promise<void>;
}

/** The outputs as one. An output that fails is given up, and does not cost the others. */
export class Outputs implements Output {
  #open: readonly Output[];
  readonly #failures: unknown[] = [];

  constructor(outputs: readonly Output[]) {
    this.#open = outputs;
  }

  addSamples(samples: ComplexBuffer): void {
    this.#each((output) => output.addSamples?.(samples));
  }

  addFrame(frame: ReceivedFrame): void {
    this.#each((output) => output.addFrame(frame));
  }

  async finish(): Promise<void> {
    await finishAll(this.#open.map((output) => () => output.finish()));
    if (this.#failures.length > 0) throw this.#failures[0];
  }

  #each(action: (output: Output) => void): void {
    for (const output of this.#open) {
      try {
        action(output);
      } catch (error) {
        this.#open = this.#open.filter((other) => other !== output);
        if (this.#open.length === 0) throw error;
        this.#failures.push(error);
        printNote(`${causeOf(error)}; going on with the other outputs`);
      }
    }
  }
}

/** A live one can be read as it grows. */
export function pcapOutput(path: string, recording: TimedRecording, isLive: boolean): Output {
  const file = isLive ? new GrowingFile(path) : new AtomicFile(path);
  const pcap = new PcapWriter(recording, (bytes) => file.write(bytes));
  return {
    addFrame: (frame) => pcap.add(frame),
    finish() {
      file.commit();
      pcap.warnOfTimes(path, printNote);
    },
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
