import { basename } from 'node:path';
import { printNote } from '../shared/terminal.js';
import { readResultFile } from '../study/files.js';
import { prepareOutputs } from '../study/outputs.js';
import { plotResults } from '../study/result-figure.js';
import type { PlotFlags } from './command.js';

export async function runPlot(paths: string[], flags: PlotFlags): Promise<void> {
  await prepareOutputs({ plot: flags.output }, paths);
  const isNameEnough = new Set(paths.map((path) => basename(path))).size === paths.length;
  const results = paths.map((path) => {
    const result = readResultFile(path);
    if (!result.complete) printNote(`${path} is unfinished; drawing the points it has so far.`);
    return { name: isNameEnough ? basename(path, '.json') : path, result };
  });
  await plotResults(results, flags.output, flags);
}
