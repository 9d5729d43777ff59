import { quote } from '@selora/dsp/spelling';

/** The first key on which two flat records differ, as `seed is 2, not 1`; or else undefined. */
export function findDifference(
  found: object,
  expected: object,
  ignored: readonly string[] = [],
): string | undefined {
  const foundValues = new Map(Object.entries(found));
  const expectedValues = new Map(Object.entries(expected));
  for (const key of new Set([...expectedValues.keys(), ...foundValues.keys()])) {
    const [a, b] = [foundValues.get(key), expectedValues.get(key)];
    if (ignored.includes(key) || JSON.stringify(a) === JSON.stringify(b)) continue;
    return `${key} is ${a === undefined ? 'unset' : quote(a)}, not ${b === undefined ? 'unset' : quote(b)}`;
  }
  return undefined;
}
