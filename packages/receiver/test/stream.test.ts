import { concatComplex, createComplexBuffer, NoiseSource, Random, viewComplex } from '@selora/dsp';
import { buildFrame, modulateFrame } from '@selora/modem';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { Receiver } from '../dist/index.js';
import { overTheAir, randomBytes, receive, record } from './air.js';

const payload = randomBytes(40);
const sampleRateHz = 250e3;

describe('a stream of three frames', () => {
  const sent = [
    { sf: 7, payload, cfoHz: 900 },
    { sf: 9, payload, start: 5, overlap: 3, clockPpm: 20 },
    { sf: 8, payload, start: 90, invertIq: true },
  ];
  const samples = record(sampleRateHz, sent, { snrDb: 5 });
  const whole = receive(samples, { sampleRateHz });

  test('gives the same frames however it is cut, from a receiver used before', () => {
    expect(whole).toMatchObject(sent.map(({ sf }) => ({ sf, payload, crc: 'ok' })));
    const receiver = new Receiver({ sampleRateHz });
    const sizes = fc.array(fc.oneof(fc.nat(3), fc.nat(9000)), { maxLength: 40 });
    const isSame = (lengths) => {
      const frames = [];
      let at = 0;
      for (const length of [...lengths, samples.re.length]) {
        frames.push(...receiver.push(viewComplex(samples, at, at + length)));
        at += length;
      }
      expect([...frames, ...receiver.flush()]).toEqual(whole);
    };
    fc.assert(fc.property(sizes, isSame), { seed: 1, numRuns: 8 });
  });

  test('gives the same frames without WebAssembly', () => {
    const plain = receive(samples, { sampleRateHz, backend: 'plain' });
    expect(plain).toMatchObject(
      whole.map(({ payload, startSample, snrDb }) => ({
        payload,
        startSample,
        snrDb: expect.closeTo(snrDb, 1),
      })),
    );
  });

  test('gives the early frames before it ends', () => {
    expect(new Receiver({ sampleRateHz }).push(samples).length).toBeGreaterThanOrEqual(2);
  });
});

test.each([1, 2, 5])('frames with no gap, lead or tail are all read, at K = %i', (overlap) => {
  const payloads = [1, 2, 3, 4].map((seed) => randomBytes(7 * seed, seed));
  const parts = payloads.map((bytes) => modulateFrame(buildFrame(bytes, { sf: 7, overlap }), 2));
  const frames = receive(concatComplex(parts), { sampleRateHz });
  expect(frames).toMatchObject(
    payloads.map((payload) => ({ payload, crc: 'ok', truncated: false })),
  );
});

describe('a frame cut off', () => {
  const cutAt = (symbols, options) => {
    const samples = record(sampleRateHz, [{ sf: 7, payload, start: 3, ...options }], { snrDb: 5 });
    return receive(viewComplex(samples, 0, (3 + symbols) * 256), { sampleRateHz });
  };

  test('in its header is reported, with no length', () => {
    expect(cutAt(15)).toMatchObject([{ truncated: true, crc: 'bad', length: null, sf: 7 }]);
  });

  test.each([
    { overlap: 1, crc: true },
    { overlap: 1, crc: false },
    { overlap: 2, crc: true },
  ])('in its payload keeps the bytes that came: %o', (options) => {
    const [frame, ...others] = cutAt(45, options);
    expect(frame).toMatchObject({ truncated: true, length: 40, crc: options.crc ? 'bad' : 'none' });
    expect(frame.payload.subarray(0, 12)).toEqual(payload.subarray(0, 12));
    expect(frame.startSample + frame.sampleCount).toBe(48 * 256);
    expect(others).toEqual([]);
  });
});

test('a damaged frame is reported with a bad CRC, and the next is read', () => {
  const sent = [3, 110].map((start) => ({ sf: 7, payload, start }));
  const samples = record(sampleRateHz, sent, { snrDb: 5 });
  samples.re.fill(0, 40 * 256, 52 * 256);
  samples.im.fill(0, 40 * 256, 52 * 256);
  expect(receive(samples, { sampleRateHz })).toMatchObject([
    { crc: 'bad', truncated: false, ldro: false },
    { crc: 'ok', payload },
  ]);
});

test('a payload that whitens to one repeated symbol is one frame', () => {
  const whitening = [0xff];
  for (let w = 0xff; whitening.length < 60; whitening.push(w)) {
    w = ((w << 1) & 0xff) | (((w >> 7) ^ (w >> 5) ^ (w >> 4) ^ (w >> 3)) & 1);
  }
  const sent = { sf: 8, payload: Uint8Array.from(whitening) };
  const frames = overTheAir(sampleRateHz, [sent], { snrDb: 5 });
  expect(frames).toMatchObject([{ payload: sent.payload, crc: 'ok', ldro: false }]);
});

test('nothing, silence and a constant give no frame', () => {
  const receiver = new Receiver({ sampleRateHz });
  expect(receiver.flush()).toEqual([]);
  const samples = createComplexBuffer(100_000);
  expect(receiver.push(samples)).toEqual([]);
  samples.re.fill(0.37);
  expect([...receiver.push(samples), ...receiver.flush()]).toEqual([]);
});

test('ten minutes of noise give no frame', () => {
  const receiver = new Receiver({ sampleRateHz: 62_500 });
  const [noise, random, second] = [new NoiseSource(), new Random(5), createComplexBuffer(62_500)];
  for (let i = 0; i < 600; i++) {
    second.re.fill(0);
    second.im.fill(0);
    noise.addInto(second, 1, random);
    expect(receiver.push(second)).toEqual([]);
  }
  expect(receiver.flush()).toEqual([]);
});
