import type { Plugins } from './plugins.js';
import type { SimulationResult } from './result/schema.js';
import { parseScenario } from './scenario/parse.js';
import type { ScenarioInput } from './scenario/schema.js';
import { type BatchRunner, createBatchFunction } from './sweep/batch.js';
import { WHOLE } from './sweep/stopping.js';
import { Sweep, type SweepOptions } from './sweep/sweep.js';

export interface SimulateOptions extends SweepOptions {
  readonly plugins?: Plugins;
}

/** How long the sweep may keep this thread before timers and input get their turn. */
const TURN_MS = 50;

/**
 * Runs a scenario on this thread. The counts of a point depend on the seed and the point's own
 * settings alone, and equal those of `simulateOnThreads` in `@selora/sim/node`.
 */
export async function simulate(
  input: ScenarioInput,
  options: SimulateOptions = {},
): Promise<SimulationResult> {
  const { plugins = {}, shard = WHOLE } = options;
  const scenario = parseScenario(input);
  const sweep = new Sweep(scenario, plugins, options);
  const runBatch = createBatchFunction(scenario, shard, plugins);
  let turnStartMs = performance.now();
  const runner: BatchRunner = async (batch) => {
    const report = runBatch(batch);
    if (performance.now() - turnStartMs > TURN_MS) {
      await new Promise((resolve) => setTimeout(resolve));
      turnStartMs = performance.now();
    }
    return report;
  };
  return sweep.run([runner]);
}
