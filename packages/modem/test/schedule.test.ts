import { concatComplex } from '@selora/dsp';
import { expect, it } from 'vitest';
import { buildFrame, modulateFrame, renderSchedule, scheduleFrames } from '../src/index.js';

const frames = [7, 11].map((sf) => buildFrame(Uint8Array.of(1, 2, 3), { sf }));

it('renders each frame at its place and offset, with silence between', () => {
  const options = { sampleRateHz: 250e3, gapSymbols: 2, paddingSymbols: 1, offsetHz: 31e3 };
  const schedule = scheduleFrames(frames, options);
  const [first, second] = frames.map((frame) => modulateFrame(frame, 2));
  const secondStart = 256 + first.re.length + 512;
  expect(schedule.frames.map(({ startSample }) => startSample)).toEqual([256, secondStart]);
  const { re, im } = concatComplex([...renderSchedule(schedule)]);
  expect(re.length).toBe(secondStart + second.re.length + 4096);
  let worst = 0;
  for (let n = 0; n < re.length; n++) {
    const [source, at] = n < secondStart ? [first, n - 256] : [second, n - secondStart];
    const [a, b] = [source.re[at] ?? 0, source.im[at] ?? 0];
    const [cos, sin] = [Math.cos, Math.sin].map((f) => f((2 * Math.PI * n * 31) / 250));
    worst = Math.max(worst, Math.hypot(re[n] - a * cos + b * sin, im[n] - a * sin - b * cos));
  }
  expect(worst).toBeLessThan(1e-4);
});

it('refuses an offset that would alias', () => {
  expect(() => scheduleFrames(frames, { sampleRateHz: 250e3, offsetHz: -63e3 })).toThrow(/251000/);
});
