import { expect, it } from 'vitest';
import { createComplexBuffer, RunningSpectrogram, viewComplex } from '../src/index.js';

it('keeps a long stream in few windows, with each tone at its time and level', () => {
  const samples = createComplexBuffer(100_000);
  for (let n = 0; n < samples.re.length; n++) {
    const angle = 2 * Math.PI * n * (n < 30_000 ? 0.25 : -0.125);
    [samples.re[n], samples.im[n]] = [Math.cos(angle), Math.sin(angle)];
  }
  const running = new RunningSpectrogram({ size: 16, maxWindows: 100 });
  for (let n = 0; n < 100_000; n += 777) running.push(viewComplex(samples, n, n + 777));
  const { powerDb, sampleCount } = running.finish();
  expect(powerDb.shape).toEqual([98, 16]);
  expect(sampleCount).toBe(98 * 1024 + 8);
  for (const window of [0, 28]) expect(powerDb.get(window, 12)).toBeCloseTo(0, 3);
  for (const window of [30, 97]) expect(powerDb.get(window, 6)).toBeCloseTo(0, 3);
  expect(powerDb.get(30, 12)).toBeLessThan(-60);
});
