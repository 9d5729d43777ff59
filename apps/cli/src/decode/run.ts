import { type Recording, RecordingError } from '@selora/iq';
import type { OpenedRecording } from '@selora/iq/node';
import { type ReceivedFrame, Receiver, type ReceiverOptions } from '@selora/receiver';
import { requireSeparateFiles, sampleRateOf, withRecording } from '../recording/input.js';
import { ldroOf } from '../recording/options.js';
import { sigmfPair } from '../recording/output.js';
import { finishAll, stopSignal, windUpOnSignal } from '../shared/ending.js';
import { EXIT_BAD_INPUT, EXIT_NOTHING_FOUND } from '../shared/exit.js';
import { ProgressBar } from '../shared/progress.js';
import { printJson, printLine, printNote } from '../shared/terminal.js';
import { counted } from '../shared/units.js';
import { describeSearch, listAdvice, listClues } from './advice.js';
import { annotationOutput } from './annotate.js';
import type { DecodeFlags } from './command.js';
import { frameLine, frameRecord, isSound, type TimedRecording } from './describe.js';
import { type Output, Outputs, payloadOutput, pcapOutput, spectrogramOutput } from './outputs.js';

interface Tally {
  frames: number;
  unsound: number;
  /** Of the frames, those whose payload Selora has no way to read. */
  unsupported: number;
}

export async function runDecode(path: string, flags: DecodeFlags): Promise<void> {
  const search = searchOptions(flags);
  const open = {
    format: flags.format,
    sampleRateHz: flags.sampleRate,
    centreHz: flags.frequency,
    signal: stopSignal,
  };
  await withRecording(path, open, async (input) => {
    const { recording } = input;
    // The recorded bandwidth holds only at the recorded rate.
    const bandwidthHz = flags.sampleRate === undefined ? recording.bandwidthHz : undefined;
    const sampleRateHz = sampleRateOf(recording, flags.bandwidth && Math.max(...flags.bandwidth));
    const timed = { ...recording, sampleRateHz };
    const receiver = new Receiver({
      ...search,
      sampleRateHz,
      bandwidthHz: flags.bandwidth ?? bandwidthHz,
    });
    const outputs = await openOutputs(path, input, timed, flags);
    const tally = { frames: 0, unsound: 0, unsupported: 0 };
    const progress = new ProgressBar();
    const report = (frame: ReceivedFrame): void => {
      progress.clear();
      if (flags.json) printJson(frameRecord(frame, timed));
      else printLine(frameLine(frame, timed));
      outputs.addFrame(frame);
      tally.frames++;
      if (!isSound(frame)) tally.unsound++;
      if (frame.unsupported) tally.unsupported++;
    };
    const receive = async (): Promise<void> => {
      for await (const samples of recording.samples()) {
        outputs.addSamples(samples);
        receiver.push(samples).forEach(report);
        if (input.sampleCount) progress.update(receiver.counts.samples / input.sampleCount);
      }
      receiver.flush().forEach(report);
      progress.clear();
    };
    if (input.isStream) await finishStream(receive, outputs, tally);
    else await receive().then(() => windUpOnSignal(() => outputs.finish()));
    conclude(tally, receiver, recording, sampleRateHz, flags);
  });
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

async function openOutputs(
  path: string,
  { paths, plainDataPath, isStream = false }: OpenedRecording,
  recording: TimedRecording,
  { payloadOut, pcap, annotate, spectrogram }: DecodeFlags,
): Promise<Outputs> {
  const metaPath = annotate && (sigmfPair(annotate)?.metaPath ?? annotate);
  const files = [payloadOut, pcap, metaPath, spectrogram].filter((file) => file !== undefined);
  if (files.includes('-'))
    throw new Error('standard output carries the frames: name a file, not -');
  requireSeparateFiles(paths, files);
  const outputs: Output[] = [];
  if (payloadOut !== undefined) outputs.push(payloadOutput(payloadOut));
  if (pcap !== undefined) outputs.push(pcapOutput(pcap, recording, isStream));
  if (annotate !== undefined) outputs.push(annotationOutput(annotate, recording, plainDataPath));
  if (spectrogram !== undefined)
    outputs.push(await spectrogramOutput(spectrogram, recording, path));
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

function conclude(
  tally: Tally,
  receiver: Receiver,
  recording: Recording,
  sampleRateHz: number,
  flags: DecodeFlags,
): void {
  const { invalidSamples, laterVersions } = receiver.counts;
  if (laterVersions > 0) {
    printNote(
      `skipped ${counted(laterVersions, 'SE-LoRa frame')} of a later version than this one`,
    );
  }
  if (invalidSamples > 0) {
    printNote(`read ${counted(invalidSamples, 'sample')} as 0 for being NaN or infinite`);
  }
  if (tally.unsound > 0 && (flags.payloadOut || flags.pcap)) {
    printNote(
      `${tally.unsound} of ${counted(tally.frames, 'frame')} had a bad CRC, were doubtful or were cut off, and were not written`,
    );
  }
  if (tally.unsupported > 0) {
    printNote(`${counted(tally.unsupported, 'frame')} had long interleaving, not supported`);
    if (tally.unsupported === tally.frames) process.exitCode ||= EXIT_NOTHING_FOUND;
  }
  if (tally.frames > 0 || process.exitCode) return;
  const clues = listClues(receiver, recording);
  if (recording.sampleRateHz === undefined) {
    const cures = ['give --sample-rate', ...clues].join('; or try ');
    throw new RecordingError(`no frame was found at the assumed sample rate: ${cures}`);
  }
  printNote(describeSearch(receiver, recording.format, sampleRateHz));
  for (const cure of [...clues, ...listAdvice(recording, flags)]) printNote(`try ${cure}`);
  process.exitCode = EXIT_NOTHING_FOUND;
}
