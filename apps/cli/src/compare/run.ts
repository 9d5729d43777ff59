import { resultFigure } from '@selora/figures';
import {
  type ComparisonOptions,
  comparisonScenarios,
  mergeResults,
  type NamedResult,
  type SimulationResult,
} from '@selora/sim';
import { printNote } from '../shared/terminal.js';
import { runLocally } from '../study/local-run.js';
import { deliverResult, prepareOutputs } from '../study/outputs.js';
import { printTargets } from '../study/print-result.js';
import { writeCurves } from '../study/write-curves.js';
import type { CompareFlags } from './command.js';

/** How far the x axis goes on past plain LoRa. */
const SHOWN_LOSS_DB = 2;

export async function runCompare(flags: CompareFlags): Promise<void> {
  const { output: plot, result: output, csv, json, threads, font } = flags;
  const { sf, overlap, channel, targetBer, seed, estimator, precision, minErrors, maxFrames } =
    flags;
  const limits = { precision, minErrors, maxFrames };
  // A scenario's numbers may be typed text.
  const options: unknown = { sf, overlap, channel, targetBer, seed, estimator, ...limits };
  const scenarios = comparisonScenarios(options as ComparisonOptions);
  const outputs = await prepareOutputs({ output, csv, plot, json }, [font]);

  const parts: NamedResult[] = [];
  for (const scenario of scenarios) {
    const result = await runLocally(scenario, { threads });
    parts.push({ name: 'compare', result });
    if (!result.complete) break;
  }
  const result = mergeResults(parts);
  await deliverResult(result, { ...outputs, plot: undefined }, printTargets);
  if (!result.complete) return;
  const figure = resultFigure([{ name: 'compare', result }], {
    y: 'efficiency',
    notify: printNote,
  });
  await writeCurves(plot, figure, { ...flags, xRange: flags.xRange ?? rangeOfInterest(result) });
}

/** One curve that is near its floor would squeeze all the others together. */
function rangeOfInterest({ targets = [] }: SimulationResult): CompareFlags['xRange'] {
  const plain = targets.filter(({ scheme, overlap }) => scheme === 'se-lora' && overlap === 1);
  const endDb = Math.ceil(Math.max(...plain.flatMap(({ ebn0Db }) => ebn0Db ?? [])) + SHOWN_LOSS_DB);
  const beyond = targets.filter(({ ebn0Db }) => (ebn0Db ?? endDb) > endDb).length;
  if (beyond === 0 || !Number.isFinite(endDb)) return undefined;
  printNote(
    `The x axis ends at ${endDb} dB, short of ${beyond} of the points; --x-range moves it.`,
  );
  return [undefined, endDb];
}
