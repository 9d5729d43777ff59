import { Random } from '@selora/dsp';
import { expect, test } from 'vitest';
import { Chain, drawGain, drawGainsOfPower } from '../dist/index.js';
import { BAND, mean, ones, power } from './signals.js';

const totalPower = (gains) => gains.reduce((sum, gain) => sum + power(gain), 0);

test.each([
  { channel: 'rician', ricianKDb: 6, antennas: 1 },
  { channel: 'rician', ricianKDb: 0, antennas: 3 },
  { channel: 'nakagami', nakagamiM: 4, antennas: 2 },
])('gains of a given power are like free ones that came to have it: %j', (spec) => {
  const random = new Random(1);
  const { channel, ricianKDb, nakagamiM, antennas } = spec;
  const free = Array.from({ length: 20_000 }, () =>
    Array.from({ length: antennas }, () => drawGain(channel, random, ricianKDb, nakagamiM)),
  ).filter((gains) => totalPower(gains) < 0.6 * antennas);
  const given = free.map((gains) => drawGainsOfPower(spec, totalPower(gains), random));
  expect(totalPower(given[0])).toBeCloseTo(totalPower(free[0]), 12);
  for (const feature of [([h]) => h.re, ([h]) => h.im ** 2, ([h]) => power(h) ** 2]) {
    const differences = free.map((gains, i) => feature(gains) - feature(given[i]));
    const deviation = Math.sqrt(mean(differences.map((each) => each ** 2)) / free.length);
    expect(Math.abs(mean(differences))).toBeLessThan(3.5 * deviation + 1e-12);
  }
});

test('a chain takes gains in place of those that it drew, if it has block fading', () => {
  const gains = [
    { re: 0.5, im: 0 },
    { re: 0, im: 2 },
  ];
  const chain = new Chain({ channel: 'rayleigh', antennas: 2 }, BAND);
  chain.setFadingGains(gains);
  expect(chain.apply(ones(1)).map(({ re, im }) => ({ re: re[0], im: im[0] }))).toEqual(gains);
  expect(chain.gain(1)).toEqual(gains[1]);
  expect(() => chain.setFadingGains([gains[0]])).toThrow('needs 2 gains, got 1');
  const moving = new Chain({ dopplerHz: 5, antennas: 2 }, BAND);
  expect(() => moving.setFadingGains(gains)).toThrow('no block fading');
});
