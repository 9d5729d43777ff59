import { expect, test } from 'vitest';
import { averageOverFading, theorySer, theorySnrDb } from '../dist/index.js';
import { normalTail } from '../dist/theory/distributions.js';

test.each([
  [7, -8.5, 5.0, 14.9],
  [9, -14.0, 0.2, 10.1],
  [11, -19.5, -4.9, 5.0],
])('SF%i reaches SER 1e-3 where an independent integration puts it', (sf, ...expected) => {
  for (const [i, channel] of ['awgn', 'rician', 'rayleigh'].entries()) {
    expect(Math.abs(theorySnrDb({ sf, channel, ser: 1e-3 }) - expected[i])).toBeLessThan(0.06);
  }
});

test('the normal tail is right far out', () => {
  expect(normalTail(1) / 0.158655253931457).toBeCloseTo(1, 10);
  expect(normalTail(3) / 1.34989803163e-3).toBeCloseTo(1, 9);
  expect(normalTail(10) / 7.61985302416e-24).toBeCloseTo(1, 9);
});

/** The textbook's alternating sum for M orthogonal signals, which is usable while M is small. */
function nonCoherentSer(chips, snrDb, factor) {
  const symbolSnr = chips * 10 ** (snrDb / 10);
  const scattered = symbolSnr / (factor + 1);
  let sum = 0;
  for (let n = 1, ways = chips - 1; n < chips; ways *= (chips - 1 - n) / (n + 1), n++) {
    const spread = 1 + n + n * scattered;
    sum += ((n % 2 ? ways : -ways) / spread) * Math.exp((-n * (symbolSnr - scattered)) / spread);
  }
  return sum;
}

test.each([
  ['awgn', Number.POSITIVE_INFINITY, [-10, -3, 3, 8]],
  ['rayleigh', 0, [-10, 5, 40]],
  ['rician', 10 ** 0.6, [-10, 5, 40]],
])('non-coherent detection in %s equals the finite sum', (channel, factor, levels) => {
  for (const snrDb of levels) {
    const ser = theorySer({ sf: 4, channel, snrDb, coherent: false });
    expect(ser / nonCoherentSer(16, snrDb, factor)).toBeCloseTo(1, 3);
  }
});

test('the fading average has unit mean power, at any Rician factor', () => {
  for (const ricianKDb of [-40, 6, 25, 35, 60]) {
    const options = { channel: 'rician', ricianKDb, snrDb: 10 };
    expect(averageOverFading((snrDb) => 10 ** (snrDb / 10), options)).toBeCloseTo(10, 5);
  }
});

test.each([
  [{ sf: 7, channel: 'nakagami', nakagamiM: 2 }, 2.25],
  [{ sf: 9, channel: 'nakagami', nakagamiM: 4, coherent: false }, -7.73],
  [{ sf: 7, channel: 'rayleigh', antennas: 2 }, -0.76],
  [{ sf: 12, channel: 'rayleigh', antennas: 4 }, -22.67],
])('%j reaches SER 1e-3 where an independent integration puts it', (options, snrDb) => {
  expect(theorySnrDb({ ...options, ser: 1e-3 })).toBeCloseTo(snrDb, 1.8);
});

test.each([
  { channel: 'nakagami', nakagamiM: 0.5, antennas: 1 },
  { channel: 'nakagami', nakagamiM: 1000, antennas: 64 },
  { channel: 'rician', ricianKDb: 6, antennas: 3 },
  { channel: 'rician', ricianKDb: 60, antennas: 8 },
])('the levels of %j add up to 1, and to the mean power of the antennas', (options) => {
  const mean = (of) => averageOverFading(of, { ...options, snrDb: 0 });
  expect(mean(() => 1)).toBeCloseTo(1, 4);
  expect(mean((snrDb) => 10 ** (snrDb / 10)) / options.antennas).toBeCloseTo(1, 4);
});

test('the SNR for a rate is found also where the deepest fading puts it past 160 dB', () => {
  const fading = { sf: 5, channel: 'nakagami', nakagamiM: 0.5 };
  const snrDb = theorySnrDb({ ...fading, ser: 1e-9 });
  expect(theorySer({ ...fading, snrDb }) / 1e-9).toBeCloseTo(1, 3);
});
