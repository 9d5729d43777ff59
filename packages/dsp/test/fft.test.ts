import { describe, expect, test } from 'vitest';
import { createComplexBuffer, defaultBackend, Fft } from '../src/index.js';
import { largestDifference, randomSamples } from './samples.js';

test('SIMD is the default', () => {
  expect(defaultBackend()).toBe('simd');
});

describe.each(['simd', 'plain'])('%s FFT', (backend) => {
  test.each([2, 8, 16, 32, 64, 128])('size %i equals the DFT sum', (size) => {
    const input = randomSamples(size);
    const expected = createComplexBuffer(size);
    for (let k = 0; k < size; k++) {
      for (let n = 0; n < size; n++) {
        const angle = (-2 * Math.PI * k * n) / size;
        expected.re[k] += input.re[n] * Math.cos(angle) - input.im[n] * Math.sin(angle);
        expected.im[k] += input.re[n] * Math.sin(angle) + input.im[n] * Math.cos(angle);
      }
    }
    new Fft(size, { backend }).forwardInto(input, input);
    expect(largestDifference(input, expected)).toBeLessThan(5e-5);
  });

  test('the inverse undoes it', () => {
    const fft = new Fft(512, { backend });
    const output = createComplexBuffer(512);
    fft.forwardInto(randomSamples(512), output);
    fft.inverseInto(output, output);
    expect(largestDifference(output, randomSamples(512))).toBeLessThan(5e-6);
  });
});

test.each([256, 512, 1024, 2048, 4096, 32768])('SIMD equals fft.js at size %i', (size) => {
  const [simd, plain] = ['simd', 'plain'].map((backend) => {
    const samples = randomSamples(size);
    new Fft(size, { backend }).forwardInto(samples, samples);
    return samples;
  });
  expect(largestDifference(simd, plain)).toBeLessThan(3e-6 * Math.sqrt(size));
});

test('wrong sizes are refused', () => {
  expect(() => new Fft(100)).toThrow(/power of two from 2 to/);
  expect(() => new Fft(64).forwardInto(randomSamples(63), randomSamples(64))).toThrow(/takes 64/);
});
