import { createOverlapGrid, PHASE_LAWS } from '@selora/dsp';
import { describe, expect, test } from 'vitest';
import {
  logLikelihood,
  SEARCH_EFFORTS,
  SearchDetector,
  SicDetector,
  TrellisDetector,
} from '../dist/index.js';
import { countErrors, makeBurst, randomBurst } from './bursts.js';

function bursts(grid, count, symbolCount, options) {
  return Array.from({ length: count }, (_, seed) =>
    randomBurst(grid, symbolCount, { ...options, seed }),
  );
}

function errorsOf(detector, cases) {
  return cases.reduce((sum, { burst, sent }) => sum + countErrors(detector.detect(burst), sent), 0);
}

describe.each(PHASE_LAWS)('under the %s law', (phaseLaw) => {
  test.each([
    [{ sf: 7, overlap: 2 }, -10],
    [{ sf: 4, overlap: 4 }, -2],
  ])('%o: nearly every answer is the exact ML one, where ML errs too', (options, snrDb) => {
    const grid = createOverlapGrid({ ...options, phaseLaw });
    const cases = bursts(grid, 40, 20, { snrDb });
    const [search, exact] = [new SearchDetector(grid), new TrellisDetector(grid)];
    const same = cases.filter(
      ({ burst }) => `${search.detect(burst)}` === `${exact.detect(burst)}`,
    );
    expect(same.length).toBeGreaterThanOrEqual(37);
    expect(errorsOf(exact, cases)).toBeGreaterThan(5);
  });

  test.each(SEARCH_EFFORTS)('%s effort has no floor where SIC has one', (effort) => {
    const grid = createOverlapGrid({ sf: 7, overlap: 8, phaseLaw });
    const cases = bursts(grid, 100, 50, { snrDb: 30 });
    expect(errorsOf(new SicDetector(grid), cases)).toBeGreaterThan(50);
    expect(errorsOf(new SearchDetector(grid, { effort }), cases)).toBe(0);
  });
});

test.each([0, 5, 9])('it needs no noise level, and takes %i known symbols', (lead) => {
  const grid = createOverlapGrid({ sf: 7, overlap: 6 });
  const cases = bursts(grid, 40, 50, { lead, snrDb: -2 }).map(({ burst, sent }) => ({
    sent,
    burst: { ...burst, noisePower: undefined },
  }));
  expect(errorsOf(new SearchDetector(grid), cases)).toBe(0);
});

test('the plain backend decides alike, and an earlier burst changes nothing', () => {
  const grid = createOverlapGrid({ sf: 6, overlap: 7, phaseLaw: 'rotated' });
  const used = new SearchDetector(grid);
  for (const { burst } of bursts(grid, 12, 40, { snrDb: -6.5 })) {
    expect(used.detect(burst)).toEqual(
      new SearchDetector(grid, { backend: 'plain' }).detect(burst),
    );
  }
});

test.each([
  [{ sf: 6, overlap: 5 }, 'normal', 150],
  [{ sf: 5, overlap: 6, phaseLaw: 'rotated' }, 'thorough', 20],
])(
  '%o, %s: the plain beam finds the alternatives that the fast one does',
  (options, effort, count) => {
    const grid = createOverlapGrid(options);
    const [fast, plain] = ['simd', 'plain'].map(
      (backend) => new SearchDetector(grid, { backend, effort }),
    );
    for (const { burst } of bursts(grid, 3, count, { snrDb: 12 - 3 * grid.sf })) {
      const [got, expected] = [fast, plain].map((each) =>
        each.detectSoft(burst).alternatives.flat(),
      );
      expect(got.length).toBeGreaterThan(count);
      expect(got.map(({ symbol }) => symbol)).toEqual(expected.map(({ symbol }) => symbol));
      const errors = got.map(({ logLikelihood }, i) =>
        Math.abs(logLikelihood - expected[i].logLikelihood),
      );
      expect(Math.max(...errors)).toBeLessThan(1e-3);
    }
  },
);

test('ten times the longest LoRa frame is as right as a short one', () => {
  const grid = createOverlapGrid({ sf: 7, overlap: 12, phaseLaw: 'rotated' });
  const cases = bursts(grid, 1, 8320, { snrDb: -3 });
  expect(errorsOf(new SearchDetector(grid), cases)).toBeLessThan(5);
});

// At K = 8, slots 8 and 9 are here on one tone in antiphase, and leave an eighth of each other.
const HIDDEN = [9, 77, 30, 101, 56, 12, 90, 63, 12, 28, 118, 41, 85, 27, 70, 3, 99];

test('a hidden pair is found, and the soft output doubts both its slots', () => {
  const grid = createOverlapGrid({ sf: 7, overlap: 8 });
  const burst = makeBurst(grid, HIDDEN, { lead: 0 });
  expect(countErrors(new SicDetector(grid).detect(burst), HIDDEN)).toBeGreaterThan(1);
  const { symbols, alternatives } = new SearchDetector(grid).detectSoft({
    ...burst,
    noisePower: 1,
  });
  expect([...symbols]).toEqual(HIDDEN);
  expect(alternatives[8][0].logLikelihood).toBeGreaterThan(-70);
  expect(alternatives[9][0].symbol).toBe((alternatives[8][0].symbol + 16) % 128);
  expect(alternatives[8][0].logLikelihood).toBeCloseTo(alternatives[9][0].logLikelihood, 2);
});

test('an alternative is as likely as changing its slot alone, and wrong slots list the truth', () => {
  const grid = createOverlapGrid({ sf: 7, overlap: 6 });
  const detector = new SearchDetector(grid);
  let [wrong, listed, exact, checked] = [0, 0, 0, 0];
  for (const { burst, sent } of bursts(grid, 30, 30, { snrDb: -10.5 })) {
    const { symbols, alternatives } = detector.detectSoft(burst);
    for (const [slot, others] of alternatives.entries()) {
      if (symbols[slot] === sent[slot]) continue;
      wrong++;
      if (others.some(({ symbol }) => symbol === sent[slot])) listed++;
    }
    const [{ symbol, logLikelihood: claimed }] = alternatives[7];
    const alone =
      logLikelihood(grid, burst, symbols.with(7, symbol)) - logLikelihood(grid, burst, symbols);
    expect(claimed).toBeGreaterThan(alone - 0.01);
    expect(claimed).toBeLessThanOrEqual(0);
    if (Math.abs(claimed - alone) < 0.01) exact++;
    checked++;
  }
  expect(wrong).toBeGreaterThan(20);
  expect(listed / wrong).toBeGreaterThan(0.8);
  expect(exact / checked).toBeGreaterThan(0.5);
});

test.each([0, 1e30, 3e38])('samples that are all %f still give symbols', (value) => {
  const grid = createOverlapGrid({ sf: 5, overlap: 32 });
  const { burst } = randomBurst(grid, 60, { seed: 1, snrDb: 0 });
  burst.samples.re.fill(value);
  burst.samples.im.fill(value);
  const { symbols } = new SearchDetector(grid).detectSoft(burst);
  expect(symbols).toHaveLength(60);
  expect(Math.max(...symbols)).toBeLessThan(32);
});

test('bad options are refused', () => {
  const grid = createOverlapGrid({ sf: 7, overlap: 2 });
  const { burst } = randomBurst(grid, 5, { seed: 1, snrDb: 0 });
  expect(() => new SearchDetector(grid, { effort: 'max' })).toThrow(/fast, normal, thorough/);
  expect(() => new SearchDetector(grid).detect({ ...burst, gain: { re: 0, im: 0 } })).toThrow(
    /gain/,
  );
  expect(() => new SearchDetector(grid).detect({ ...burst, noisePower: -1 })).toThrow(/noisePower/);
});
