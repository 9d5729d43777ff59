import { createComplexBuffer, Random } from '@selora/dsp';
import { expect, test } from 'vitest';
import { modeLinks, modeSteps } from '../dist/burst/butterworth.js';
import { GainFilter, STEPS_PER_SYMBOL } from '../dist/burst/gain-filter.js';
import { chooseMotion } from '../dist/burst/motions.js';

function readingsOf(count, gainAt, variance, seed = 1) {
  const random = new Random(seed);
  const values = createComplexBuffer(count);
  for (let step = 0; step < count; step++) {
    const [re, im] = gainAt(step / STEPS_PER_SYMBOL, random);
    values.re[step] = re + Math.sqrt(variance / 2) * random.gaussian();
    values.im[step] = im + Math.sqrt(variance / 2) * random.gaussian();
  }
  return { values, variances: new Float32Array(count).fill(variance) };
}

const dot = (a, b) => a.reduce((sum, value, i) => sum + value * b[i], 0);

/** The filter in matrices: each gain as foreseen, its variance, and the evidence, for a power of 1. */
function filterPlainly({ dopplerBins, walk }, { values, variances }, count) {
  const [first, second] = modeSteps((2 * Math.PI * dopplerBins) / STEPS_PER_SYMBOL);
  const step = [
    [first.re, -first.im, 0, 0, 0],
    [first.im, first.re, 0, 0, 0],
    [0, 0, second.re, -second.im, 0],
    [0, 0, second.im, second.re, 0],
    [0, 0, 0, 0, 1],
  ];
  const carry = (vector) => step.map((row) => dot(row, vector));
  const output = [1, 0, 1, 0, 1];
  const firstLinks = [...modeLinks().map((link) => link / 2), 1];
  let change = output.map(() => output.map(() => 0));
  let means = [0, 1].map(() => output.map(() => 0));
  const result = { gains: [], variances: [], evidence: 0 };
  for (let at = 0; at < count; at++) {
    const links = change.map((row, i) => firstLinks[i] + dot(row, output));
    const variance = dot(links, output);
    result.gains.push(means.map((mean) => dot(mean, output)));
    result.variances.push(variance);
    if (at < variances.length) {
      const spread = variance + variances[at];
      const read = [values.re[at], values.im[at]];
      const surprise = read.map((value, part) => value - result.gains[at][part]);
      result.evidence += dot(read, read) / variances[at] - dot(surprise, surprise) / spread;
      result.evidence += Math.log(variances[at] / spread);
      change = change.map((row, i) => row.map((each, j) => each - (links[i] * links[j]) / spread));
      means = means.map((mean, part) =>
        mean.map((x, i) => x + (links[i] * surprise[part]) / spread),
      );
    }
    const turned = change.map(carry);
    change = output.map((_, column) => carry(turned.map((row) => row[column])));
    change[4][4] += walk / STEPS_PER_SYMBOL;
    means = means.map(carry);
  }
  return result;
}

test.each([
  [{ dopplerBins: 0.002, walk: 0 }, 0.1],
  [{ dopplerBins: 0.35, walk: 0.03 }, 0.1],
  // The odds of so many sharp readings would not fit a float.
  [{ dopplerBins: 0.14, walk: 0.03 }, 1e-6],
])('the filter of %o at a variance of %f equals the one in matrices', (motion, variance) => {
  const readings = readingsOf(120, (time) => [Math.cos(time), Math.sin(time / 3)], variance);
  const fast = new GainFilter(motion).estimate(readings, { from: 0, to: 120, end: 126 }, 1);
  const plain = filterPlainly(motion, readings, 126);
  expect(fast.evidence - plain.evidence).toBeCloseTo(0, 3);
  for (const [at, each] of plain.variances.entries())
    expect(fast.variances[at]).toBeCloseTo(each, 9);
  for (let at = 120; at < 126; at++) {
    expect(fast.gains.re[at]).toBeCloseTo(plain.gains[at][0], 5);
    expect(fast.gains.im[at]).toBeCloseTo(plain.gains[at][1], 5);
  }
});

test('a gain that cannot move is smoothed to the mean of its readings', () => {
  const readings = readingsOf(50, () => [0.6, -0.8], 0.5);
  const filter = new GainFilter({ dopplerBins: 0, walk: 0 });
  const { gains, variances } = filter.estimate(readings, { from: 0, to: 50, end: 60 }, 1);
  // The prior has a variance of 1.5, and each reading a weight of 2.
  const precision = 1 / 1.5 + 100;
  const mean = (2 * readings.values.re.reduce((a, b) => a + b)) / precision;
  for (const step of [0, 25, 59]) expect(gains.re[step]).toBeCloseTo(mean, 5);
  expect(variances[59]).toBeCloseTo(1 / precision, 8);
});

test("a random walk's forecast has the variance of the Riccati equation", () => {
  const [step, noise] = [0.01, 0.2];
  const filter = new GainFilter({ dopplerBins: 0, walk: step * STEPS_PER_SYMBOL });
  const readings = readingsOf(200, () => [1, 0], noise);
  const { variances } = filter.estimate(readings, { from: 0, to: 200, end: 211 }, 1);
  const steady = step / 2 + Math.sqrt(step ** 2 / 4 + step * noise);
  expect(variances[200]).toBeCloseTo(steady, 6);
  expect(variances[210]).toBeCloseTo(steady + 10 * step, 6);
});

test('two rays are foreseen a symbol ahead, through the fade between them', () => {
  const rays = (time) => [Math.cos(2 * Math.PI * 0.1 * time), 0];
  const readings = readingsOf(86, rays, 1e-4);
  const filter = chooseMotion(readings, { from: 0, to: 86 }, 0.5, 0);
  const { gains } = filter.estimate(readings, { from: 0, to: 86, end: 91 }, 0.5);
  expect(filter.motion.walk).toBe(0);
  expect(readings.values.re[85]).toBeGreaterThan(0.6);
  expect(Math.hypot(gains.re[90], gains.im[90])).toBeLessThan(0.15);
});

test('phase noise is told from Doppler, and a still channel from both', () => {
  let phase = 0;
  const wander = (_, random) => {
    phase += 0.07 * random.gaussian();
    return [Math.cos(phase), Math.sin(phase)];
  };
  const motionOf = (gainAt) =>
    chooseMotion(readingsOf(200, gainAt, 1e-3), { from: 0, to: 200 }, 1, 0).motion;
  expect(motionOf(wander).walk).toBeGreaterThan(0.005);
  expect(motionOf(() => [0, 1])).toEqual({ dopplerBins: 0.002, walk: 0 });
});
