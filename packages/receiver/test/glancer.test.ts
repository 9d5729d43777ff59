import { Random } from '@selora/dsp';
import { afterEach, expect, test, vi } from 'vitest';
import { Glancer } from '../dist/demodulate/glancer.js';
import { hex, randomBytes, receive, record } from './air.js';

afterEach(() => vi.restoreAllMocks());

/** Receives by the cheap path and by its plain twin, and says what part of its tries the first took. */
function bothWays(samples, options) {
  const read = vi.spyOn(Glancer.prototype, 'read');
  const cheap = receive(samples, options);
  const part = read.mock.results.filter(({ value }) => value).length / read.mock.calls.length;
  read.mockReturnValue(undefined);
  const plain = receive(samples, options);
  read.mockRestore();
  return { cheap, plain, part };
}

const summary = (frames) =>
  frames.map(({ payload, crc, doubtful }) => [hex(payload), crc, doubtful]);

test('a strong, steady frame takes the cheap path, and reads as on the plain one', () => {
  const random = new Random(3);
  for (let seed = 0; seed < 12; seed++) {
    const sf = 7 + (seed % 3);
    const sampleRateHz = [250e3, 300e3, 512e3, 160e3][seed % 4];
    const [cfoHz, clockPpm] = [12e3, 40].map((most) => most * (2 * random.uniform() - 1));
    const payload = randomBytes(60, seed);
    const form = { sf, crc: seed % 2 === 0, ldro: seed % 5 === 0, invertIq: seed % 6 < 2 };
    const samples = record(sampleRateHz, [{ payload, cfoHz, clockPpm, ...form }], {
      snrDb: 5,
      seed,
    });
    const { cheap, plain, part } = bothWays(samples, { sampleRateHz, sf, bandwidthHz: 125e3 });
    expect(part).toBeGreaterThan(0.9);
    expect(summary(cheap)).toEqual([[hex(payload), form.crc ? 'ok' : 'none', false]]);
    expect(summary(plain)).toEqual(summary(cheap));
    expect(Math.abs(cheap[0].clockPpm - clockPpm)).toBeLessThan(4);
    expect(Math.abs(cheap[0].sampleCount - plain[0].sampleCount)).toBeLessThanOrEqual(1);
  }
});

const TOLD = { sampleRateHz: 250e3, sf: 7, bandwidthHz: 125e3 };

test('a weak frame never takes it', () => {
  const samples = record(250e3, [{ sf: 7, payload: randomBytes(40) }], { snrDb: -8 });
  const { cheap, part } = bothWays(samples, TOLD);
  expect(cheap).toMatchObject([{ crc: 'ok' }]);
  expect(part).toBe(0);
});

test('a fade hands the frame to the plain path, which hands it back', () => {
  const fade = (seconds) => [seconds > 0.06 && seconds < 0.08 ? 0.2 : 1, 0];
  const samples = record(250e3, [{ sf: 7, payload: randomBytes(60), fade }], { snrDb: 6 });
  const { cheap, part } = bothWays(samples, TOLD);
  expect(summary(cheap)).toEqual([[hex(randomBytes(60)), 'ok', false]]);
  expect(part).toBeGreaterThan(0.6);
  expect(part).toBeLessThan(0.85);
});

test('a louder frame that starts inside a steady one is still sighted, with no cancelling', () => {
  const loud = { sf: 7, payload: randomBytes(12, 2), start: 50.3, amplitude: 3 };
  const samples = record(250e3, [{ sf: 7, payload: randomBytes(80) }, loud], { snrDb: 5 });
  const { cheap, part } = bothWays(samples, { ...TOLD, cancel: false });
  expect(part).toBeGreaterThan(0.2);
  expect(summary(cheap)).toContainEqual([hex(loud.payload), 'ok', false]);
});

test("a far louder preamble that falls on a steady frame's own grid is not taken for its data", () => {
  for (const start of [30, 35, 40]) {
    const loud = { sf: 7, payload: randomBytes(12, 2), start, amplitude: 10 };
    const quiet = { sf: 7, payload: randomBytes(40), start: 3.75 };
    const frames = receive(record(250e3, [quiet, loud], { snrDb: 3 }), { ...TOLD, cancel: false });
    expect(summary(frames)).toContainEqual([hex(loud.payload), 'ok', false]);
  }
});
