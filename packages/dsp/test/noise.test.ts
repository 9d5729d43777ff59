import { expect, test } from 'vitest';
import { createComplexBuffer, meanPower, NoiseSource, Random } from '../src/index.js';
import { nextWord } from '../src/random.js';
import { largestDifference, randomSamples } from './samples.js';

test('xoshiro128++ follows its definition', () => {
  // rotl(1 + 4, 7) + 1, and then the same from the state (7, 0, 1026, 12288).
  const state = Int32Array.of(1, 2, 3, 4);
  expect([nextWord(state), nextWord(state)]).toEqual([641, 1573767]);
});

test('streams are repeatable, and differ with any part of the key', () => {
  const keys = [[1], [2], [1, 0], [0, 1], [2 ** 32 + 1], [-1]];
  expect(new Set(keys.map((key) => new Random(...key).uint32())).size).toBe(keys.length);
  expect(new Random(3, 4).uniform()).toBe(new Random(3, 4).uniform());
  expect(() => new Random(0.5)).toThrow(/integer/);
});

test('SIMD noise equals its plain twin, and is added to the samples', () => {
  const [simd, plain] = ['simd', 'plain'].map((backend) => {
    const samples = randomSamples(5003);
    new NoiseSource({ backend }).addInto(samples, 3, new Random(2));
    return samples;
  });
  expect(largestDifference(simd, plain)).toBeLessThan(2e-5);
  expect(meanPower(simd)).toBeCloseTo(2 + 3, 0);
});

test('noise is white, circular and Gaussian out to 5 sigma', () => {
  const twoSidedTails = [0.3173105, 0.04550026, 2.699796e-3, 6.334248e-5, 5.733031e-7];
  const beyond = new Float64Array(8);
  const lagged = new Float64Array(6);
  const source = new NoiseSource();
  const random = new Random(7);
  const { re, im } = createComplexBuffer(2 ** 16);
  const blocks = 1500;
  for (let block = 0; block < blocks; block++) {
    source.addInto({ re: re.fill(0), im: im.fill(0) }, 2, random);
    for (let n = 0; n < re.length; n++) {
      beyond[Math.abs(re[n]) | 0]++;
      beyond[Math.abs(im[n]) | 0]++;
    }
  }
  for (const [index, tail] of twoSidedTails.entries()) {
    const count = beyond.slice(index + 1).reduce((a, b) => a + b);
    const expected = 2 * blocks * re.length * tail;
    expect(Math.abs(count - expected)).toBeLessThan(4 * Math.sqrt(expected));
  }
  for (let n = 5; n < re.length; n++) {
    lagged[0] += re[n] * im[n];
    for (let lag = 1; lag < 6; lag++) lagged[lag] += re[n] * re[n - lag];
  }
  for (const sum of lagged) expect(Math.abs(sum)).toBeLessThan(4 * Math.sqrt(re.length));
});
