import { concatComplex, createComplexBuffer, NoiseSource, Random, viewComplex } from '@selora/dsp';
import { describe, expect, test } from 'vitest';
import { Receiver } from '../dist/index.js';
import { ThreadedReceiver } from '../dist/node/index.js';
import { overTheAir, randomBytes, receive, record } from './air.js';

const sampleRateHz = 1_024_000;

describe('a band with senders of all kinds, on no grid', () => {
  const sent = [
    { sf: 7, cfoHz: 123_456, start: 3.3 },
    { sf: 8, cfoHz: -441_000, bandwidthHz: 125_000, start: 4.6, invertIq: true },
    { sf: 9, cfoHz: -160_300, bandwidthHz: 250_000, start: 7.1, overlap: 4, amplitude: 1.5 },
    { sf: 7, cfoHz: 302_010, bandwidthHz: 62_500, start: 11.9, crc: false, clockPpm: 20 },
    { sf: 7, cfoHz: 447_000, start: 40.2, overlap: 3, invertIq: true, amplitude: 1.5 },
  ].map((frame, i) => ({ ...frame, payload: randomBytes(12, i) }));
  const samples = record(sampleRateHz, sent, { snrDb: -3 });
  const options = { sampleRateHz, scan: true, sf: [7, 8, 9] };
  const whole = receive(samples, options);

  test('gives each frame once, with where it was', () => {
    expect(whole).toHaveLength(sent.length);
    for (const { payload, sf, cfoHz, start, bandwidthHz = 125_000, overlap = 1 } of sent) {
      const frame = whole.find(({ offsetHz }) => Math.abs(offsetHz - cfoHz) < 100);
      expect(frame).toMatchObject({ payload, sf, bandwidthHz, overlap, doubtful: false });
      const samplesPerChip = sampleRateHz / bandwidthHz;
      expect(Math.abs(frame.startSample / samplesPerChip - start * 2 ** sf)).toBeLessThan(1);
      expect(Math.abs(frame.cfoHz)).toBeLessThanOrEqual(0.5);
    }
  });

  test('gives the same however it is cut, from a receiver used before', () => {
    const receiver = new Receiver(options);
    receiver.push(viewComplex(samples, 0, 70_000));
    receiver.flush();
    const cuts = [0, 1, 24_576, 24_577, 90_001, samples.re.length];
    const frames = cuts
      .slice(1)
      .flatMap((end, i) => receiver.push(viewComplex(samples, cuts[i], end)));
    expect([...frames, ...receiver.flush()]).toEqual(whole);
  });

  test.each([2, 3])('gives the same on %i threads, stream after stream', async (threads) => {
    const receiver = new ThreadedReceiver({ ...options, threads });
    for (let stream = 0; stream < 2; stream++) {
      expect([...(await receiver.push(samples)), ...(await receiver.flush())]).toEqual(whole);
    }
    await receiver.close();
    await expect(receiver.push(concatComplex([samples, samples]))).rejects.toThrow(/closed/);
  });

  test('gives the same frames without WebAssembly', () => {
    const narrow = { ...options, sf: 7, bandwidthHz: 125_000, backend: 'plain' };
    const expected = whole.filter(({ sf, bandwidthHz }) => sf === 7 && bandwidthHz === 125_000);
    expect(receive(samples, narrow).map(({ payload }) => payload)).toEqual(
      expected.map(({ payload }) => payload),
    );
  });
});

describe('a scan', () => {
  const search = { scan: true, sf: 7, bandwidthHz: 125_000, invertIq: false };

  test('finds frames 2 dB under the SNR that Semtech gives, in every part of several strips', () => {
    const rate = 2_400_000;
    const sent = Array.from({ length: 16 }, (_, i) => ({
      sf: 7,
      payload: randomBytes(4, i),
      cfoHz: (i - 7.5) * 151_000,
      start: 3 + 1.37 * i,
    }));
    const frames = overTheAir(rate, sent, { snrDb: -9.5, ...search });
    expect(frames.filter(({ crc }) => crc === 'ok').length).toBeGreaterThanOrEqual(15);
    expect(frames.length).toBeLessThanOrEqual(16);
  });

  test('finds a faint frame beside one 45 dB louder, and a carrier', () => {
    const sent = [
      { sf: 7, payload: randomBytes(5), cfoHz: -300_000, start: 14.2 },
      { sf: 7, payload: randomBytes(30), cfoHz: 100_000, amplitude: 180 },
    ];
    const samples = record(sampleRateHz, sent, { snrDb: -3 });
    for (let n = 0; n < samples.re.length; n++) samples.re[n] += 100 * Math.cos(2.8 * n);
    expect(receive(samples, { sampleRateHz, ...search })).toMatchObject(
      sent.map(({ payload }) => ({ payload })),
    );
  });

  test('finds a faint frame whose carrier drifts by nearly a bin a symbol', () => {
    const slow = { sf: 10, bandwidthHz: 15_625 };
    const sent = [200, -200].map((hzPerSecond, i) => ({
      ...slow,
      payload: randomBytes(2, i),
      cfoHz: i ? 13_000 : -11_000,
      invertIq: i === 0,
      wander: (seconds) => (hzPerSecond * seconds ** 2) / 2,
    }));
    const frames = overTheAir(62_500, sent, { snrDb: -15, scan: true, ...slow });
    expect(frames.sort((a, b) => a.offsetHz - b.offsetHz)).toMatchObject(
      sent.map(({ payload }) => ({ payload, crc: 'ok' })),
    );
  });

  test.each([125_000, 150_000, 200_000])('finds faint frames that nearly fill %i S/s', (rate) => {
    const sent = Array.from({ length: 8 }, (_, i) => ({
      sf: 7,
      payload: randomBytes(2, i),
      cfoHz: ((i % 3) - 1) * 0.45 * (rate - 125_000),
      start: 3 + 40.13 * i,
    }));
    expect(overTheAir(rate, sent, { snrDb: -6, ...search })).toMatchObject(
      sent.map(({ payload }) => ({ payload, crc: 'ok' })),
    );
  });

  test('untangles two frames that collide away from the centre', () => {
    const sent = [
      { sf: 7, payload: randomBytes(20), cfoHz: 203_000, amplitude: 3 },
      { sf: 7, payload: randomBytes(21), cfoHz: 197_000, start: 20.6 },
    ];
    expect(overTheAir(sampleRateHz, sent, { snrDb: 5, ...search })).toMatchObject(
      sent.map(({ payload }) => ({ payload, crc: 'ok' })),
    );
  });

  test('gives one frame for one 50 dB above the noise, in 8 bits and with an image', () => {
    const payload = randomBytes(10);
    const samples = record(sampleRateHz, [{ sf: 7, payload, cfoHz: 211_000, crc: false }], {
      snrDb: 50,
    });
    for (let n = 0; n < samples.re.length; n++) {
      samples.re[n] = Math.round(120 * samples.re[n]);
      samples.im[n] = Math.round(110 * samples.im[n]);
    }
    const receiver = new Receiver({ sampleRateHz, scan: true });
    expect([...receiver.push(samples), ...receiver.flush()]).toMatchObject([
      { payload, offsetHz: expect.closeTo(211_000, -2) },
    ]);
    expect(receiver.counts.suppressedFrames).toBeGreaterThan(0);
  });

  test('finds a loud frame of long symbols, whose skirts fill the bins around it', () => {
    const slow = { sf: 12, bandwidthHz: 62_500 };
    const sent = { ...slow, payload: randomBytes(1), cfoHz: 18_108, start: 2.019334 };
    const samples = record(125_000, [sent], { snrDb: 50 });
    for (let n = 0; n < samples.re.length; n++) {
      samples.re[n] = Math.round(100 * samples.re[n]);
      samples.im[n] = Math.round(93 * samples.im[n]);
    }
    // The narrow bandwidth makes the slices long, and so the skirts high.
    const search = { scan: true, sf: 12, bandwidthHz: [7812.5, 62_500], invertIq: false };
    expect(receive(samples, { sampleRateHz: 125_000, ...search })).toMatchObject([
      { payload: sent.payload },
    ]);
  });

  test('reports a frame that the stream cuts off', () => {
    const samples = record(sampleRateHz, [{ sf: 7, payload: randomBytes(40), cfoHz: 3e5 }], {
      snrDb: 5,
    });
    const frames = receive(viewComplex(samples, 0, 50_000), { sampleRateHz, ...search });
    expect(frames).toMatchObject([{ truncated: true, length: 40 }]);
    expect(frames[0].startSample + frames[0].sampleCount).toBe(50_000);
  });

  test('gives no frame for nothing, silence or noise', () => {
    const receiver = new Receiver({ sampleRateHz, scan: true });
    expect(receiver.flush()).toEqual([]);
    const samples = createComplexBuffer(sampleRateHz);
    expect(receiver.push(viewComplex(samples, 0, 100_000))).toEqual([]);
    new NoiseSource().addInto(samples, 1, new Random(3));
    expect([...receiver.push(samples), ...receiver.flush()]).toEqual([]);
  });

  test.each([
    [{ offsetHz: 0 }, /scan or offsetHz/],
    [{ scan: 'false' }, /scan must be true or false/],
    [{ sampleRateHz: 1e9 }, /would need \d+ MiB/],
    [{ threads: 0 }, /threads must be/],
  ])('with %o is refused', (options, message) => {
    expect(() => new ThreadedReceiver({ sampleRateHz, scan: true, ...options })).toThrow(message);
  });
});

test('a hundred named channels share one transform, and report as a few do', () => {
  const rate = 2_000_000;
  const offsetHz = Array.from({ length: 100 }, (_, i) => 19_001 * (i - 50));
  const search = { sampleRateHz: rate, sf: 7, bandwidthHz: 15_625, invertIq: false };
  const sent = [3, 97].map((i) => ({
    ...search,
    payload: randomBytes(2, i),
    cfoHz: offsetHz[i] + 300,
  }));
  const samples = record(rate, sent, { snrDb: 0 });
  const byOffset = (a, b) => a.offsetHz - b.offsetHz;
  const few = receive(samples, { ...search, offsetHz: [offsetHz[3], offsetHz[97]] }).sort(byOffset);
  expect(few).toHaveLength(2);
  expect(receive(samples, { ...search, offsetHz }).sort(byOffset)).toMatchObject(
    few.map(({ payload, offsetHz, cfoHz, powerDb, startSample }) => ({
      payload,
      offsetHz,
      cfoHz: expect.closeTo(cfoHz, 0),
      powerDb: expect.closeTo(powerDb, 1),
      startSample: expect.closeTo(startSample, -1.5),
    })),
  );
});

describe('the bandwidths searched by default', () => {
  const searched = (options) => new Receiver({ sf: 7, ...options }).searched.bandwidthHz;

  test('include the narrow ones only at a low rate', () => {
    expect(searched({ sampleRateHz: 1e6 })).toEqual([62_500, 125_000, 250_000, 500_000]);
    const sent = { sf: 7, payload: randomBytes(3), bandwidthHz: 500_000 / 24 };
    expect(overTheAir(48_000, [sent], { snrDb: 0 })).toMatchObject([sent]);
  });

  test('include those of 2.4 GHz only there', () => {
    expect(searched({ sampleRateHz: 2e6, centreHz: 868e6 })).not.toContain(812_500);
    const sent = { sf: 7, payload: randomBytes(3), bandwidthHz: 812_500 };
    expect(overTheAir(2e6, [sent], { snrDb: 0, centreHz: 2.44e9 })).toMatchObject([sent]);
  });
});
