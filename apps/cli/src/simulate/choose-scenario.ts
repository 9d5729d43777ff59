import { isDeepStrictEqual } from 'node:util';
import { LIMIT_KEYS, parseScenario, type Scenario } from '@selora/sim';

/** The keys that say how far a study runs and what it is called, and not which study it is. */
const LIMITS = Object.fromEntries([...LIMIT_KEYS, 'label'].map((key) => [key, undefined]));

/** Whether two scenarios have the same points, whatever their limits. */
export function hasSamePoints(a: Scenario, b: Scenario): boolean {
  return isDeepStrictEqual({ ...a, ...LIMITS }, { ...b, ...LIMITS });
}

export function hasOnlyLimits(flags: object): boolean {
  return Object.keys(flags).every((key) => key in LIMITS);
}

/**
 * The scenario of a resumed run that names no file: the saved one, with the flags' changes. Flags
 * that spell out the whole saved study stand on their own, so a limit that they omit is the default.
 */
export function resumedScenario(saved: Scenario, flags: object): Scenario {
  const changed = parseScenario(saved, flags);
  if (hasOnlyLimits(flags)) return changed;
  try {
    const alone = parseScenario({}, flags);
    return hasSamePoints(alone, saved) ? alone : changed;
  } catch {
    // They make sense only beside the saved keys, as `--ppm` does beside `receiver`.
    return changed;
  }
}
