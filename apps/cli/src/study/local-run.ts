import { isDeepStrictEqual } from 'node:util';
import { causeOf } from '@selora/commands';
import { adviseEstimator, formatResult } from '@selora/commands/simulate';
import type { Progress, Scenario, Shard, SimulationResult } from '@selora/sim';
import { simulateOnThreads } from '@selora/sim/node';
import { windUpOnSignal } from '../shared/ending.js';
import { ProgressBar } from '../shared/progress.js';
import { printNote } from '../shared/terminal.js';
import { readResultFile } from './files.js';
import { warnOfMixture } from './print-result.js';
import type { ResultFile } from './result-file.js';

const CHECKPOINT_MS = 2000;
/** A long run is told of a faster way while there is still time to save. */
const ADVICE_MS = 10_000;

export interface LocalRun {
  /** Where checkpoints go. */
  readonly file?: ResultFile;
  readonly threads?: number;
  readonly plugin?: string;
  readonly shard?: Shard;
  readonly saved?: SimulationResult;
}

/** Runs a scenario on this machine, with checkpoints. After Ctrl-C the result is not complete. */
export async function runLocally(scenario: Scenario, run: LocalRun): Promise<SimulationResult> {
  const { file, threads, plugin: pluginModule, shard, saved } = run;
  if (saved) file?.adopt();
  const bar = new ProgressBar();
  let latest: Progress | undefined;
  let savedAtMs = performance.now();
  let isDiskAtFault = false;
  let adviseAtMs = performance.now() + ADVICE_MS;

  const saveCheckpoint = (): void => {
    if (file === undefined || !latest?.frames) return;
    const result = latest.result();
    warnOfMixture(result);
    isDiskAtFault = true;
    file.write(formatResult(result));
    isDiskAtFault = false;
    savedAtMs = performance.now();
  };
  const advise = (result: SimulationResult): void => {
    const advice = adviseAtMs < Infinity ? adviseEstimator(result) : undefined;
    adviseAtMs = advice === undefined ? adviseAtMs + ADVICE_MS : Infinity;
    if (advice === undefined) return;
    bar.clear();
    printNote(advice);
  };
  const onProgress = (progress: Progress): void => {
    // The first call comes before any work, and has the scenario as the result will state it.
    if (!latest && !saved && file) requireNoCheckpoint(file.path, progress.result().scenario);
    latest = progress;
    bar.update(progress.fraction, `${progress.frames} frames`);
    if (performance.now() - savedAtMs > CHECKPOINT_MS) saveCheckpoint();
    if (performance.now() > adviseAtMs) advise(progress.result());
  };

  try {
    return await windUpOnSignal(async (signal) => {
      const options = { threads, pluginModule, shard, resume: saved, signal, onProgress };
      const result = await simulateOnThreads(scenario, options);
      warnOfMixture(result);
      advise(result);
      if (result.complete) return result;
      saveCheckpoint();
      printNote(file ? 'Interrupted: add --resume to go on.' : 'Interrupted.');
      return result;
    });
  } catch (error) {
    if (file === undefined || !latest?.frames) throw error;
    if (!isDiskAtFault) saveCheckpoint();
    const advice = 'any earlier checkpoint is whole, and --resume goes on from it';
    throw new Error(`${causeOf(error)}; ${advice}`, { cause: error });
  } finally {
    bar.clear();
  }
}

/** Forgetting `--resume` must not cost the hours that a checkpoint holds. */
function requireNoCheckpoint(path: string, scenario: Scenario): void {
  let existing: SimulationResult;
  try {
    existing = readResultFile(path);
  } catch {
    return;
  }
  if (!existing.complete && isDeepStrictEqual(existing.scenario, scenario)) {
    throw new Error(`${path} holds an unfinished run of this scenario: add --resume, or delete it`);
  }
}
