import { addChirp, Random } from '@selora/dsp';
import { describe, expect, test } from 'vitest';
import { overTheAir, randomBytes, receive, record } from './air.js';

const payload = randomBytes(20);
const intact = [{ payload, crc: 'ok' }];

/** Receives one SF8 frame after `spoil(re, im, n)` has replaced each sample. */
function spoilt(spoil, { snrDb = 10, sent } = {}) {
  const samples = record(500e3, [{ sf: 8, payload, cfoHz: 4321, start: 9.4, ...sent }], { snrDb });
  for (let n = 0; n < samples.re.length; n++) {
    [samples.re[n], samples.im[n]] = spoil(samples.re[n], samples.im[n], n);
  }
  return receive(samples, { sampleRateHz: 500e3 });
}

describe('a frame survives', () => {
  test.each([125e3, 131_072, 224e3, 449e3, 994_065, 2.4e6, 10e6])('a rate of %i', (rate) => {
    const sent = { sf: 7, payload, cfoHz: -9000, clockPpm: 10, start: 3 + 0.5 / 128 };
    expect(overTheAir(rate, [sent], { snrDb: -4 })).toMatchObject(intact);
  });

  test.each([-31_250, -28_000, 31_000, 31_250])('a carrier offset of %i Hz', (cfoHz) => {
    for (const rate of [125e3, 500e3]) {
      const frames = overTheAir(rate, [{ sf: 8, payload, cfoHz }], { snrDb: -6 });
      expect(frames).toMatchObject(intact);
      expect(frames[0].cfoHz).toBeCloseTo(cfoHz, -2);
    }
  });

  test.each([1e-9, 1e9])('a level of %f', (level) => {
    const frames = spoilt((re, im) => [re * level, im * level]);
    expect(frames).toMatchObject(intact);
    expect(Math.abs(frames[0].powerDb - 20 * Math.log10(level))).toBeLessThan(0.5);
  });

  test('a DC spike 50 dB above it', () => {
    expect(spoilt((re, im) => [re + 300, im - 100])).toMatchObject(intact);
  });

  test('clipping to one bit', () => {
    expect(spoilt((re, im) => [Math.sign(re), Math.sign(im)], { snrDb: 30 })).toMatchObject(intact);
  });

  test('a plain carrier before the preamble', () => {
    const frames = spoilt((re, im, n) =>
      n < 9.4 * 1024 ? [re + Math.cos(0.0543 * n), im + Math.sin(0.0543 * n)] : [re, im],
    );
    expect(frames).toMatchObject([{ payload, preambleLength: 8 }]);
  });

  test('samples that are NaN or infinite', () => {
    const frames = spoilt((re, im, n) => [n % 97 ? re : Number.NaN, n % 101 ? im : 1 / 0]);
    expect(frames).toMatchObject(intact);
  });

  test('unbalanced I and Q, whose image is not a second frame', () => {
    const frames = spoilt((re, im) => [re, 0.6 * im], { sent: { sf: 10, start: 2 } });
    expect(frames).toMatchObject([{ payload, invertIq: false }]);
  });

  test('a symbol wiped out by a burst of interference', () => {
    const random = new Random(3);
    const burst = (re, im, n) =>
      Math.abs(n / 1024 - 36.15) < 0.45
        ? [99 * random.gaussian(), 99 * random.gaussian()]
        : [re, im];
    expect(spoilt(burst)).toMatchObject(intact);
  });

  test('a weaker frame of its own SF that began first', () => {
    const first = { sf: 8, payload: randomBytes(90), amplitude: 0.4 };
    const frames = overTheAir(250e3, [first, { sf: 8, payload, start: 40.8 }], { snrDb: 10 });
    expect(frames).toMatchObject([...intact, { length: 90 }]);
  });

  test.each([
    [7, 9, 1],
    [7, 8, 0.6],
    [10, 7, 3],
  ])('at SF%i, a frame of SF%i over it at amplitude %f', (sf, otherSf, amplitude) => {
    const other = { sf: otherSf, payload: randomBytes(40), amplitude, cfoHz: -7000, start: 4.1 };
    const own = { sf, payload, cfoHz: 2000, start: (10 * 2 ** otherSf) / 2 ** sf };
    const frames = overTheAir(250e3, [own, other], { snrDb: 15 });
    expect(frames).toHaveLength(2);
    for (const sent of [own, other]) {
      expect(frames.find((frame) => frame.sf === sent.sf).payload).toEqual(sent.payload);
    }
  });
});

describe('255 bytes survive', () => {
  const long = randomBytes(255);

  describe.each([7, 8, 9, 10, 11, 12])('at SF%i', (sf) => {
    test.each([
      { clockPpm: sf % 2 ? 40 : -40, cfoHz: 0 },
      { clockPpm: 0, cfoHz: 17_360 },
    ])('%o', ({ clockPpm, cfoHz }) => {
      const sent = { sf, payload: long, clockPpm, cfoHz, ldro: false };
      const frames = overTheAir(150e3, [sent], { snrDb: 16 - 3 * sf, sf });
      expect(frames).toMatchObject([{ payload: long, crc: 'ok' }]);
      expect(Math.abs(frames[0].clockPpm - clockPpm)).toBeLessThan(3);
    });
  });

  /** A phase that takes a random step of this deviation, in turns, every `seconds`. */
  const walk = (turns, seconds, offset = 0) => {
    const random = new Random(7);
    const phases = [0];
    for (let i = 1; i < 20_000; i++) phases.push(phases[i - 1] + turns * random.gaussian());
    return (time) => phases[Math.floor(time / seconds + offset)];
  };
  const symbolSeconds = 512 / 125e3;

  test.each([
    ['a carrier that drifts by 3 kHz a second', (time) => 1500 * time ** 2, 1],
    ['a carrier that swings by two bins', (time) => 80 * Math.sin(6 * time), 1],
    ['phase noise', walk(0.015, symbolSeconds / 16), 1],
    ['a random phase on every chirp', walk(1, symbolSeconds, 0.38), 1],
    ['overlapped, a carrier that drifts by 300 Hz a second', (time) => 150 * time ** 2, 4],
    ['overlapped, phase noise', walk(0.004, symbolSeconds / 16), 4],
  ])('%s', (_, wander, overlap) => {
    const sent = { sf: 9, payload: long, wander, overlap, clockPpm: 15 };
    expect(overTheAir(250e3, [sent], { snrDb: -7, sf: 9 })).toMatchObject([{ payload: long }]);
  });
});

test.each([-2, 2, 3])('a brief, faint tone %i bins from a preamble does not hide it', (bins) => {
  for (const seed of [0, 1, 2]) {
    const sent = { sf: 7, payload, start: 13, preambleLength: 6 };
    const samples = record(250e3, [sent], { snrDb: 3, seed });
    const chirp = { sf: 7, symbol: bins & 127, amplitude: 0.3, samplesPerChip: 2 };
    for (const start of [10, 11, 12]) addChirp(samples, { ...chirp, startSample: 256 * start });
    const options = { sampleRateHz: 250e3, sf: 7, bandwidthHz: 125e3, cancel: false };
    expect(receive(samples, options)).toMatchObject(intact);
  }
});
