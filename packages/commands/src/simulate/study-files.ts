import type { SimulationResult } from '@selora/sim';

export const MAX_SCENARIO_MB = 1;
export const MAX_RESULT_MB = 64;

/** Whether a file's JSON is meant as a result, and not as a scenario. */
export function isResult(json: unknown): boolean {
  return json instanceof Object && 'points' in json;
}

/** The text of a result file. */
export function formatResult(result: SimulationResult): string {
  return `${JSON.stringify(result, null, 2)}\n`;
}
