import { availableParallelism } from 'node:os';
import { requireInteger } from '@selora/dsp';
import type { SimulationResult } from '../result/schema.js';
import { parseScenario } from '../scenario/parse.js';
import type { ScenarioInput } from '../scenario/schema.js';
import type { Batch, BatchReport } from '../sweep/batch.js';
import { WHOLE } from '../sweep/stopping.js';
import { Sweep, type SweepOptions } from '../sweep/sweep.js';
import { loadPlugins } from './load-plugins.js';
import { Thread } from './thread.js';
import { installedVersions } from './versions.js';
import type { WorkerSetup } from './worker.js';

const MAX_THREADS = 256;

export interface ThreadOptions extends SweepOptions {
  /** 1 to 256; by default, one for each core that this process may use. */
  readonly threads?: number;
  /** The path or `file:` URL of a module that exports `detectors`, `channels` or both. */
  readonly pluginModule?: string | URL;
}

/** Runs a scenario on worker threads. The counts do not depend on how many there are. */
export async function simulateOnThreads(
  input: ScenarioInput,
  options: ThreadOptions = {},
): Promise<SimulationResult> {
  const { threads = Math.min(MAX_THREADS, availableParallelism()), shard = WHOLE } = options;
  requireInteger('threads', threads, 1, MAX_THREADS);
  const scenario = parseScenario(input);
  const pluginModule = options.pluginModule?.toString();
  const sweep = new Sweep(scenario, await loadPlugins(pluginModule), options, installedVersions());
  const url = new URL('./worker.js', import.meta.url);
  const setup: WorkerSetup = { scenario, shard, pluginModule };
  const pool = Array.from({ length: threads }, () => new Thread<Batch, BatchReport>(url, setup));
  try {
    return await sweep.run(pool.map((thread) => thread.run));
  } finally {
    await Promise.all(pool.map((thread) => thread.stop()));
  }
}
