import { statSync } from 'node:fs';
import { resolve } from 'node:path';
import { formatResult } from '@selora/commands/simulate';
import { resultToCsv, type SimulationResult } from '@selora/sim';
import { AtomicFile, writeFileAtomically } from '../shared/atomic-file.js';
import { finishAll, windUpOnSignal } from '../shared/ending.js';
import { printJson } from '../shared/terminal.js';
import { printResult } from './print-result.js';
import { ResultFile } from './result-file.js';

/** Where a result goes. */
export interface ResultOutputs {
  readonly output?: string;
  readonly csv?: string;
  readonly plot?: string;
  readonly json?: boolean;
  /** The file of `-o`, JSON or CSV, once it is this run's. A pipe or a device is no one's. */
  readonly file?: ResultFile;
}

/** The same for every path to one file. */
function identify(path: string): string {
  const stats = statSync(path, { throwIfNoEntry: false });
  return stats === undefined ? resolve(path) : `${stats.dev}:${stats.ino}`;
}

/**
 * Finds, before the work, an output that cannot be written, that would replace an input, or that
 * another run is writing.
 */
export async function prepareOutputs(
  flags: ResultOutputs,
  inputs: readonly (string | undefined)[],
): Promise<ResultOutputs> {
  const isCsv = flags.csv === undefined && /\.csv$/i.test(flags.output ?? '');
  const outputs = isCsv ? { ...flags, output: undefined, csv: flags.output } : flags;
  if (outputs.plot !== undefined) {
    const { CURVE_FORMATS, requireFigurePath } = await import('../shared/figure-file.js');
    requireFigurePath(outputs.plot, CURVE_FORMATS);
  }
  for (const path of requireDistinct(outputs, inputs)) new AtomicFile(path).discard();
  if (flags.output === undefined || isStream(flags.output)) return outputs;
  return { ...outputs, file: await ResultFile.claim(flags.output) };
}

/** Throws if an output would replace an input or another output. Gives those that are files. */
export function requireDistinct(
  { output, csv, plot }: ResultOutputs,
  inputs: readonly (string | undefined)[],
): string[] {
  const taken = new Set(inputs.filter((path) => path !== undefined).map(identify));
  const files = [output, csv, plot]
    .filter((path) => path !== undefined)
    .filter((path) => !isStream(path));
  for (const path of files) {
    if (taken.has(identify(path))) {
      throw new RangeError(`${path} is also an input or another output: choose another name`);
    }
    taken.add(identify(path));
  }
  return files;
}

/** Whether a path is a pipe or a device, which can be written only once. */
function isStream(path: string): boolean {
  const stats = statSync(path, { throwIfNoEntry: false });
  return stats !== undefined && !stats.isFile() && !stats.isDirectory();
}

/** Writes and prints a result. Neither a signal nor one output's failure costs another output. */
export async function deliverResult(
  result: SimulationResult,
  { output, csv, plot, json, file }: ResultOutputs,
  print = printResult,
): Promise<void> {
  const write = (path: string, text: string): void =>
    path === file?.path ? file.write(text) : writeFileAtomically(path, text);
  const draw = async (path: string): Promise<void> =>
    (await import('./write-curves.js')).plotResult(path, result);
  await windUpOnSignal(() =>
    finishAll([
      () => output !== undefined && write(output, formatResult(result)),
      () => csv !== undefined && write(csv, resultToCsv(result)),
      () => (json ? printJson(result, 2) : print(result)),
      () => plot !== undefined && result.points.length > 0 && draw(plot),
    ]),
  );
}
