import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { naming } from '@selora/commands';
import {
  parseCheckpoint,
  type Reproduction,
  type ReproductionCheckpoint,
  reproducePaper,
} from '@selora/sim/node';
import { windUpOnSignal } from '../shared/ending.js';
import { ProgressBar } from '../shared/progress.js';
import { readJson } from '../shared/read-file.js';
import { printNote } from '../shared/terminal.js';
import { warnOfMixture } from '../study/print-result.js';
import { ResultFile } from '../study/result-file.js';
import type { ReproduceFlags } from './command.js';

const QUICK_BUDGET = 1 / 8;
const MAX_CHECKPOINT_MB = 16;

function budgetOf({ budget, full, quick }: ReproduceFlags): number | undefined {
  if (full) return 1;
  return quick ? QUICK_BUDGET : budget;
}

/** Counts, with a checkpoint in the output folder. After Ctrl-C it gives undefined. */
export async function measure(flags: ReproduceFlags): Promise<Reproduction | undefined> {
  const file = await ResultFile.claim(join(flags.output, 'checkpoint.json'));
  const resume =
    flags.resume && existsSync(file.path)
      ? naming(file.path, () => parseCheckpoint(readJson(file.path, MAX_CHECKPOINT_MB)))
      : undefined;
  if (resume) file.adopt();
  else if (flags.resume) printNote(`There is no ${file.path}, so the run starts afresh.`);

  const bar = new ProgressBar();
  const options = {
    budget: budgetOf(flags) ?? resume?.budget ?? QUICK_BUDGET,
    seed: flags.seed ?? resume?.seed,
    threads: flags.threads,
    resume,
    onProgress: (fraction: number) => bar.update(fraction, 'measuring'),
    onCheckpoint(checkpoint: ReproductionCheckpoint): void {
      warnOfMixture(checkpoint);
      file.write(`${JSON.stringify(checkpoint)}\n`);
    },
  };
  return windUpOnSignal(async (signal) => {
    try {
      return await reproducePaper({ ...options, signal });
    } catch (error) {
      if (!signal.aborted || error !== signal.reason) throw error;
      printNote('Interrupted: add --resume to go on.');
      return undefined;
    } finally {
      bar.clear();
    }
  });
}
