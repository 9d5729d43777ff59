import { createOverlapGrid, PHASE_LAWS } from '@selora/dsp';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import {
  ExhaustiveDetector,
  JobTooLargeError,
  requireFeasible,
  TrellisDetector,
} from '../dist/index.js';
import { countErrors, randomBurst } from './bursts.js';

test('the trellis equals exhaustive ML on random small cases', () => {
  const cases = fc.record({
    sf: fc.integer({ min: 2, max: 4 }),
    overlap: fc.integer({ min: 1, max: 4 }),
    phaseLaw: fc.constantFrom(...PHASE_LAWS),
    lead: fc.integer({ min: 0, max: 4 }),
    shorter: fc.integer({ min: 0, max: 1 }),
    seed: fc.nat(),
  });
  let errors = 0;
  fc.assert(
    fc.property(cases, ({ lead, shorter, seed, ...options }) => {
      const grid = createOverlapGrid(options);
      const { burst, sent } = randomBurst(grid, 12 / grid.sf - shorter, { seed, lead, snrDb: -5 });
      const decided = new TrellisDetector(grid).detect(burst);
      expect(decided).toEqual(new ExhaustiveDetector(grid).detect(burst));
      errors += countErrors(decided, sent);
    }),
    { seed: 1, numRuns: 80 },
  );
  expect(errors).toBeGreaterThan(20);
});

test('the trellis runs at SF7, K = 2, on bursts of any length in turn', () => {
  const grid = createOverlapGrid({ sf: 7, overlap: 2 });
  const detector = new TrellisDetector(grid);
  for (const symbolCount of [50, 1, 2, 300]) {
    const { burst, sent } = randomBurst(grid, symbolCount, { seed: symbolCount, snrDb: -5 });
    expect([...detector.detect(burst)]).toEqual(sent);
  }
});

test('a job too large is refused, with its size', () => {
  const grid = createOverlapGrid({ sf: 7, overlap: 6 });
  const { burst } = randomBurst(grid, 50, { seed: 1, snrDb: 0 });
  expect(() => requireFeasible('joint-ml', grid, 50)).toThrow(/2.8e16 steps/);
  expect(() => new TrellisDetector(grid).detect(burst)).toThrow(JobTooLargeError);
  expect(() => new ExhaustiveDetector(grid).detect(burst)).toThrow(/e110 steps/);
  expect(() => requireFeasible('search', grid, 50)).not.toThrow();
});
