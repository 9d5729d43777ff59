import { fstatSync, type Stats, statSync } from 'node:fs';
import { resolve } from 'node:path';
import {
  fullScaleOf,
  MissingOptionError,
  parseSampleFormat,
  type Recording,
  RecordingError,
  type RecordingInfo,
} from '@selora/iq';
import { type OpenedRecording, type OpenFileOptions, openRecording } from '@selora/iq/node';
import { printNote } from '../shared/terminal.js';
import { withUnit } from '../shared/units.js';
import { DEFAULT_BANDWIDTH_HZ, DEFAULT_SAMPLES_PER_CHIP } from './options.js';

type InputOptions = Omit<OpenFileOptions, 'format'> & { format?: string };

const FLAG_OF = { format: '--format', sampleRateHz: '--sample-rate' };

/** Opens a recording for `work`, and puts its name before whatever is wrong with it. */
export async function withRecording<Result>(
  path: string,
  options: InputOptions,
  work: (input: OpenedRecording) => Promise<Result>,
): Promise<Result> {
  if (path === '-' && process.stdin.isTTY) {
    throw new Error('standard input is a terminal: pipe samples in, or name a file');
  }
  const format = options.format === undefined ? undefined : parseSampleFormat(options.format);
  const fullScale = fullScaleOf(options.format ?? '');
  let input: OpenedRecording | undefined;
  try {
    input = await openRecording(path, { notify: printNote, ...options, format, fullScale });
    return await work(input);
  } catch (error) {
    if (!(error instanceof RecordingError)) throw error;
    const message =
      error instanceof MissingOptionError
        ? `${error.problem}: give ${error.options.map((option) => FLAG_OF[option]).join(' and ')}`
        : error.message;
    throw new Error(`${path === '-' ? 'standard input' : path}: ${message}`, { cause: error });
  } finally {
    await input?.recording.close();
  }
}

/** A recording whose sample rate is known, or has been assumed. */
export type TimedRecording = RecordingInfo & { readonly sampleRateHz: number };

/** The recording with its rate or, for a raw file, the one that `encode` writes, marked as a guess. */
export function withRate(recording: Recording, bandwidthHz = DEFAULT_BANDWIDTH_HZ): TimedRecording {
  if (recording.sampleRateHz !== undefined) {
    return { ...recording, sampleRateHz: recording.sampleRateHz };
  }
  if (recording.container !== 'raw') {
    throw new MissingOptionError('its metadata has no sample rate', ['sampleRateHz']);
  }
  const sampleRateHz = DEFAULT_SAMPLES_PER_CHIP * bandwidthHz;
  printNote(
    `the file gives no sample rate: assuming ${withUnit(sampleRateHz, 'S/s')}, as encode writes; --sample-rate overrides`,
  );
  return { ...recording, sampleRateHz, rateGuess: 'assumed' };
}

function identityOf(stats: Stats | undefined): string | undefined {
  return stats?.isFile() ? `${stats.dev}:${stats.ino}` : undefined;
}

/** Whether two paths lead to one regular file, under whatever names and links. */
export function isSameFile(a: string, b: string): boolean {
  const [first, second] = [a, b].map((path) =>
    identityOf(path === '-' ? fstatSync(0) : statSync(path, { throwIfNoEntry: false })),
  );
  return first !== undefined && first === second;
}

/** Throws if an output would replace an input (standard input if there is none) or another output. */
export function requireSeparateFiles(inputs: readonly string[], outputs: readonly string[]): void {
  const files = outputs.filter((output) => output !== '-');
  for (const [i, output] of files.entries()) {
    if ((inputs.length > 0 ? inputs : ['-']).some((input) => isSameFile(input, output))) {
      throw new Error(`${output} is the input, which is never overwritten: choose another name`);
    }
    if (files.slice(0, i).some((other) => resolve(other) === resolve(output))) {
      throw new Error(`${output} is named for two outputs: give each its own file`);
    }
  }
}
