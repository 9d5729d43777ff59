// What a scenario is run to find.
import type { Goal } from '../engine/stopping.js';
import type { Rate } from '../statistics/rates.js';
import type { Scenario } from './schema.js';

/** The error rate whose SNR the scenario seeks, if it has no SNRs of its own. */
export function goalOf({ targetSer, targetBer, targetFer }: Partial<Scenario>): Goal | undefined {
  if (targetBer !== undefined) return { rate: 'ber', target: targetBer };
  if (targetSer !== undefined) return { rate: 'ser', target: targetSer };
  return targetFer === undefined ? undefined : { rate: 'fer', target: targetFer };
}

/** Whether a study is asked for, and so reported, in Eb/N0 and bit errors. */
export function isByBits({ ebn0Db, targetBer }: Scenario): boolean {
  return ebn0Db !== undefined || targetBer !== undefined;
}

/** The error rate that a table shows, and that `precision` refers to. */
export function mainRateOf(scenario: Scenario): Rate {
  if (isByBits(scenario)) return 'ber';
  return goalOf(scenario)?.rate ?? (scenario.receiver ? 'fer' : 'ser');
}
