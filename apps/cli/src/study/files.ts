import { dirname } from 'node:path';
import { listSlipsIn, naming } from '@selora/commands';
import { withOwnTaps } from '@selora/commands/files';
import { isResult, MAX_RESULT_MB, MAX_SCENARIO_MB } from '@selora/commands/simulate';
import { parseResult, parseScenario, type Scenario, type SimulationResult } from '@selora/sim';
import { writeFileAtomically } from '../shared/atomic-file.js';
import { folderAt, readJson } from '../shared/read-file.js';
import { printNote } from '../shared/terminal.js';

/**
 * Reads a scenario file, with `overrides` in place of its own values.
 *
 * @param tapsFiles Gets the path of each file of taps that it names.
 */
export function readScenarioFile(
  path: string,
  overrides: object = {},
  tapsFiles: string[] = [],
): Scenario {
  const input = naming(path, () => {
    const json = readJson(path, MAX_SCENARIO_MB);
    if (isResult(json)) {
      throw new RangeError('this is a result, not a scenario: go on from it with -o and --resume');
    }
    return withOwnTaps(json, folderAt(dirname(path), tapsFiles));
  });
  // Only a fault that is not in the flags is blamed on the file.
  try {
    const scenario = parseScenario(input, overrides);
    listSlipsIn(path, input as object).forEach(printNote);
    return scenario;
  } catch (error) {
    naming(path, () => parseScenario(input));
    throw error;
  }
}

export function readResultFile(path: string): SimulationResult {
  return naming(path, () => parseResult(readJson(path, MAX_RESULT_MB)));
}

export function writeJsonFile(path: string, value: unknown): void {
  writeFileAtomically(path, `${JSON.stringify(value, null, 2)}\n`);
}
