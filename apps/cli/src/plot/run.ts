import { basename } from 'node:path';
import { naming } from '@selora/commands';
import { resultFigure } from '@selora/figures';
import { printNote } from '../shared/terminal.js';
import { prepareOutputs } from '../study/outputs.js';
import { writeCurves } from '../study/write-curves.js';
import type { PlotFlags } from './command.js';
import { readSource } from './read-source.js';

export async function runPlot(paths: string[], flags: PlotFlags): Promise<void> {
  await prepareOutputs({ plot: flags.output }, [...paths, flags.font]);
  const names = paths.map((path) => basename(path).replace(/\.(json|csv|tsv|txt|dat)$/i, ''));
  const isNameEnough = new Set(names).size === paths.length;
  const sources = paths.map((path, index) =>
    naming(path, () => readSource(path, isNameEnough ? names[index] : path, flags.encoding)),
  );
  const figure = resultFigure(sources, {
    x: flags.x ?? flags.axis,
    y: flags.y ?? flags.rate,
    where: flags.where,
    theory: flags.theory,
    columns: flags.columns,
    groups: flags.group,
    transpose: flags.transpose,
    notify: printNote,
  });
  await writeCurves(flags.output, figure, flags);
}
