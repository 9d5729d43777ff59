import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { causeOf } from '@selora/commands';
import type { Reproduction } from '@selora/sim/node';
import { AtomicFile, writeFileAtomically } from '../shared/atomic-file.js';
import { windUpOnSignal } from '../shared/ending.js';
import { printTable } from '../shared/table.js';
import { printJson, printLine, printNote } from '../shared/terminal.js';
import type { ReproduceFlags } from './command.js';
import { pointsCsv, tableCsv } from './csv.js';
import { drawFigures } from './figures.js';
import { measure } from './measure.js';
import { summarise, writeReport } from './report.js';
import { PAPER_COLUMNS } from './tables.js';

export async function runReproduce(flags: ReproduceFlags): Promise<void> {
  const { output } = flags;
  const reportPath = join(output, 'report.md');
  try {
    mkdirSync(output, { recursive: true });
  } catch (error) {
    throw new Error(`cannot make the folder ${output}: ${causeOf(error)}`, { cause: error });
  }
  new AtomicFile(reportPath).discard();

  const reproduction = await measure(flags);
  if (reproduction === undefined) return;
  // Printing comes first, so that a full disk does not lose the run.
  if (flags.json) printJson(reproduction);
  else {
    printTable(PAPER_COLUMNS, reproduction.rows);
    printLine();
    for (const line of summarise(reproduction)) printLine(line);
  }
  await windUpOnSignal(() => writeFolder(output, reproduction));
  printNote(`Wrote ${reportPath}, with its figures and CSV files.`);
}

async function writeFolder(folder: string, reproduction: Reproduction): Promise<void> {
  const write = (name: string, text: string): void => writeFileAtomically(join(folder, name), text);
  write('table.csv', tableCsv(reproduction));
  write('points.csv', pointsCsv(reproduction));
  const figures = await drawFigures(reproduction);
  for (const { name, svg, csv } of figures) {
    write(`${name}.svg`, svg);
    write(`${name}.csv`, csv);
  }
  write('report.md', writeReport(reproduction, figures));
}
