import { concatComplex, createComplexBuffer, meanPower, Random, viewComplex } from '@selora/dsp';
import { describe, expect, it } from 'vitest';
import {
  applyCarrierOffset,
  applyClockError,
  applyDelay,
  applyGain,
  Channel,
  clip,
  drawGain,
} from '../src/index.js';
import { tone } from './signals.js';

/** The largest difference from a tone, away from the ends. */
function errorFrom({ re, im }, turnsAt) {
  const exact = tone(re.length, turnsAt);
  const errors = re.map((x, n) => Math.hypot(x - exact.re[n], im[n] - exact.im[n]));
  return errors.subarray(100, -100).reduce((a, b) => Math.max(a, b));
}

describe('fading', () => {
  it.each([
    ['awgn', 1],
    ['rayleigh', 2],
    ['rician', 1 + (1 + 2 * 10 ** 0.6) / (1 + 10 ** 0.6) ** 2],
  ])('%s has unit power and the right fourth moment', (name, fourthMoment) => {
    const random = new Random(1);
    const gains = Array.from({ length: 40_000 }, () => drawGain(name, random));
    const moment = (order) =>
      gains.reduce((sum, { re, im }) => sum + Math.hypot(re, im) ** order, 0) / gains.length;
    expect(moment(2)).toBeCloseTo(1, 1.5);
    expect(moment(4) / fourthMoment).toBeCloseTo(1, 1.2);
  });

  it('multiplies by the gain', () => {
    const samples = { re: Float32Array.of(1), im: Float32Array.of(2) };
    applyGain(samples, { re: 3, im: 4 });
    expect([samples.re[0], samples.im[0]]).toEqual([-5, 10]);
  });
});

describe('each impairment on a tone', () => {
  it('a carrier offset moves it', () => {
    const samples = tone(5000, (n) => 0.1 * n);
    applyCarrierOffset(samples, { cfoHz: -3100, sampleRateHz: 1e5, startSample: 7 });
    expect(errorFrom(samples, (n) => 0.1 * n - 0.031 * (n + 7))).toBeLessThan(1e-6);
  });

  it.each([-0.45, 0.01, 0.3])('a delay and a clock error retime it at %f turns a sample', (f) => {
    const samples = tone(5000, (n) => f * n);
    const delayed = applyDelay(samples, 40.37);
    expect(delayed.re).toHaveLength(5041);
    expect(errorFrom(delayed, (n) => f * (n - 40.37))).toBeLessThan(3e-4);
    const hurried = applyClockError(samples, 900);
    expect(hurried.re).toHaveLength(4996);
    expect(errorFrom(hurried, (n) => f * n * 1.0009)).toBeLessThan(3e-4);
  });

  it('a whole delay only moves it', () => {
    const samples = tone(50, (n) => 0.123 * n + 0.1);
    expect(applyDelay(samples, 70)).toEqual(concatComplex([createComplexBuffer(70), samples]));
  });

  it('clipping limits I and Q', () => {
    const samples = { re: Float32Array.of(3, -0.25), im: Float32Array.of(0.25, -3) };
    clip(samples, 0.5);
    expect([...samples.re, ...samples.im]).toEqual([0.5, -0.25, 0.25, -0.5]);
  });
});

describe('Channel', () => {
  const band = { sampleRateHz: 500_000, bandwidthHz: 125_000 };

  it('sets the noise inside the bandwidth against one chirp', () => {
    const channel = new Channel({ ...band, snrDb: -10, chirpPower: 0.25 }, new Random(1));
    expect(meanPower(channel.apply(createComplexBuffer(100_000))) / 10).toBeCloseTo(1, 1.5);
  });

  it('composes the impairments', () => {
    const options = {
      ...band,
      delaySamples: 2.5,
      clockPpm: -40,
      cfoHz: 500,
      gain: { re: 0, im: 1 },
    };
    const output = new Channel(options, new Random(1)).apply(tone(30_000, (n) => 0.25 * n));
    const turnsAt = (n) => 0.25 * (n - 2.5) * 0.99996 + n / 1000 + 0.25;
    expect(errorFrom(output, turnsAt)).toBeLessThan(3e-4);
  });

  it.each([-9000, 0, 9000])('gives the same however the input is cut, at %i ppm', (clockPpm) => {
    const options = { ...band, delaySamples: 100.3, clockPpm, snrDb: 0, clipLevel: 3 };
    const input = tone(10_000, (n) => 0.07 * n);
    const [random, channel] = [new Random(2), new Channel(options, new Random(3))];
    const parts = [];
    for (let start = 0, end = 0; start < 10_000; start = end) {
      end = start + random.integer(40);
      parts.push(channel.push(viewComplex(input, start, end)));
    }
    const whole = new Channel(options, new Random(3)).apply(input);
    expect(whole.re.every(Number.isFinite)).toBe(true);
    expect(concatComplex([...parts, channel.flush()])).toEqual(whole);
  });

  it('treats a second signal as it did the first, and leaves both alone', () => {
    const options = { ...band, delaySamples: 10.5, clockPpm: 300, cfoHz: 3100, clipLevel: 0.9 };
    const channel = new Channel(options, new Random(1));
    const input = tone(999, (n) => 0.07 * n);
    const first = channel.apply(input);
    expect(channel.apply(input)).toEqual(first);
    expect(concatComplex([channel.push(input), channel.flush()])).toEqual(first);
    expect(input).toEqual(tone(999, (n) => 0.07 * n));
  });

  it('gives a second signal fresh noise', () => {
    const channel = new Channel({ ...band, snrDb: 0 }, new Random(1));
    const halves = [0, 1].map(() => channel.apply(createComplexBuffer(3000)));
    const whole = new Channel({ ...band, snrDb: 0 }, new Random(1));
    expect(concatComplex(halves)).toEqual(whole.apply(createComplexBuffer(6000)));
  });

  it('ignores unrelated keys, those of a chain among them', () => {
    const channel = new Channel({ ...band, channel: 'rayleigh', seed: 4 }, new Random(1));
    expect(channel.apply(tone(9, (n) => n / 7))).toEqual(tone(9, (n) => n / 7));
  });

  it.each([
    [{ snr: -20 }, /no option "snr": did you mean snrDb/],
    [{ delay: 3 }, /did you mean delaySamples/],
    [{ gain: 0.5 }, /must be \{ re, im \}/],
    [{ cfoHz: 300_000 }, /-250000 to 250000 Hz/],
    [{ delaySamples: -1 }, /from 0 to/],
    [{ clockPpm: Number.NaN }, /-10000 to 10000 ppm/],
    [{ bandwidthHz: 1e6 }, /at most the sample rate/],
    [{ snrDb: Number.NaN }, /snrDb must be a finite number, got NaN/],
  ])('refuses %o', (options, message) => {
    expect(() => new Channel({ ...band, ...options }, new Random(1))).toThrow(message);
  });
});
