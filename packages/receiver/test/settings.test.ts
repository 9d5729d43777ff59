import { describe, expect, test } from 'vitest';
import { Receiver } from '../dist/index.js';
import { overTheAir, randomBytes, record } from './air.js';

const payload = randomBytes(12);

describe('the receiver finds by itself', () => {
  test.each([
    { sf: 7, bandwidthHz: 125_000 },
    { sf: 9, bandwidthHz: 250_000 },
    { sf: 11, bandwidthHz: 500_000 },
    { sf: 8, bandwidthHz: 62_500, invertIq: true },
  ])('%o, once, among settings of the same slope', (settings) => {
    for (const snrDb of [undefined, 0]) {
      const sent = { ...settings, payload, crc: false, cfoHz: 3000 };
      const frames = overTheAir(1e6, [sent], { snrDb });
      expect(frames).toMatchObject([{ invertIq: false, ...settings, payload, crc: 'none' }]);
    }
  });

  test.each([0x00, 0x01, 0x10, 0x12, 0x2b, 0x8f, 0xff])('sync word %i', (syncWord) => {
    const frames = overTheAir(250e3, [{ sf: 8, payload, syncWord }], { snrDb: -3 });
    expect(frames).toMatchObject([{ payload, syncWord, preambleLength: 8 }]);
  });

  test.each([6, 7, 33, 700])('a preamble of %i, while the clock slips', (preambleLength) => {
    const sent = { sf: 8, payload, preambleLength, clockPpm: -40 };
    const [frame, ...others] = overTheAir(125e3, [sent], { snrDb: 0 });
    expect(frame).toMatchObject({ payload, preambleLength });
    expect(Math.abs(frame.startSample - 3.37 * 256)).toBeLessThan(1.5);
    expect(others).toEqual([]);
  });

  test.each([
    { sf: 7, ldro: true, crc: true },
    { sf: 7, ldro: true, crc: false },
    { sf: 8, ldro: true, crc: false, overlap: 3 },
    { sf: 11, ldro: false, crc: true },
    { sf: 11, ldro: false, crc: false },
  ])('LDRO against the rule: %o', (settings) => {
    for (const length of [3, 10]) {
      const sent = { ...settings, payload: randomBytes(length) };
      const frames = overTheAir(125e3, [sent], { snrDb: 0, sf: settings.sf });
      expect(frames).toMatchObject([{ payload: sent.payload, ldro: settings.ldro }]);
    }
  });

  test.each([
    { sf: 7, overlap: 2, phaseLaw: 'paper' },
    { sf: 7, overlap: 6, phaseLaw: 'paper', invertIq: true },
    { sf: 9, overlap: 14, phaseLaw: 'paper', codingRate: '4/7' },
    { sf: 8, overlap: 16, phaseLaw: 'rotated', invertIq: true },
  ])('SE-LoRa: %o', (settings) => {
    const sent = { ...settings, payload: randomBytes(200), cfoHz: -21_000, clockPpm: 40 };
    const frames = overTheAir(400e3, [sent], { snrDb: 0 });
    expect(frames).toMatchObject([{ ...settings, payload: sent.payload, crc: 'ok' }]);
  });
});

describe('options', () => {
  test.each([5, 6])('SF%i is read when named, with an implicit header', (sf) => {
    const implicitHeader = { length: 12, codingRate: '4/7', crc: true };
    const sent = { sf, payload, implicitHeader: true, codingRate: '4/7', cfoHz: 5000 };
    const frames = overTheAir(500e3, [sent], { snrDb: 6, sf, implicitHeader, syncWord: 0x12 });
    expect(frames).toMatchObject([{ payload, crc: 'ok', syncWord: 0x12, implicitHeader: true }]);
  });

  test('an unusual bandwidth is read when named', () => {
    const bandwidthHz = 125e3 / 12;
    const frames = overTheAir(48e3, [{ sf: 7, payload, bandwidthHz }], { snrDb: 0, bandwidthHz });
    expect(frames).toMatchObject([{ payload, bandwidthHz }]);
  });

  test('each channel gives its own frames, and two that overlap give one', () => {
    const other = randomBytes(5);
    const sent = [
      { sf: 7, payload, cfoHz: -300e3 },
      { sf: 7, payload: other, cfoHz: 205e3, start: 3.5 },
    ];
    const frames = overTheAir(1e6, sent, { snrDb: 10, offsetHz: [-300e3, 200e3, 215e3], sf: 7 });
    expect(frames).toMatchObject([{ payload: other }, { payload, offsetHz: -300e3 }]);
    expect(frames[0].offsetHz + frames[0].cfoHz).toBeCloseTo(205e3, -2);
  });

  test('what a noiseless frame splashes onto other channels is no frame', () => {
    const options = { offsetHz: [-250e3, 0, 125e3] };
    expect(overTheAir(1e6, [{ sf: 8, payload, cfoHz: 125e3 }], options)).toMatchObject([
      { payload },
    ]);
  });

  test('frames that are left out are counted', () => {
    const receiver = new Receiver({ sampleRateHz: 125e3, syncWord: 0x34 });
    const sent = [
      { sf: 7, payload },
      { sf: 7, payload, start: 60, syncWord: 0x34, implicitHeader: true },
    ];
    const samples = record(125e3, sent, { snrDb: 5 });
    expect([...receiver.push(samples), ...receiver.flush()]).toEqual([]);
    expect(receiver.counts).toMatchObject({ otherSyncWords: 1, badHeaders: 1 });
    expect(receiver.searched.bandwidthHz.slice(-2)).toEqual([62_500, 125_000]);
    expect(receiver.searched.offsetHz).toEqual([0]);
  });

  test.each([
    [{ sampleRateHz: Number.NaN }, /sample rate/],
    [{ sampleRateHz: 7e3 }, /name the bandwidth/],
    [{ bandwidthHz: 2e6 }, /bandwidth must be from 62 to 1000000/],
    [{ offsetHz: [0, 6e5] }, /offset must be from -500000 to 500000/],
    [{ sf: 13 }, /sf must be an integer from 5 to 12/],
    [{ sf: [] }, /at least one/],
    [{ implicitHeader: { crc: false } }, /length .* must be given/],
    [{ syncWord: 256 }, /sync word/],
    [{ implicitHeader: { length: 0, codingRate: '4/5', crc: true } }, /length/],
  ])('%o is refused', (options, message) => {
    expect(() => new Receiver({ sampleRateHz: 1e6, ...options })).toThrow(message);
  });
});
