import { Random } from '@selora/dsp';
import { expect, test } from 'vitest';
import { impair } from '../dist/index.js';

const toneAt = (turnsPerSample, delaySamples) => {
  const radians = (n) => 2 * Math.PI * turnsPerSample * (n - delaySamples);
  const part = (of) => Float32Array.from({ length: 200 }, (_, n) => of(radians(n)));
  return { re: part(Math.cos), im: part(Math.sin) };
};

test.each([
  [1, 0.45],
  [2, 0.3],
])('at %i samples a chip, an echo is within -70 dB out to %f of the rate', (perChip, edge) => {
  const signal = { sampleRateHz: 1e6, bandwidthHz: 1e6 / perChip };
  for (const delaySamples of [0.1, 0.5, 0.8]) {
    for (const frequency of [0, edge / 2, -0.9 * edge, edge]) {
      const multipath = [{ delayNs: 1000 * delaySamples, powerDb: 0, phaseDeg: 0 }];
      const { re, im } = impair(toneAt(frequency, 0), { multipath }, signal, new Random(1));
      const exact = toneAt(frequency, delaySamples);
      const error = Math.hypot(re[100] - exact.re[100], im[100] - exact.im[100]);
      expect(20 * Math.log10(error)).toBeLessThan(-70);
    }
  }
});
