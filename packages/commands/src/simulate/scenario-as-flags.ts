import { parseScenario, type Scenario, scenarioKeyOf } from '@selora/sim';
import { nameOfFlag, readFlags, type TypedFlags } from '../flags/flag.js';
import { ALL_SCENARIO_FLAGS } from '../flags/scenario-flags.js';

/** A scenario as flags, on top of a file for what no flag can say, such as taps of your own. */
export interface FlaggedScenario {
  readonly typed: TypedFlags;
  readonly file?: object;
}

/** A list of fewer numbers is no shorter as a range. */
const MIN_RANGE = 4;
/** Enough to undo the rounding in a step such as 0.1. */
const STEP_DIGITS = 9;

/** The ways to type a value, the shortest first. Not all of them need mean it. */
function spellingsOf(value: unknown): string[] {
  const items = [value].flat();
  if (items.some((item) => typeof item === 'object' || item === '')) return [];
  if (items.length < MIN_RANGE) return [items.join()];
  const step = Number((Number(items[1]) - Number(items[0])).toPrecision(STEP_DIGITS));
  return [`${items[0]}:${step}:${items.at(-1)}`, items.join()];
}

/** The fewest flags that give a scenario. Each choice is tried, so they give exactly it. */
export function scenarioAsFlags(scenario: Scenario): FlaggedScenario {
  const { sweep, ...firsts } = scenario;
  const entriesOf = (each: Scenario): string => JSON.stringify(Object.entries(each).sort());
  const wanted = entriesOf(scenario);
  const isSame = (file: object, typed: TypedFlags): boolean => {
    try {
      const flags = readFlags(typed, ALL_SCENARIO_FLAGS, () => {});
      return entriesOf(parseScenario(file, flags)) === wanted;
    } catch {
      return false;
    }
  };
  let file: Record<string, unknown> = { ...firsts, ...sweep };
  let typed: TypedFlags = {};
  for (const name of ALL_SCENARIO_FLAGS.map(nameOfFlag)) {
    const { [scenarioKeyOf(name)]: value, ...rest } = file;
    if (value === undefined) continue;
    const choices = [typed, ...spellingsOf(value).map((text) => ({ ...typed, [name]: text }))];
    const found = choices.find((choice) => isSame(rest, choice));
    if (found) [file, typed] = [rest, found];
  }
  return { typed, ...(Object.keys(file).length > 0 && { file }) };
}
