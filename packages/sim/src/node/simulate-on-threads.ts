import { requireOptions } from '@selora/dsp';
import type { BatchRunner } from '../engine/runner.js';
import { WHOLE } from '../engine/stopping.js';
import type { Link } from '../link/link.js';
import type { SimulationResult } from '../result/schema.js';
import { parseScenario } from '../scenario/parse.js';
import type { ScenarioInput } from '../scenario/schema.js';
import { SWEEP_OPTIONS, Sweep, type SweepOptions } from '../sweep.js';
import { loadPlugins } from './load-plugins.js';
import { countThreads, withThreads } from './pool.js';
import { currentProvenance } from './versions.js';
import type { WorkerSetup } from './worker.js';

export interface ThreadOptions extends SweepOptions {
  /** 1 to 256; by default, one for each core that this process may use. */
  readonly threads?: number;
  /** The path or `file:` URL of a module that exports `detectors`, `channels` or both. */
  readonly pluginModule?: string | URL;
}

const OPTIONS = [...SWEEP_OPTIONS, 'threads', 'pluginModule'] as const;

/** Runs a scenario on worker threads. The counts do not depend on how many there are. */
export async function simulateOnThreads(
  input: ScenarioInput,
  options: ThreadOptions = {},
): Promise<SimulationResult> {
  requireOptions('simulateOnThreads', options, OPTIONS);
  const threads = countThreads(options.threads);
  const scenario = parseScenario(input);
  const pluginModule = options.pluginModule?.toString();
  const plugins = await loadPlugins(pluginModule);
  const sweep = new Sweep(scenario, plugins, options, currentProvenance(pluginModule));
  const setup: WorkerSetup = { shard: options.shard ?? WHOLE, pluginModule };
  const url = new URL('./worker.js', import.meta.url);
  return withThreads(threads, url, setup, (runners: readonly BatchRunner<Link>[]) =>
    sweep.run(runners),
  );
}
