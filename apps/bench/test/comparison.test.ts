import { expect, test } from 'vitest';
import { compare } from '../src/comparison.js';
import { numpyBaseline } from '../src/probes.js';
import { tableRow } from '../src/table.js';

const taking =
  (...seconds) =>
  () => ({ seconds: seconds.shift() });
const named = { work: 'work', against: 'other', target: 3 };

test('the ratio is the median of the pairs, judged by its kind', () => {
  const sides = () => ({ subject: taking(1, 2, 100), baseline: taking(8, 8, 8) });
  expect(compare({ ...named, ...sides(), kind: 'speed' }, 3)).toMatchObject({
    ratio: 4,
    met: true,
  });
  const slow = compare({ ...named, ...sides(), kind: 'time', target: 0.2 }, 3);
  expect(tableRow(slow)).toContain('0.250 × time | at most 0.2: missed');
});

test('a missing baseline is skipped, with the reason', () => {
  const baseline = numpyBaseline('python3', undefined)(7, 6, 0, 1);
  const row = compare({ ...named, kind: 'speed', subject: taking(), baseline }, 3);
  expect(tableRow(row)).toContain('skipped: it needs --baseline');
});
