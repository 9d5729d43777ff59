import { defaultBackend, requireOptions } from '@selora/dsp';
import { type BatchFunction, createBatchFunction } from './engine/batch.js';
import { type BatchRunner, runnerOnThisThread } from './engine/runner.js';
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
  return simulateOn([runnerOnThisThread(createSimulator(options))], input, options);
}

/** Makes the function that runs a sweep's batches, which are plain data. A worker keeps one. */
export function createSimulator(
  options: Pick<SimulateOptions, 'plugins' | 'shard'> = {},
): BatchFunction<Link> {
  const { plugins = {}, shard = WHOLE } = options;
  return createBatchFunction((link: Link) => new LinkTrial(link, plugins), shard);
}

/**
 * Runs a scenario on workers of your own, such as a browser's. Each runner passes a batch to a
 * {@link createSimulator} with the same options, and gives its answer.
 */
export async function simulateOn(
  runners: readonly BatchRunner<Link>[],
  input: ScenarioInput,
  options: SimulateOptions = {},
): Promise<SimulationResult> {
  requireOptions('simulateOn', options, OPTIONS);
  if (runners.length === 0) throw new RangeError('simulateOn needs at least one runner');
  const madeBy = { versions: PACKAGE_VERSIONS, backend: defaultBackend() };
  return new Sweep(parseScenario(input), options.plugins ?? {}, options, madeBy).run(runners);
}
