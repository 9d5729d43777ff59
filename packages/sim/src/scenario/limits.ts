// How far the points of a scenario run.
import type { Limits } from '../engine/stopping.js';
import { goalOf, mainRateOf } from './goal.js';
import type { Scenario } from './schema.js';

/** The keys that say how far points run. They change nothing that any frame does. */
export const LIMIT_KEYS = ['minErrors', 'precision', 'maxFrames'] as const;

const DEFAULT_FRAMES = 10_000;
/** Enough for a weighted SER of 1e-5 to within 10%, and an end for a point that has no errors. */
const DEFAULT_PRECISE_FRAMES = 1_000_000;
/** With a target, a point may run for as many frames as would give this many errors there. */
const DEFAULT_TARGET_ERRORS = 1000;
/** A weighted run makes errors on purpose, so their number alone would stop it at once. */
const DEFAULT_WEIGHTED_PRECISION = 0.1;

/** Whether every point runs to `maxFrames`. */
function hasFixedFrames({ minErrors, precision }: Partial<Scenario>): boolean {
  return minErrors === 0 && precision === undefined;
}

export function limitsOf(scenario: Scenario): Limits {
  const { minErrors, precision: within, maxFrames } = scenario;
  return {
    minErrors: hasFixedFrames(scenario) ? Number.POSITIVE_INFINITY : minErrors,
    precision: within === undefined ? undefined : { rate: mainRateOf(scenario), within, shards: 1 },
    maxFrames,
    goal: goalOf(scenario),
  };
}

/** The limits that a scenario gives, or else those that its other keys call for. */
export function limitsOrDefaults(
  scenario: Partial<Scenario>,
): Pick<Scenario, 'precision' | 'maxFrames'> {
  const target = goalOf(scenario)?.target;
  if (target !== undefined && hasFixedFrames(scenario) && scenario.maxFrames === undefined) {
    throw new RangeError('a target needs minErrors above 0, or maxFrames');
  }
  const needsPrecision = scenario.estimator === 'weighted' && !hasFixedFrames(scenario);
  const { precision = needsPrecision ? DEFAULT_WEIGHTED_PRECISION : undefined } = scenario;
  const usualFrames = precision === undefined ? DEFAULT_FRAMES : DEFAULT_PRECISE_FRAMES;
  const { maxFrames = target ? Math.ceil(DEFAULT_TARGET_ERRORS / target) : usualFrames } = scenario;
  return { ...(precision !== undefined && { precision }), maxFrames };
}

export function hasSameLimits(a: Scenario, b: Scenario): boolean {
  return LIMIT_KEYS.every((key) => a[key] === b[key]);
}

/** The limits at which every point has run as far as it does in either scenario. */
export function higherLimits(
  a: Scenario,
  b: Scenario,
): Pick<Scenario, (typeof LIMIT_KEYS)[number]> {
  const maxFrames = Math.max(a.maxFrames, b.maxFrames);
  if (hasFixedFrames(a) || hasFixedFrames(b)) {
    return { minErrors: 0, precision: undefined, maxFrames };
  }
  const [precision] = [a, b].flatMap((each) => each.precision ?? []).sort((x, y) => x - y);
  return { minErrors: Math.max(a.minErrors, b.minErrors), precision, maxFrames };
}
