import { existsSync } from 'node:fs';
import { parseScenario, type Scenario } from '@selora/sim';
import { readResultFile, readScenarioFile } from '../study/files.js';
import { deliverResult, prepareOutputs } from '../study/outputs.js';
import type { SimulateFlags } from './command.js';
import { runLocally } from './local-run.js';
import { ShardFolder } from './slurm/shard-folder.js';
import { runOnSlurm } from './slurm/slurm-run.js';

/** The keys that may change when a run is resumed. */
const LIMIT_KEYS = ['minErrors', 'maxFrames', 'label'];

export async function runSimulate(path: string | undefined, flags: SimulateFlags): Promise<void> {
  const { output, csv, plot, json, resume, threads, plugin, shard, ...others } = flags;
  const { slurm, shards, partition, time, sbatch, ...overrides } = others;
  if (!slurm && (shards ?? partition ?? time ?? sbatch) !== undefined) {
    throw new RangeError('--shards, --partition, --time and --sbatch need --slurm');
  }
  const outputs = await prepareOutputs({ output, csv, plot, json }, [path, plugin]);
  if ((resume || slurm) && outputs.output === undefined) {
    throw new RangeError(`--${slurm ? 'slurm' : 'resume'} needs a result file: add -o FILE.json`);
  }

  /** With no scenario given, `--resume` takes the saved one. */
  const chooseScenario = (saved: Scenario | undefined): Scenario => {
    if (path !== undefined) return readScenarioFile(path, overrides);
    const isGiven = Object.keys(overrides).some((key) => !LIMIT_KEYS.includes(key));
    if (resume && !isGiven && saved === undefined) {
      throw new RangeError(`there is nothing to resume at ${output}: give a scenario to start one`);
    }
    return parseScenario(resume && !isGiven ? saved : {}, overrides);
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
