import { createChirp, createComplexBuffer, Random } from '@selora/dsp';
import { describe, expect, test } from 'vitest';
import {
  chirpScheme,
  mergeResults,
  parseResult,
  peakOf,
  resultToCsv,
  simulate,
  theoryBer,
  theorySer,
} from '../src/index.js';
import { schemeOf } from '../src/link/schemes/index.js';
import { Chirps } from '../src/link/schemes/rivals/chirps.js';
import { linkOf } from '../src/scenario/settings.js';
import { normalDensity, normalTail } from '../src/theory/distributions.js';

const RIVALS = ['ssk', 'ics', 'psk', 'iq-css', 'tdm-css', 'fscss-im', 'lcss'];

const run = async (scenario, options) =>
  (await simulate({ minErrors: 0, ...scenario }, options)).points;

function integrate(from, to, valueAt) {
  let sum = 0;
  for (let y = from + 0.005; y < to; y += 0.01) sum += 0.01 * valueAt(y);
  return sum;
}

function expectWithin([low, high], value) {
  expect(value).toBeGreaterThan(low);
  expect(value).toBeLessThan(high);
}

describe('what is sent', () => {
  test.each([
    ['ssk', 8],
    ['ics', 8],
    ['psk', 9],
    ['iq-css', 14],
    ['tdm-css', 14],
    ['fscss-im', 12],
    ['lcss', 56],
  ])('%s carries %d bits at SF7, and states the power that it has', (name, bits) => {
    const link = linkOf({ scheme: name, overlap: 8, frameSymbols: 300 });
    const scheme = schemeOf(link);
    const { re, im } = scheme.createTransmitter(link, 1)(new Random(1)).samples;
    const power = re.reduce((sum, value, n) => sum + value ** 2 + im[n] ** 2, 0) / re.length;
    const { meanPower, bitsPerChip } = scheme.throughput(link);
    expect(bitsPerChip * 128).toBe(bits);
    expect(power / meanPower).toBeCloseTo(1, 1.7);
  });

  test.each([1, 4])("a slope of 1 is LoRa's chirp, at %d samples a chip", (samplesPerChip) => {
    const samples = createComplexBuffer(32 * samplesPerChip);
    new Chirps(5).add(samples, { slope: 1, bin: 11 });
    const { re, im } = createChirp({ sf: 5, symbol: 11, samplesPerChip });
    const misses = re.map((value, n) => Math.hypot(value - samples.re[n], im[n] - samples.im[n]));
    expect(Math.max(...misses)).toBeLessThan(1e-5);
  });

  test('with no noise every bit comes back, also through a fade and in fields of over 32 bits', async () => {
    const points = await run({
      scheme: RIVALS,
      sf: [7, 9],
      overlap: 3,
      phases: [2, 16],
      tones: [1, 5],
      detector: ['conventional', 'non-coherent', 'sic'],
      channel: 'rayleigh',
      snrDb: 200,
      symbols: 20,
      maxFrames: 1,
    });
    expect(points).toHaveLength(2 * 16);
    expect(points.filter((point) => point.bitErrors > 0)).toEqual([]);
  });
});

describe('error rates', () => {
  const SMALL = { sf: 5, snrDb: -6, maxFrames: 300 };
  /** The right bin's mean, in deviations of one real part of the noise. */
  const mean = Math.sqrt(2 * 32 * 10 ** -0.6);

  test.each(['awgn', 'rayleigh'])('IQ-CSS has the BER of plain LoRa, in %s', async (channel) => {
    const [point] = await run({
      ...SMALL,
      scheme: 'iq-css',
      channel,
      symbols: 10,
      maxFrames: 1500,
    });
    expect(point.ber / theoryBer({ sf: 5, channel, snrDb: -6 })).toBeCloseTo(1, 0.7);
  });

  test('QPSK chirps are 4M biorthogonal signals', async () => {
    const [point] = await run({ ...SMALL, scheme: 'psk' });
    const right = integrate(0, 12, (y) => normalDensity(y - mean) * (1 - 2 * normalTail(y)) ** 63);
    expectWithin(point.serInterval, 1 - right);
  });

  test('FSCSS-IM is right when the weaker of its tones beats every empty bin', async () => {
    const [point] = await run({ ...SMALL, scheme: 'fscss-im' });
    const weaker = (y) => 2 * normalDensity(y - mean) * normalTail(y - mean);
    expectWithin(
      point.serInterval,
      1 - integrate(-4, 12, (y) => weaker(y) * (1 - normalTail(y)) ** 30),
    );
  });

  test('one layer of LCSS is plain LoRa, coherent or not', async () => {
    const points = await run({ ...SMALL, scheme: 'lcss', detector: ['coherent', 'non-coherent'] });
    for (const [index, { serInterval }] of points.entries()) {
      expectWithin(serInterval, theorySer({ sf: 5, snrDb: -6, coherent: index === 0 }));
    }
  });

  // A separate simulation found these for a BER of 1e-3 at SF7. There, 0.3 dB is a factor of 1.7.
  test.each([
    ['ssk', 'conventional', 3.6],
    ['ssk', 'non-coherent', 4.3],
    ['tdm-css', 'conventional', 4.4],
    ['tdm-css', 'non-coherent', 5.1],
    ['lcss', 'conventional', 5.9],
    ['lcss', 'non-coherent', 6.7],
  ])('%s, %s, needs %d dB', async (scheme, detector, ebn0Db) => {
    const overlap = scheme === 'lcss' ? 4 : 1;
    const [point] = await run({ scheme, overlap, detector, ebn0Db, minErrors: 60 });
    expectWithin([1e-3 / 1.7, 1e-3 * 1.7], point.ber);
  });

  test('cancellation brings four layers of LCSS near plain LoRa', async () => {
    const [point] = await run({
      scheme: 'lcss',
      overlap: 4,
      detector: 'sic',
      snrDb: -10,
      maxFrames: 40,
    });
    expectWithin([0.8, 1.3], point.ber / theoryBer({ sf: 7, snrDb: -10 }));
  });

  test.each([
    { multipath: 'etu', doppler: 20, antennas: 2 },
    { amplifier: 'rapp', backOffDb: 6 },
  ])('every rival reads a strong signal through %j', async (stages) => {
    const points = await run({
      ...stages,
      scheme: RIVALS,
      overlap: 2,
      snrDb: 15,
      symbols: 8,
      maxFrames: 2,
    });
    expect(points.map(({ symbolErrors }) => symbolErrors)).toEqual(RIVALS.map(() => 0));
  });
});

describe('a study', () => {
  const BRIEF = { sf: 5, symbols: 10, maxFrames: 6, minErrors: 0 };

  test('by Eb/N0 gives each scheme its own SNR, and says so in every form', async () => {
    const scenario = { ...BRIEF, scheme: ['se-lora', 'iq-css', 'psk'], overlap: 4, ebn0Db: 2.5 };
    const result = await simulate(scenario);
    const offsets = [32 / 5, 64 / 10, 32 / 7].map((ratio) => 10 * Math.log10(ratio));
    expect(result.points).toMatchObject(
      offsets.map((offset) => ({ ebn0Db: 2.5, snrDb: expect.closeTo(2.5 - offset, 8) })),
    );
    expect(parseResult(JSON.parse(JSON.stringify(result)))).toEqual(result);
    expect(resultToCsv(result)).toMatch(/,scheme,.*,bitsPerChip,meanPower,ebn0Db,/);
    const shards = await Promise.all(
      [1, 2].map((index) => simulate(scenario, { shard: { index, count: 2 } })),
    );
    expect(mergeResults(shards.map((each) => ({ name: '', result: each }))).points).toEqual(
      result.points,
    );
  });

  test("finds the Eb/N0 for a BER, which is plain LoRa's closed form", async () => {
    const result = await simulate({ sf: 5, targetBer: 0.01 });
    const [{ rate, snrDb, ebn0Db, snrDbInterval }] = parseResult(result).targets;
    expect([rate, ebn0Db - snrDb]).toEqual(['ber', expect.closeTo(10 * Math.log10(32 / 5), 5)]);
    expectWithin(snrDbInterval.map((snrDb) => theoryBer({ sf: 5, snrDb })).reverse(), 0.01);
  });

  test('grows by a scheme, and keeps each point with its own', async () => {
    const first = await simulate({ ...BRIEF, scheme: 'ssk', snrDb: -6 });
    const grown = await simulate({ ...BRIEF, snrDb: -6 }, { resume: first });
    expect(grown.points.map(({ scheme }) => scheme)).toEqual(['ssk', 'se-lora']);
    expect(grown.points[0]).toEqual(first.points[0]);
  });

  test.each([
    [{ scheme: 'skk' }, 'did you mean "ssk"'],
    [{ scheme: ['ssk', 'psk'], detector: 'non-coherent' }, 'psk has no detector'],
    [{ scheme: 'ssk', overlap: 4 }, 'overlap applies only'],
    [{ scheme: 'ssk', tones: 3 }, 'tones applies only with scheme fscss-im'],
    [{ scheme: 'psk', phases: 3 }, 'one of 2, 4, 8'],
    [{ scheme: 'fscss-im', sf: 12, tones: 9 }, '1 to 48 bits'],
    [{ scheme: 'ssk', receiver: 'full' }, 'only se-lora has a receiver'],
    [{ ebn0Db: 3, receiver: 'full' }, 'uncoded bursts'],
    [{ ebn0Db: 3, snrDb: 3 }, 'only one of'],
  ])('%j is refused', async (scenario, cause) => {
    await expect(simulate(scenario)).rejects.toThrow(cause);
  });

  test("stops at a plugin's scheme that is malformed, or that answers nonsense", async () => {
    const keying = {
      fieldBits: [5],
      meanPower: 1,
      send: ([bin], symbol, chirps) => chirps.add(symbol, { slope: 1, bin }),
      read: (symbol, chirps) => [peakOf(chirps.scores(symbol, 1, true)).bin],
    };
    const good = chirpScheme(() => keying);
    const attempt = (mine) =>
      run({ ...BRIEF, scheme: 'mine', snrDb: 9 }, { plugins: { schemes: { mine } } });
    expect(await attempt(good)).toMatchObject([
      { scheme: 'mine', bitErrors: 0, bitsPerChip: 5 / 32 },
    ]);
    await expect(attempt(() => good)).rejects.toThrow('mine must be a plain object');
    await expect(attempt({ ...good, score: () => ({}) })).rejects.toThrow(
      'that the scheme mine scores',
    );
    const wild = chirpScheme(() => ({ ...keying, read: () => [32] }));
    await expect(attempt(wild)).rejects.toThrow('from 0 to 31');
  });
});
