import { describe, expect, test } from 'vitest';
import { copyComplexInto, createComplexBuffer, meanPower, viewComplex } from '../src/index.js';
import { Arena, Conditioner, Halver, Interpolator, Mixer } from '../src/internal.js';
import { largestDifference, randomSamples } from './samples.js';

function tone(length, turnsPerSample, phaseTurns = 0) {
  const samples = createComplexBuffer(length);
  for (let n = 0; n < length; n++) {
    samples.re[n] = Math.cos(2 * Math.PI * (phaseTurns + n * turnsPerSample));
    samples.im[n] = Math.sin(2 * Math.PI * (phaseTurns + n * turnsPerSample));
  }
  return samples;
}

function placed(arena, samples) {
  const copy = arena.complex(samples.re.length);
  copyComplexInto(samples, copy);
  return copy;
}

function halve(backend, input) {
  const arena = new Arena(10_000, { backend });
  const output = arena.complex(48);
  new Halver(arena, 48).halveInto(placed(arena, input), output);
  return output;
}

function interpolate(backend, input, position = 20.3) {
  const arena = new Arena(10_000, { backend });
  const output = arena.complex(101);
  const filter = new Interpolator(arena, { cutoff: 0.25, halfWidth: 16, beta: 5 });
  filter.readInto(placed(arena, input), output, position, 1.988);
  return output;
}

describe.each(['simd', 'plain'])('%s resampling', (backend) => {
  test('zeroes and counts invalid samples, and takes a level off the rest', () => {
    const arena = new Arena(100, { backend });
    const samples = arena.complex(8);
    samples.re.set([1, Number.NaN, 2, 5, 1e30, 1e-40, 0, 1]);
    samples.im.set([1, 1, 2, Number.NEGATIVE_INFINITY, 0, 0, 3, 0]);
    const conditioner = new Conditioner(arena);
    expect(conditioner.zeroInvalid(samples)).toEqual({ invalid: 3, sum: { re: 4, im: 6 } });
    conditioner.subtract(samples, { re: 1, im: -1 });
    expect([...samples.re]).toEqual([0, -1, 1, -1, -1, -1, -1, 0]);
    expect([...samples.im]).toEqual([2, 1, 3, 1, 1, 1, 4, 1]);
  });

  test.each([
    [0, 0, 0],
    [7, 0, 7],
    [1e-40, 0, 0],
    [-1e30, 1, 0],
    [Number.NaN, 1, 0],
  ])('among ordinary samples, %f counts as %i invalid and becomes %f', (value, invalid, kept) => {
    const arena = new Arena(100, { backend });
    const samples = arena.complex(8);
    samples.re.set([1, 1, 1, 1, 1, 1, 0, -3]);
    samples.im[6] = value;
    const conditioner = new Conditioner(arena);
    expect(conditioner.zeroInvalid(samples)).toEqual({ invalid, sum: { re: 3, im: kept } });
    expect(samples.im[6]).toBe(kept);
    expect(conditioner.sizes).toEqual({ sum: 9 + kept, largest: Math.max(3, kept) });
  });

  test.each([false, true])('mixes a long tone to another, conjugate: %s', (conjugate) => {
    const arena = new Arena(50_000, { backend });
    const output = arena.complex(9001);
    const oscillator = { phaseTurns: 0.3, turnsPerSample: -0.2137, conjugate };
    new Mixer(arena).mixInto(placed(arena, tone(9001, 0.05)), output, oscillator);
    const expected = tone(9001, (conjugate ? -0.05 : 0.05) - 0.2137, 0.3);
    expect(largestDifference(output, expected)).toBeLessThan(1e-4);
  });

  test.each([0, -0.11, 0.166])('halving keeps a tone at %f, delayed as stated', (frequency) => {
    const expected = tone(48, 2 * frequency, Halver.delay * frequency);
    expect(largestDifference(halve(backend, tone(134, frequency)), expected)).toBeLessThan(2e-3);
  });

  test.each([0.334, -0.37, 0.5])('halving stops a tone at %f', (frequency) => {
    expect(meanPower(halve(backend, tone(134, frequency)))).toBeLessThan(1e-6);
  });

  test('interpolates a tone in the pass band, and stops one beyond it', () => {
    const expected = tone(101, 0.15 * 1.988, 0.15 * 20.3);
    expect(largestDifference(interpolate(backend, tone(240, 0.15)), expected)).toBeLessThan(0.012);
    expect(meanPower(interpolate(backend, tone(240, -0.33)))).toBeLessThan(2e-5);
  });

  test('refuses to interpolate past the ends of its input', () => {
    expect(() => interpolate(backend, tone(240, 0), 3)).toThrow(RangeError);
    expect(() => interpolate(backend, viewComplex(tone(240, 0), 10))).toThrow(RangeError);
  });
});

test.each([2, 2.0002, 1.9998])('the path for a step of %f equals the plain one', (step) => {
  const [simd, plain] = ['simd', 'plain'].map((backend) => {
    const arena = new Arena(20_000, { backend });
    const output = arena.complex(2064);
    const filter = new Interpolator(arena, { cutoff: 0.25, halfWidth: 12, beta: 4 });
    filter.readInto(placed(arena, tone(4200, 0.11)), output, 21.7, step);
    return output;
  });
  // Off 2, a position may be rounded to the next row, a 64th of a sample away.
  expect(largestDifference(simd, plain)).toBeLessThan(step === 2 ? 1e-5 : 0.012);
});

test('the SIMD filters equal their plain twins', () => {
  const input = randomSamples(240);
  for (const run of [halve, interpolate]) {
    expect(largestDifference(run('simd', input), run('plain', input))).toBeLessThan(1e-5);
  }
});

test('the SIMD filter and mixer refuse samples from outside their arena', () => {
  const arena = new Arena(5000, { backend: 'simd' });
  const [foreign, output] = [tone(64, 0.1), arena.complex(16)];
  const filter = new Interpolator(arena, { cutoff: 0.25, halfWidth: 4, beta: 4 });
  const oscillator = { phaseTurns: 0, turnsPerSample: 0.1, conjugate: false };
  expect(() => filter.readInto(foreign, output, 8, 2)).toThrow('not from this arena');
  expect(() => new Mixer(arena).mixInto(foreign, output, oscillator)).toThrow(
    'not from this arena',
  );
});

describe.each([4, 8, 12, 16, 28])('a filter that reaches %i samples', (halfWidth) => {
  /** Writes all but the first and last 16 of 1,200 outputs. */
  const read = (backend, step) => {
    const arena = new Arena(30_000, { backend });
    const output = arena.complex(1200);
    const filter = new Interpolator(arena, { cutoff: 0.25, halfWidth, beta: 4 });
    filter.readInto(placed(arena, randomSamples(4000)), output, 40.49, step, 16, 1168);
    return output;
  };

  test.each([2, 2.048, 3.2])('equals its plain twin at a step of %f, in its span alone', (step) => {
    const simd = read('simd', step);
    expect(largestDifference(simd, read('plain', step))).toBeLessThan(1e-5);
    expect(meanPower(viewComplex(simd, 0, 16)) + meanPower(viewComplex(simd, 1184))).toBe(0);
  });

  test.each([2.00001, 1.99999, 2.0003])('changes its row in time at a step of %f', (step) => {
    const [simd, plain] = ['simd', 'plain'].map((backend) => read(backend, step));
    const late = simd.re.filter((value, n) => Math.abs(value - plain.re[n]) > 1e-5).length;
    // A row lasts until the next multiple of 8 outputs, and there are 64 rows to a sample.
    expect(late).toBeLessThanOrEqual(7 * Math.ceil(1168 * Math.abs(step - 2) * 64));
  });
});

test('a filter refuses a span that leaves its output', () => {
  const arena = new Arena(5000);
  const filter = new Interpolator(arena, { cutoff: 0.25, halfWidth: 4, beta: 4 });
  const [input, output] = [arena.complex(200), arena.complex(16)];
  expect(() => filter.readInto(input, output, 8, 2, 4, 16)).toThrow('leave the output');
});

test('a long span is halved as its plain twin does it, and nothing beside it', () => {
  const [simd, plain] = ['simd', 'plain'].map((backend) => {
    const arena = new Arena(20_000, { backend });
    const output = arena.complex(1232);
    const span = { from: 7, to: 16, length: 1200 };
    new Halver(arena, 1200).halveInto(placed(arena, randomSamples(2429)), output, span);
    return output;
  });
  expect(largestDifference(simd, plain)).toBeLessThan(1e-5);
  expect([plain.re[15], plain.re[1216]]).toEqual([0, 0]);
  expect(plain.re[1215]).not.toBe(0);
});
