import {
  conclude,
  frameFields,
  receiverOptionsOf,
  recordOf,
  searchFile,
  searchOf,
  settleRate,
  Tally,
} from '@selora/commands/decode';
import type { TimedRecording } from '@selora/commands/recording';
import type { ComplexBuffer } from '@selora/dsp';
import { captureAt } from '@selora/iq';
import { type OpenedRecording, openRecording } from '@selora/iq/node';
import type { ReceivedFrame, ReceiverOptions } from '@selora/receiver';
import { ThreadedReceiver } from '@selora/receiver/node';
import { requireSeparateFiles, withRecording } from '../recording/input.js';
import { sigmfPair } from '../recording/output.js';
import { finishAll, stopSignal, windUpOnSignal } from '../shared/ending.js';
import { EXIT_BAD_INPUT, EXIT_NOTHING_FOUND } from '../shared/exit.js';
import { printFields, printJson, printNote } from '../shared/terminal.js';
import { annotationOutput } from './annotate.js';
import type { DecodeFlags } from './command.js';
import { listen } from './listen.js';
import { LiveClock } from './live-clock.js';
import { type Output, Outputs, pcapOutput, spectrogramOutput } from './outputs.js';
import { payloadOutput } from './payload-output.js';

/** A file of fewer samples is done about as soon as threads would have started. */
const MIN_SAMPLES_FOR_THREADS = 2 ** 21;

export async function runDecode(path: string, flags: DecodeFlags): Promise<void> {
  const search = searchOf(flags, printNote);
  const open = {
    format: flags.format,
    sampleRateHz: flags.sampleRate,
    centreHz: flags.frequency,
    timeMs: flags.startTime,
    signal: stopSignal,
  };
  await withRecording(path, open, async (input) => {
    const { recording, plainDataPath, sampleCount = Number.POSITIVE_INFINITY } = input;
    const reread =
      plainDataPath === undefined
        ? undefined
        : async () =>
            (await openRecording(plainDataPath, { format: recording.format })).recording.samples();
    const stated = await settleRate({ recording, reread }, search, flags, printNote);
    const { sampleRateHz } = stated;
    const needsClock = input.isStream && captureAt(stated, 0).timeMs === undefined;
    const clock = needsClock ? new LiveClock(stated) : undefined;
    const timed = clock?.recording ?? stated;
    const options = receiverOptionsOf(search, flags, stated);
    const threads = flags.threads ?? (sampleCount < MIN_SAMPLES_FOR_THREADS ? 1 : undefined);
    const createReceiver = (given: ReceiverOptions) => new ThreadedReceiver({ ...given, threads });
    const first = createReceiver(options);
    const outputs = await openOutputs(path, input, { stated, timed }, flags);
    const tally = new Tally();
    const report = (frame: ReceivedFrame): void => {
      outputs.addFrame(frame);
      if (flags.json) printJson(recordOf(frame, timed));
      else printFields(frameFields(frame, timed));
      tally.add(frame);
    };
    const onSamples = (samples: ComplexBuffer): void => {
      clock?.count(samples.re.length);
      outputs.addSamples(samples);
    };
    const pass = { input, sampleRateHz, flags, onSamples, onFrame: report };
    let receiver = first;
    if (input.isStream) {
      await finishStream(() => listen(first, pass), outputs, tally);
    } else {
      receiver = await searchFile(first, {
        options,
        createReceiver,
        listen: (each, onFrame) =>
          each === first
            ? listen(first, { ...pass, onFrame })
            : withRecording(path, { ...open, notify: () => {} }, (again) =>
                listen(each, { input: again, sampleRateHz, flags, onFrame }),
              ),
        report,
        notify: printNote,
      });
      await windUpOnSignal(() => outputs.finish());
    }
    const wasCutShort = Boolean(process.exitCode);
    if (conclude({ tally, receiver, recording, timed: stated, flags, wasCutShort }, printNote)) {
      process.exitCode = EXIT_NOTHING_FOUND;
    }
  });
}

/** The clock is a guess at the time of a stream, so `stated`, which is without it, is what is stored. */
async function openOutputs(
  path: string,
  { paths, plainDataPath, isStream = false }: OpenedRecording,
  { stated, timed }: Record<'stated' | 'timed', TimedRecording>,
  { payloadOut, pcap, annotate, spectrogram }: DecodeFlags,
): Promise<Outputs> {
  const metaPath = annotate && (sigmfPair(annotate)?.metaPath ?? annotate);
  const files = [payloadOut, pcap, metaPath, spectrogram].filter((file) => file !== undefined);
  if (files.includes('-'))
    throw new Error('standard output carries the frames: name a file, not -');
  requireSeparateFiles(paths, files);
  const outputs: Output[] = [];
  if (payloadOut !== undefined) outputs.push(payloadOutput(payloadOut, stated));
  if (annotate !== undefined) outputs.push(annotationOutput(annotate, stated, plainDataPath));
  if (spectrogram !== undefined) outputs.push(await spectrogramOutput(spectrogram, stated, path));
  // Last, since a live one takes its name at once: a bad path above must not cost an earlier file.
  if (pcap !== undefined) outputs.push(pcapOutput(pcap, timed, isStream));
  return new Outputs(outputs);
}

/** A stream cannot be read again, so whatever ends it, the outputs get the frames so far. */
async function finishStream(
  receive: () => Promise<void>,
  outputs: Outputs,
  tally: Tally,
): Promise<void> {
  await windUpOnSignal(async () => {
    try {
      await receive();
    } catch (error) {
      if (tally.frames === 0) throw error;
      await finishAll([() => Promise.reject(error), () => outputs.finish()]);
    }
    await outputs.finish();
  });
  // Ctrl-C is the usual end of a stream, and no failure.
  if (stopSignal.reason === 'SIGINT' && process.exitCode !== EXIT_BAD_INPUT) process.exitCode = 0;
}
