import { findMixture, pointTable, targetTable } from '@selora/commands/simulate';
import type { SimulationResult } from '@selora/sim';
import { printTable } from '../shared/table.js';
import { printLine, printNote } from '../shared/terminal.js';

/** Prints a result for people: its settings, its points, and any targets. */
export function printResult(result: SimulationResult): void {
  const { lines, columns, rows } = pointTable(result);
  for (const line of [...lines, '']) printLine(line);
  printTable(columns, rows);
  if (!result.targets?.length) return;
  printLine();
  printTargets(result);
}

/** Prints what the searches found. */
export function printTargets(result: SimulationResult): void {
  const table = targetTable(result);
  if (table === undefined) return;
  for (const line of table.lines) printLine(line);
  printTable(table.columns, table.rows);
}

let hasWarned = false;

/** Warns, once, if some counts are known to have been made by more than one kind of code. */
export function warnOfMixture(made: Parameters<typeof findMixture>[0]): void {
  const warning = hasWarned ? undefined : findMixture(made);
  if (warning === undefined) return;
  hasWarned = true;
  printNote(warning);
}
