import { basename } from 'node:path';
import type { FigureFlags } from '../commands/plot.js';
import { plotResults } from '../result-figure.js';
import { printNote } from '../shared/terminal.js';
import { readResultFile } from '../study/files.js';
import { prepareOutputs } from '../study/outputs.js';

export async function runPlot(
  paths: string[],
  flags: FigureFlags & { output: string },
): Promise<void> {
  await prepareOutputs({ plot: flags.output }, paths);
  const isNameEnough = new Set(paths.map((path) => basename(path))).size === paths.length;
  const results = paths.map((path) => {
    const result = readResultFile(path);
    if (!result.complete) printNote(`${path} is unfinished; drawing the points it has so far.`);
    return { name: isNameEnough ? basename(path, '.json') : path, result };
  });
  await plotResults(results, flags.output, flags);
}
