import { expect, test } from 'vitest';
import { earlierBuild, THIS_BUILD } from '../src/builds.js';
import { compare, compareBuilds } from '../src/comparison.js';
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
  expect(slow).toMatchObject({ target: 0.2, met: false });
  expect(tableRow(slow)).toContain('| 0.250 × time |');
});

test('a missing baseline is skipped, with the reason', () => {
  const baseline = numpyBaseline('python3', 'absent.py')(7, 6, 0, 1);
  const row = compare({ ...named, kind: 'speed', subject: taking(), baseline }, 3);
  expect(tableRow(row)).toContain('skipped: there is no file absent.py');
});

test('an earlier build does the same work, or is skipped with its own error', () => {
  const earlier = { ...THIS_BUILD, name: 'abc1234' };
  const subject = (build) => ({ seconds: build === earlier ? 6 : 2 });
  expect(compareBuilds({ ...named, kind: 'time', subject }, earlier, 3)).toMatchObject({
    against: 'abc1234',
    kind: 'speed',
    ratio: 3,
  });
  const lacking = () => {
    throw new Error("unknown option '--scan'\nmore");
  };
  const row = compareBuilds({ ...named, kind: 'speed', subject: lacking }, earlier, 3);
  expect(row.skipped).toBe("unknown option '--scan'");
});

test('a commit that does not exist is refused before anything is built', () => {
  expect(() => earlierBuild('--no-such', () => expect.unreachable())).toThrow(
    /no commit "--no-such"/,
  );
});
