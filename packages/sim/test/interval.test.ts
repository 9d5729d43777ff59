import { Random } from '@selora/dsp';
import { expect, test } from 'vitest';
import { ferInterval, serInterval } from '../dist/statistics/interval.js';

test('the frame interval is that of Clopper and Pearson', () => {
  const ratios = (interval, expected) => interval.map((value, i) => value / expected[i]);
  const ones = [expect.closeTo(1, 3), expect.closeTo(1, 3)];
  expect(ratios(ferInterval({ frames: 20, frameErrors: 5 }), [0.08657, 0.49105])).toEqual(ones);
  // For rare errors these are Poisson's limits.
  const rare = ferInterval({ frames: 1e10, frameErrors: 100 });
  expect(ratios(rare, [81.364e-10, 121.627e-10])).toEqual(ones);
  expect(ferInterval({ frames: 10, frameErrors: 10 })).toEqual([
    expect.closeTo(0.025 ** 0.1, 6),
    1,
  ]);
});

function countsOf(errorsByFrame, symbolsPerFrame = 50) {
  return {
    frames: errorsByFrame.length,
    symbols: errorsByFrame.length * symbolsPerFrame,
    frameErrors: errorsByFrame.filter((errors) => errors > 0).length,
    symbolErrors: errorsByFrame.reduce((sum, errors) => sum + errors, 0),
    symbolErrorSquares: errorsByFrame.reduce((sum, errors) => sum + errors ** 2, 0),
  };
}

test('with no errors, the bound allows for the loss of whole frames', () => {
  const bound = 1 - 0.025 ** (1 / 1000);
  expect(serInterval(countsOf(Array(1000).fill(0)))).toEqual([0, expect.closeTo(bound, 8)]);
});

test('frames that are wholly right or wholly wrong count as one trial each', () => {
  for (const errors of [[50], [50, 50, 50], [0, 50], [50, 0, 0, 0, 50, 0]]) {
    const counts = countsOf(errors);
    expect(serInterval(counts)).toEqual(ferInterval(counts).map((x) => expect.closeTo(x, 6)));
  }
});

/** How many symbols a bad frame loses, as [count, chance] pairs. */
const BURSTS = {
  single: [[1, 1]],
  'short runs': [
    [1, 0.3],
    [2, 0.4],
    [5, 0.25],
    [12, 0.05],
  ],
  'deep fades': [
    [1, 0.4],
    [4, 0.2],
    [15, 0.15],
    [30, 0.15],
    [47, 0.1],
  ],
  'rare collapses': [
    [1, 0.98],
    [40, 0.02],
  ],
};

test.each(Object.keys(BURSTS))('the interval covers the true SER: %s', (kind) => {
  const random = new Random(3);
  const lossRate = 0.1;
  const ser = (lossRate * BURSTS[kind].reduce((sum, [n, p]) => sum + n * p, 0)) / 50;
  const drawBurst = () => {
    let left = random.uniform();
    for (const [count, chance] of BURSTS[kind]) {
      left -= chance;
      if (left < 0) return count;
    }
    return 1;
  };
  for (const minErrors of [3, 20, 100]) {
    let covered = 0;
    let ratio = 0;
    for (let run = 0; run < 400; run++) {
      const frames = [];
      for (let lost = 0; lost < minErrors; lost += Math.sign(frames.at(-1))) {
        frames.push(random.uniform() < lossRate ? drawBurst() : 0);
      }
      const [low, high] = serInterval(countsOf(frames));
      covered += +(low <= ser && ser <= high) / 400;
      ratio += high / low / 400;
    }
    // 0.92 is three deviations of this test below 0.95; a collapse not yet seen costs some more.
    expect(covered).toBeGreaterThan(kind === 'rare collapses' ? 0.8 : 0.92);
    if (minErrors === 100) expect(ratio).toBeLessThan(kind === 'rare collapses' ? 4 : 2);
  }
});
