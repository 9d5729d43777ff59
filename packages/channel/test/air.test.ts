import { createComplexBuffer, meanPower, Random } from '@selora/dsp';
import { describe, expect, it } from 'vitest';
import { Chain, delaySpreadNs, drawGain, impair, tapsOf } from '../src/index.js';
import { BAND, correlation, largestDifference, mean, ones, power, tone } from './signals.js';

/** J₀, from Bessel's integral. */
const besselJ0 = (x) =>
  mean(Array.from({ length: 200 }, (_, i) => Math.cos(x * Math.sin((Math.PI * (i + 0.5)) / 200))));

describe('Doppler fading', () => {
  const slow = { sampleRateHz: 4000, bandwidthHz: 4000 };
  const fades = (spec) =>
    Array.from({ length: 100 }, (_, seed) => impair(ones(4000), spec, slow, new Random(seed)));
  const rayleigh = fades({ dopplerHz: 20 });

  it.each([0, 30, 77, 122, 223])("has Clarke's autocorrelation at a lag of %i", (lag) => {
    const found = rayleigh.map((fade) => correlation(fade, fade, lag));
    const exact = besselJ0((2 * Math.PI * 20 * lag) / 4000);
    expect(Math.abs(mean(found.map(({ re }) => re)) - exact)).toBeLessThan(0.04);
    expect(Math.abs(mean(found.map(({ im }) => im)))).toBeLessThan(0.04);
  });

  it.each([0.2, 0.7, 1.3])("rises through %f of its RMS at Rice's rate", (level) => {
    const rises = rayleigh.map(({ re, im }) => {
      const isAbove = (n) => Math.hypot(re[n], im[n]) > level;
      return re.filter((_, n) => n > 0 && isAbove(n) && !isAbove(n - 1)).length;
    });
    const exact = Math.sqrt(2 * Math.PI) * 20 * level * Math.exp(-level * level);
    expect(Math.abs(mean(rises) / exact - 1)).toBeLessThan(0.08);
  });

  it("has Rice's moments with a direct ray", () => {
    const powers = fades({ dopplerHz: 20, channel: 'rician', ricianKDb: 3 }).flatMap(({ re, im }) =>
      Array.from({ length: 100 }, (_, i) => re[40 * i] ** 2 + im[40 * i] ** 2),
    );
    const k = 10 ** 0.3;
    expect(mean(powers)).toBeCloseTo(1, 1.2);
    expect(mean(powers.map((p) => p * p)) / mean(powers) ** 2).toBeCloseTo(
      1 + (1 + 2 * k) / (1 + k) ** 2,
      1,
    );
  });
});

it.each([
  [0.5, 0.3452],
  [1, 1 - Math.exp(-0.2)],
  [2, 1 - 1.4 * Math.exp(-0.4)],
])('Nakagami fading with m = %f has a gamma-distributed power', (m, shareUnderFifth) => {
  const random = new Random(1);
  const gains = Array.from({ length: 40_000 }, () => drawGain('nakagami', random, 6, m));
  expect(mean(gains.map(power))).toBeCloseTo(1, 1.4);
  expect(mean(gains.map((gain) => power(gain) ** 2)) / (1 + 1 / m)).toBeCloseTo(1, 1);
  expect(mean(gains.map((gain) => Number(power(gain) < 0.2)))).toBeCloseTo(shareUnderFifth, 1.8);
  expect(mean(gains.map(({ re }) => re))).toBeCloseTo(0, 1.5);
});

describe('multipath', () => {
  it.each([
    ['epa', 43],
    ['eva', 357],
    ['etu', 991],
    ['cost207-ra', 126],
    ['cost207-tu', 1068],
    ['cost207-bu', 2391],
    ['cost207-ht', 5035],
    ['tdl-a', 300],
    ['tdl-c', 300],
  ])('%s has a delay spread of %i ns, in its table and on the air', (multipath, spreadNs) => {
    expect(delaySpreadNs(tapsOf({ multipath }))).toBeCloseTo(spreadNs, 0);
    // Two tones Δf apart correlate by 1 - (2π Δf σ)² / 2, while Δf σ is small.
    const turnsApart = Math.min(0.2, 0.04 / (spreadNs * 1e-9 * BAND.sampleRateHz));
    const [chain, random] = [new Chain({ multipath }, BAND), new Random(2)];
    const [low, high] = [createComplexBuffer(3000), createComplexBuffer(3000)];
    for (let i = 0; i < 3000; i++) {
      chain.reset(random);
      for (const [gains, turns] of [
        [low, 0],
        [high, turnsApart],
      ]) {
        const output = chain.push(tone(28, (n) => turns * (n - 18)))[0];
        chain.flush();
        [gains.re[i], gains.im[i]] = [output.re[18], output.im[18]];
      }
    }
    const alike = power(correlation(low, high)) / meanPower(low) / meanPower(high);
    const found = Math.sqrt(1 - alike) / (2 * Math.PI * turnsApart * BAND.sampleRateHz);
    expect(meanPower(low)).toBeCloseTo(1, 0.8);
    expect(Math.abs((found * 1e9) / spreadNs - 1)).toBeLessThan(0.09);
  });

  it.each([0.01, -0.12])('gives a tone at %f the response of its fixed taps', (turns) => {
    const multipath = [
      { delayNs: 700, powerDb: 0, phaseDeg: 0 },
      { delayNs: 90_300, powerDb: 20 * Math.log10(0.75), phaseDeg: 90 },
    ];
    const output = impair(
      tone(400, (n) => turns * n),
      { multipath },
      BAND,
    );
    const first = tone(446, (n) => turns * (n - 0.35), 0.8);
    const second = tone(446, (n) => turns * (n - 45.15) + 0.25, 0.6);
    const sum = {
      re: first.re.map((x, n) => x + second.re[n]),
      im: first.im.map((x, n) => x + second.im[n]),
    };
    expect(output.re).toHaveLength(446);
    expect(largestDifference(output, sum, 60)).toBeLessThan(3e-4);
  });

  it.each([
    ['cost207-tu', 0, 0],
    ['cost207-tu', 2, (5 / 6) * -0.8 + 0.4 / 6],
    ['cost207-ht', 5, 0.955 * 0.7 - 0.045 * 0.4],
    ['cost207-ra', 0, 0.7 / (1 + (0.41 / 0.91) ** 2)],
  ])('%s gives tap %i a mean shift of %f times the Doppler', (multipath, tap, shift) => {
    const [chain, random] = [new Chain({ multipath, dopplerHz: 10 }, BAND), new Random(3)];
    const [before, after] = [createComplexBuffer(600), createComplexBuffer(600)];
    for (let i = 0; i < 600; i++) {
      chain.reset(random);
      const { taps } = chain.state({ sampleCount: 781, stepSamples: 781 });
      for (const [time, gains] of [before, after].entries()) {
        [gains.re[i], gains.im[i]] = [taps.get(0, tap, time, 0), taps.get(0, tap, time, 1)];
      }
    }
    const { re, im } = correlation(after, before);
    expect(Math.abs((Math.atan2(im, re) / (2 * Math.PI)) * 64 - shift)).toBeLessThan(0.06);
  });
});

it('a drift sweeps the carrier', () => {
  const output = impair(ones(50_000), { cfoHz: -700, driftHzPerSecond: 9000 }, BAND);
  const exact = tone(50_000, (n) => -700 * (n / 5e5) + 4500 * (n / 5e5) ** 2);
  expect(largestDifference(output, exact)).toBeLessThan(1e-6);
});

describe('interference', () => {
  const alone = (spec, length = 60_000) =>
    impair(createComplexBuffer(length), spec, { ...BAND, chirpPower: 4 });

  it.each(['frames', 'symbols', 'aligned'])('of %s has its level, offset and width', (traffic) => {
    const spec = { interfererSirDb: 10, interfererOffsetHz: 5e4, interfererTraffic: traffic };
    const heard = alone(spec);
    const { re, im } = correlation(heard, heard, 1);
    expect(heard.re.every((x, n) => Math.abs(x * x + heard.im[n] ** 2 - 0.4) < 1e-5)).toBe(true);
    expect(Math.atan2(im, re) / (2 * Math.PI)).toBeCloseTo(0.1, 2);
    expect(Math.hypot(re, im) / 0.4).toBeCloseTo(Math.sin(Math.PI / 4) / (Math.PI / 4), 2);
  });

  it('of frames repeats at the symbol time of its SF, as a preamble does', () => {
    const { re, im } = alone({ interfererSirDb: 0, interfererSf: 8 }, 50_000);
    const repeats = (lag) =>
      re.filter((x, n) => Math.hypot(x - re[n + lag], im[n] - im[n + lag]) < 1e-3);
    expect(repeats(1024).length).toBeGreaterThan(6 * 1024);
    expect(repeats(512).length).toBeLessThan(1024);
  });

  it('of a carrier is one tone', () => {
    const heard = alone({ toneSirDb: -10, toneOffsetHz: -3e4 });
    expect(
      power(
        correlation(
          heard,
          tone(60_000, (n) => -0.06 * n),
        ),
      ),
    ).toBeCloseTo(40, 3);
  });
});
