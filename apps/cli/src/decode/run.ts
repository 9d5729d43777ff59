import { captureAt, type Recording } from '@selora/iq';
import type { OpenedRecording } from '@selora/iq/node';
import { type ReceivedFrame, Receiver, type ReceiverOptions } from '@selora/receiver';
import { requireSeparateFiles, type TimedRecording, withRecording } from '../recording/input.js';
import { ldroOf } from '../recording/options.js';
import { sigmfPair } from '../recording/output.js';
import { bandwidthsToSearch } from '../shared/bandwidth.js';
import { finishAll, stopSignal, windUpOnSignal } from '../shared/ending.js';
import { EXIT_BAD_INPUT } from '../shared/exit.js';
import { ProgressBar } from '../shared/progress.js';
import { printFields, printJson, printNote } from '../shared/terminal.js';
import { annotationOutput } from './annotate.js';
import type { DecodeFlags } from './command.js';
import { conclude, Tally } from './conclude.js';
import { frameFields, recordOf } from './describe.js';
import { LiveClock } from './live-clock.js';
import { type Output, Outputs, pcapOutput, spectrogramOutput } from './outputs.js';
import { payloadOutput } from './payload-output.js';
import { settleRate } from './sample-rate.js';

export async function runDecode(path: string, flags: DecodeFlags): Promise<void> {
  const search = searchOptions(flags);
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
    const bandwidthHz = bandwidthsOf(flags, recording, sampleRateHz);
    const receiver = new Receiver({ ...search, sampleRateHz, bandwidthHz });
    const outputs = await openOutputs(path, input, { stated, timed }, flags);
    const tally = new Tally();
    const progress = new ProgressBar();
    const report = (frame: ReceivedFrame): void => {
      progress.clear();
      outputs.addFrame(frame);
      if (flags.json) printJson(recordOf(frame, timed));
      else printFields(frameFields(frame, timed));
      tally.add(frame);
    };
    const receive = async (): Promise<void> => {
      for await (const samples of recording.samples()) {
        clock?.count(samples.re.length);
        outputs.addSamples(samples);
        receiver.push(samples).forEach(report);
        if (input.sampleCount) progress.update(receiver.counts.samples / input.sampleCount);
      }
      receiver.flush().forEach(report);
      progress.clear();
    };
    if (input.isStream) await finishStream(receive, outputs, tally);
    else await receive().then(() => windUpOnSignal(() => outputs.finish()));
    conclude(tally, receiver, recording, stated, flags);
  });
}

function bandwidthsOf(
  flags: DecodeFlags,
  recording: Recording,
  sampleRateHz: number,
): ReceiverOptions['bandwidthHz'] {
  if (flags.bandwidth !== undefined) return bandwidthsToSearch(flags.bandwidth, sampleRateHz);
  // The recorded bandwidth holds only at the recorded rate.
  return flags.sampleRate === undefined ? recording.bandwidthHz : undefined;
}

function searchOptions(flags: DecodeFlags): Omit<ReceiverOptions, 'sampleRateHz'> {
  const { sf, offset: offsetHz, syncWord, invertIq, effort, length, codingRate, crc } = flags;
  const search = { sf, offsetHz, syncWord, invertIq, effort, ldro: ldroOf(flags.ldro) };
  if (flags.implicitHeader) {
    if (length === undefined && !crc) {
      throw new Error('--implicit-header with --no-crc needs --length, 1 to 255 bytes');
    }
    return { ...search, implicitHeader: { length, codingRate, crc } };
  }
  if (length !== undefined || codingRate !== undefined || !crc) {
    printNote('--length, --coding-rate and --no-crc count only with --implicit-header');
  }
  return search;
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
