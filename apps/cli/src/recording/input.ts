import { fstatSync, type Stats, statSync } from 'node:fs';
import { resolve } from 'node:path';
import { blameRecording, formatOptionsOf } from '@selora/commands/recording';
import { type OpenedRecording, type OpenFileOptions, openRecording } from '@selora/iq/node';
import { printNote } from '../shared/terminal.js';

type InputOptions = Omit<OpenFileOptions, 'format'> & { format?: string };

/** Opens a recording for `work`, and puts its name before whatever is wrong with it. */
export async function withRecording<Result>(
  path: string,
  options: InputOptions,
  work: (input: OpenedRecording) => Promise<Result>,
): Promise<Result> {
  if (path === '-' && process.stdin.isTTY) {
    throw new Error('standard input is a terminal: pipe samples in, or name a file');
  }
  const stored = formatOptionsOf(options.format);
  let input: OpenedRecording | undefined;
  try {
    input = await openRecording(path, { notify: printNote, ...options, ...stored });
    return await work(input);
  } catch (error) {
    throw blameRecording(path === '-' ? 'standard input' : path, error);
  } finally {
    await input?.recording.close();
  }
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
