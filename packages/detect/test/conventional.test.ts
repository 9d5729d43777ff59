import { createOverlapGrid } from '@selora/dsp';
import { expect, test } from 'vitest';
import { ConventionalDetector } from '../dist/index.js';
import { makeBurst } from './bursts.js';

test.each([
  { backend: 'simd', coherent: true },
  { backend: 'simd', coherent: false },
  { backend: 'plain', coherent: true },
])('%o names a sample that is not finite, wherever it lies', (options) => {
  const grid = createOverlapGrid({ sf: 5, overlap: 3, phaseLaw: 'rotated' });
  const detector = new ConventionalDetector(grid, options);
  for (let n = 0; n < 72; n++) {
    const burst = makeBurst(grid, [1, 2, 3, 4, 5]);
    burst.samples[n % 2 ? 're' : 'im'][n] = n % 3 ? Number.NaN : Number.POSITIVE_INFINITY;
    expect(() => detector.detect(burst)).toThrow(`sample ${n} is`);
  }
});
