import type { ComplexBuffer } from '@selora/dsp';
import { captureAt } from '@selora/iq';
import type { OpenedRecording } from '@selora/iq/node';
import type { ReceivedFrame } from '@selora/receiver';
import { ThreadedReceiver } from '@selora/receiver/node';
import { requireSeparateFiles, type TimedRecording, withRecording } from '../recording/input.js';
import { sigmfPair } from '../recording/output.js';
import { finishAll, stopSignal, windUpOnSignal } from '../shared/ending.js';
import { EXIT_BAD_INPUT } from '../shared/exit.js';
import { printFields, printJson } from '../shared/terminal.js';
import { annotationOutput } from './annotate.js';
import { CentreFirst } from './centre-first.js';
import type { DecodeFlags } from './command.js';
import { conclude, Tally } from './conclude.js';
import { frameFields, recordOf } from './describe.js';
import { announceScan, hasRoomToScan, listen } from './listen.js';
import { LiveClock } from './live-clock.js';
import { type Output, Outputs, pcapOutput, spectrogramOutput } from './outputs.js';
import { payloadOutput } from './payload-output.js';
import { settleRate } from './sample-rate.js';
import { receiverOptionsOf, searchOf } from './search.js';

export async function runDecode(path: string, flags: DecodeFlags): Promise<void> {
  const search = searchOf(flags);
  const open = {
    format: flags.format,
    sampleRateHz: flags.sampleRate,
    centreHz: flags.frequency,
    timeMs: flags.startTime,
    signal: stopSignal,
  };
  await withRecording(path, open, async (input) => {
    const { recording } = input;
    const stated = await settleRate(input, search, flags.bandwidth && Math.max(...flags.bandwidth));
    const { sampleRateHz } = stated;
    const needsClock = input.isStream && captureAt(stated, 0).timeMs === undefined;
    const clock = needsClock ? new LiveClock(stated) : undefined;
    const timed = clock?.recording ?? stated;
    const options = receiverOptionsOf(search, flags, input, stated);
    let receiver = new ThreadedReceiver(options);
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
    const scanIfNeeded = async (): Promise<void> => {
      const frames = new CentreFirst(report);
      try {
        await listen(receiver, { ...pass, onFrame: frames.fromCentre });
        const scanner = frames.settled ? undefined : announceScan(options);
        if (!scanner) return;
        receiver = scanner;
        await withRecording(path, { ...open, notify: () => {} }, (again) =>
          listen(scanner, { input: again, sampleRateHz, flags, onFrame: frames.fromScan }),
        );
      } finally {
        frames.finish();
      }
    };
    if (input.isStream) {
      await finishStream(() => listen(receiver, pass), outputs, tally);
    } else {
      const isUntold = flags.scan === undefined && flags.offset === undefined;
      const mayScan = isUntold && hasRoomToScan(receiver.searched, sampleRateHz);
      await (mayScan ? scanIfNeeded() : listen(receiver, pass));
      await windUpOnSignal(() => outputs.finish());
    }
    conclude(tally, receiver, recording, stated, flags);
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
