import { createComplexBuffer, Random } from '../src/index.js';

export function randomSamples(length, seed = 1) {
  const random = new Random(seed);
  const samples = createComplexBuffer(length);
  for (let n = 0; n < length; n++) {
    samples.re[n] = random.gaussian();
    samples.im[n] = random.gaussian();
  }
  return samples;
}

export function largestDifference(a, b) {
  let largest = 0;
  for (let n = 0; n < a.re.length; n++) {
    largest = Math.max(largest, Math.hypot(a.re[n] - b.re[n], a.im[n] - b.im[n]));
  }
  return largest;
}

/** The mean power of coarse samples, or of their difference from others. */
export function coarsePower({ re, im }, others) {
  let sum = 0;
  for (let n = 0; n < re.length; n++) {
    sum += (re[n] - (others?.re[n] ?? 0)) ** 2 + (im[n] - (others?.im[n] ?? 0)) ** 2;
  }
  return sum / re.length / 16 ** 2;
}
