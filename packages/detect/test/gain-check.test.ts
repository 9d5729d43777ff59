import { createOverlapGrid } from '@selora/dsp';
import { expect, test } from 'vitest';
import { GainCheck } from '../src/index.js';
import { randomBurst } from './bursts.js';

test.each([1, 4, 8])('at K = %d a wrong level shows, and noise raises no alarm', (overlap) => {
  const grid = createOverlapGrid({ sf: 7, overlap });
  const check = new GainCheck(grid);
  for (const snrDb of [-25, -9, 30]) {
    const { burst } = randomBurst(grid, 50, { seed: 1, snrDb });
    const told = (scale) =>
      check.mismatchDb({
        ...burst,
        gain: { re: scale * burst.gain.re, im: scale * burst.gain.im },
      });
    expect(told(1)).toBe(0);
    if (snrDb < -20) continue;
    expect(Math.abs(told(10) + 20)).toBeLessThan(4);
    expect(Math.abs(told(0.1) - 20)).toBeLessThan(4);
  }
});
