import { expect, test } from 'vitest';
import { noisePowerFor } from '../dist/index.js';

test('the noise grows with the chirp and the sample rate, and is 0 at an infinite SNR', () => {
  expect(noisePowerFor(10, { chirpPower: 5, samplesPerChip: 4 })).toBeCloseTo(2, 12);
  expect(noisePowerFor(Infinity)).toBe(0);
});

test.each([
  [Number.NaN, {}, 'snrDb must be a finite number, got NaN'],
  [undefined, {}, 'got undefined'],
  [0, { chirpPower: -1 }, 'chirpPower must be'],
  [0, { samplesPerChip: Number.NaN }, 'samplesPerChip must be'],
])('an SNR of %s with %o is refused', (snrDb, level, message) => {
  expect(() => noisePowerFor(snrDb, level)).toThrow(message);
});
