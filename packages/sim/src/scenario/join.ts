import { LINK_DEFAULTS } from '../link/link.js';
import { findDifference } from './difference.js';
import { higherLimits, LIMIT_KEYS } from './limits.js';
import { parseScenario } from './parse.js';
import { type Scenario, SINGLE_VALUES } from './schema.js';
import { PARAMETER_PREFIX } from './settings.js';

type Lists = Record<string, readonly unknown[]>;

/** These may differ between runs of one study. */
const FREE_KEYS: readonly string[] = ['label', ...LIMIT_KEYS];
/** The lists that a resumed run adds to, whether or not it names the saved values again. */
const ADDED_TO = ['snrDb', 'ebn0Db', 'scheme', 'overlap', 'detector', 'receiver'];

/** A scenario as the lists that span its points, and the values that all its points share. */
function split(scenario: Scenario): { lists: Lists; shared: Record<string, unknown> } {
  const { sweep, parameters = {}, ...others } = scenario;
  const lists: Lists = {};
  const shared: Record<string, unknown> = {
    estimator: 'plain',
    bandwidthHz: LINK_DEFAULTS.bandwidthHz,
  };
  for (const [key, value] of Object.entries({ ...others, ...sweep })) {
    if (Array.isArray(value) || key in SINGLE_VALUES) lists[key] = [value].flat();
    else if (!FREE_KEYS.includes(key)) shared[key] = value;
  }
  for (const [name, list] of Object.entries(parameters)) lists[PARAMETER_PREFIX + name] = list;
  return { lists, shared };
}

/** Beside a scenario that names schemes, one that names none has the usual one. */
function listsOfBoth(first: Scenario, second: Scenario): Lists[] {
  const usual = (first.scheme ?? second.scheme) && { scheme: [LINK_DEFAULTS.scheme] };
  return [first, second].map((scenario) => ({ ...usual, ...split(scenario).lists }));
}

function withLists(scenario: Scenario, lists: Lists, others: object = {}): Scenario {
  const values: Record<string, unknown> = { ...others };
  for (const [key, list] of Object.entries(lists)) {
    if (!key.startsWith(PARAMETER_PREFIX)) values[key] = list;
    else {
      const name = key.slice(PARAMETER_PREFIX.length);
      values.parameters = { ...(values.parameters as object), [name]: list };
    }
  }
  return parseScenario(scenario, values);
}

function without(list: readonly unknown[], others: readonly unknown[]): unknown[] {
  const taken = new Set(others.map((value) => JSON.stringify(value)));
  return list.filter((value) => !taken.has(JSON.stringify(value)));
}

/** The values of both, in the second's order if it has them all. Numbers are sorted otherwise. */
function unite(first: readonly unknown[], second: readonly unknown[]): readonly unknown[] {
  if (without(first, second).length === 0) return second;
  const added = without(second, first);
  const all = [...first, ...added];
  const isNumeric = added.length > 0 && all.every((value) => typeof value === 'number');
  return isNumeric ? all.sort((a, b) => a - b) : all;
}

/** Why the points of two scenarios cannot stand in one result, as `seed is 2, not 1`; if so. */
export function findConflict(found: Scenario, expected: Scenario): string | undefined {
  if (!found.receiver !== !expected.receiver) {
    return findDifference({ receiver: found.receiver }, { receiver: expected.receiver });
  }
  if (!found.ebn0Db !== !expected.ebn0Db) {
    return findDifference({ ebn0Db: found.ebn0Db }, { ebn0Db: expected.ebn0Db });
  }
  return findDifference(split(found).shared, split(expected).shared);
}

/** Why `asked` is another study than `saved`, and not more of it; if so. */
export function findDeparture(saved: Scenario, asked: Scenario): string | undefined {
  const conflict = findConflict(saved, asked);
  if (conflict !== undefined) return conflict;
  const askedLists = split(asked).lists;
  const shown = (key: string, list?: readonly unknown[]): object => ({
    [key]: key in SINGLE_VALUES && list?.length === 1 ? list[0] : list,
  });
  for (const [key, list] of Object.entries(split(saved).lists)) {
    if (ADDED_TO.includes(key) || without(list, askedLists[key] ?? []).length === 0) continue;
    const difference = findDifference(shown(key, list), shown(key, askedLists[key]));
    return `${difference}; to add values, list the saved ones too`;
  }
  return undefined;
}

/** `asked`, with any SNR, scheme, K, detector and receiver of `saved` that its own lists lack. */
export function growScenario(saved: Scenario, asked: Scenario): Scenario {
  const [savedLists, askedLists] = listsOfBoth(saved, asked);
  const grown = ADDED_TO.filter((key) => key in savedLists && key in askedLists).map((key) => [
    key,
    unite(savedLists[key], askedLists[key]),
  ]);
  return withLists(asked, Object.fromEntries(grown));
}

/** The scenario that has every value of every list of both, and the higher limits. */
export function joinScenarios(first: Scenario, second: Scenario): Scenario {
  const [lists, secondLists] = listsOfBoth(first, second);
  for (const [key, list] of Object.entries(secondLists)) {
    lists[key] = unite(lists[key] ?? [], list);
  }
  return withLists({ ...first, ...higherLimits(first, second) }, lists, {
    label: first.label ?? second.label,
    bandwidthHz: first.bandwidthHz ?? second.bandwidthHz,
  });
}
