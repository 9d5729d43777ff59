import { createComplexBuffer, NoiseSource, Random } from '@selora/dsp';

export const BAND = { sampleRateHz: 500_000, bandwidthHz: 125_000 };

export function tone(length, turnsAt, amplitude = 1) {
  const samples = createComplexBuffer(length);
  for (let n = 0; n < length; n++) {
    samples.re[n] = amplitude * Math.cos(2 * Math.PI * turnsAt(n));
    samples.im[n] = amplitude * Math.sin(2 * Math.PI * turnsAt(n));
  }
  return samples;
}

export const ones = (length) => tone(length, () => 0);

export function gaussian(length) {
  const samples = createComplexBuffer(length);
  new NoiseSource().addInto(samples, 1, new Random(77));
  return samples;
}

/** The mean of a[n + lag] b*[n]. */
export function correlation(a, b, lag = 0) {
  const count = Math.min(a.re.length - lag, b.re.length);
  const sum = { re: 0, im: 0 };
  for (let n = 0; n < count; n++) {
    sum.re += (a.re[n + lag] * b.re[n] + a.im[n + lag] * b.im[n]) / count;
    sum.im += (a.im[n + lag] * b.re[n] - a.re[n + lag] * b.im[n]) / count;
  }
  return sum;
}

export const power = ({ re, im }) => re * re + im * im;
export const decibels = (ratio) => 10 * Math.log10(ratio);
export const mean = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;

export function largestDifference(a, b, margin = 0) {
  let largest = 0;
  for (let n = margin; n < a.re.length - margin; n++) {
    largest = Math.max(largest, Math.hypot(a.re[n] - b.re[n], a.im[n] - b.im[n]));
  }
  return largest;
}
