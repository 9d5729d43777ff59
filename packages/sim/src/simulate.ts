import { defaultBackend, requireOptions } from '@selora/dsp';
import { createBatchFunction } from './engine/batch.js';
import { runnerOnThisThread } from './engine/runner.js';
import { WHOLE } from './engine/stopping.js';
import { PACKAGE_VERSIONS } from './generated/versions.js';
import type { Link } from './link/link.js';
import type { Plugins } from './link/plugins.js';
import { LinkTrial } from './link/trial.js';
import type { SimulationResult } from './result/schema.js';
import { parseScenario } from './scenario/parse.js';
import type { ScenarioInput } from './scenario/schema.js';
import { SWEEP_OPTIONS, Sweep, type SweepOptions } from './sweep.js';

export interface SimulateOptions extends SweepOptions {
  readonly plugins?: Plugins;
}

const OPTIONS = [...SWEEP_OPTIONS, 'plugins'] as const;

/**
 * Runs a scenario on this thread. The counts of a point depend on the seed and the point's own
 * settings alone, and equal those of `simulateOnThreads` in `@selora/sim/node`.
 */
export async function simulate(
  input: ScenarioInput,
  options: SimulateOptions = {},
): Promise<SimulationResult> {
  requireOptions('simulate', options, OPTIONS);
  const { plugins = {}, shard = WHOLE } = options;
  const madeBy = { versions: PACKAGE_VERSIONS, backend: defaultBackend() };
  const sweep = new Sweep(parseScenario(input), plugins, options, madeBy);
  const runBatch = createBatchFunction((link: Link) => new LinkTrial(link, plugins), shard);
  return sweep.run([runnerOnThisThread(runBatch)]);
}
