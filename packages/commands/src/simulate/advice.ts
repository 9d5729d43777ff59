import { isWorthWeighting, type SimulationResult } from '@selora/sim';

/** A hint, if the other estimator would save much of a run's time. The run may be unfinished. */
export function adviseEstimator(result: SimulationResult): string | undefined {
  if (result.shard !== undefined || !isWorthWeighting(result)) return undefined;
  return 'These errors come from rare deep fades: a new run with --estimator weighted would measure them with far fewer frames.';
}
