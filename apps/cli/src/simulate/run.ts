import { existsSync } from 'node:fs';
import { withOwnTaps } from '@selora/commands/files';
import { parseScenario, type Scenario } from '@selora/sim';
import { folderAt } from '../shared/read-file.js';
import { readResultFile, readScenarioFile } from '../study/files.js';
import { runLocally } from '../study/local-run.js';
import { deliverResult, prepareOutputs, requireDistinct } from '../study/outputs.js';
import { hasOnlyLimits, resumedScenario } from './choose-scenario.js';
import type { SimulateFlags } from './command.js';
import { ShardFolder } from './slurm/shard-folder.js';
import { runOnSlurm } from './slurm/slurm-run.js';

export async function runSimulate(path: string | undefined, flags: SimulateFlags): Promise<void> {
  const { output, csv, plot, json, resume, threads, plugin, shard, ...others } = flags;
  const { slurm, shards, partition, time, sbatch, ...typed } = others;
  if (!slurm && (shards ?? partition ?? time ?? sbatch) !== undefined) {
    throw new RangeError('--shards, --partition, --time and --sbatch need --slurm');
  }
  const outputs = await prepareOutputs({ output, csv, plot, json }, [path, plugin]);
  const tapsFiles: string[] = [];
  const overrides = withOwnTaps(typed, folderAt('', tapsFiles)) as object;
  const fromFile = path === undefined ? undefined : readScenarioFile(path, overrides, tapsFiles);
  requireDistinct(outputs, tapsFiles);
  if ((resume || slurm) && outputs.output === undefined) {
    throw new RangeError(`--${slurm ? 'slurm' : 'resume'} needs a result file: add -o FILE.json`);
  }

  const chooseScenario = (saved: Scenario | undefined): Scenario => {
    if (fromFile !== undefined) return fromFile;
    if (resume && saved !== undefined) return resumedScenario(saved, overrides);
    if (resume && hasOnlyLimits(overrides)) {
      throw new RangeError(`there is nothing to resume at ${output}: give a scenario to start one`);
    }
    return parseScenario({}, overrides);
  };

  if (slurm) {
    const folder = new ShardFolder(output as string, shards);
    const result = await runOnSlurm(
      chooseScenario(folder.readScenario()),
      folder,
      flags,
      outputs.file,
    );
    if (result !== undefined) await deliverResult(result, outputs);
    return;
  }
  const saved =
    resume && existsSync(output as string) ? readResultFile(output as string) : undefined;
  const file = outputs.output === undefined ? undefined : outputs.file;
  const run = { file, threads, plugin, shard, saved };
  await deliverResult(await runLocally(chooseScenario(saved?.scenario), run), outputs);
}
