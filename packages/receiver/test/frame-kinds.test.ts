import { addChirp, createComplexBuffer } from '@selora/dsp';
import {
  buildFrame,
  CODING_RATES,
  frameChirps,
  frameLayout,
  modulateFrame,
  NOMINAL_ALIGNMENT,
} from '@selora/modem';
import { describe, expect, test } from 'vitest';
import { isSound } from '../dist/index.js';
import { hex, overTheAir, randomBytes, receive, record } from './air.js';

const RATE = 250e3;
const TOLD = { sampleRateHz: RATE, bandwidthHz: 125e3 };
const payload = randomBytes(20);

/** A frame at SF7 whose data chirps are given. */
function withSymbols(symbols) {
  const frame = buildFrame(payload, { sf: 7 });
  return modulateFrame({ ...frame, symbols: Uint16Array.from(symbols) }, 2);
}

describe('a frame with no CRC', () => {
  test('is sound in noise that the code copes with', () => {
    const [frame] = overTheAir(RATE, [{ sf: 7, payload, crc: false }], { ...TOLD, snrDb: -7 });
    expect(frame).toMatchObject({ payload, crc: 'none', doubtful: false });
    expect(isSound(frame)).toBe(true);
  });

  test('is doubtful when a burst has wiped out some of it', () => {
    const samples = record(RATE, [{ sf: 7, payload, crc: false }], { snrDb: 10 });
    for (let i = 0; i < 6; i++) {
      const startSample = (30.4 + i) * 256;
      addChirp(samples, { sf: 7, symbol: 19 * i, samplesPerChip: 2, startSample, amplitude: 30 });
    }
    const [frame] = receive(samples, { ...TOLD, sf: 7 });
    expect(hex(frame.payload)).not.toBe(hex(payload));
    expect(frame).toMatchObject({ crc: 'none', doubtful: true });
    expect(isSound(frame)).toBe(false);
  });

  test('half a bandwidth aside is never sound with wrong bytes', () => {
    for (let seed = 1; seed <= 6; seed++) {
      const sent = { sf: 7, payload: randomBytes(17, seed), crc: false, cfoHz: 62.5e3 };
      const options = { sf: 7, bandwidthHz: 125e3, offsetHz: 0, snrDb: 20, seed };
      const sound = overTheAir(500e3, [sent], options).filter(isSound);
      expect(sound.filter((frame) => hex(frame.payload) !== hex(sent.payload))).toEqual([]);
    }
  });
});

test('a header may announce an empty frame', () => {
  const symbols = [29, 13, 29, 13, 5, 29, 61, 5, 1, 1, 1, 1, 1];
  const frames = receive(withSymbols(symbols), TOLD);
  expect(frames).toMatchObject([{ payload: new Uint8Array(0), length: 0, crc: 'ok' }]);
  expect(frameLayout(0, { sf: 7 }).burstSymbols).toBe(5);
});

test('a frame with long interleaving is reported with its settings, and is not sound', () => {
  const frames = receive(withSymbols([29, 9, 29, 77, 25, 1, 49, 125, 54, 126, 33, 71]), TOLD);
  const settings = { sf: 7, length: 10, codingRate: '4/5' };
  expect(frames).toMatchObject([{ ...settings, unsupported: 'long interleaving', crc: 'bad' }]);
});

describe.each([5, 6])('SF%i', (sf) => {
  // What Semtech gives for this SF.
  const snrDb = 10 - 2.5 * sf;

  test.each([1, 3])('in the SX126x form is found unasked, at K = %i', (overlap) => {
    const sent = { sf, payload, overlap, phaseLaw: 'rotated', cfoHz: 9e3, clockPpm: 10 };
    const frames = overTheAir(RATE, [sent], { snrDb: snrDb + 3 * (overlap - 1) });
    expect(frames).toMatchObject([{ payload, sf, overlap, crc: 'ok', lowSfForm: 'sx126x' }]);
  });

  test('in that form is also read after a whole quarter chirp', () => {
    const { symbols, settings, layout } = buildFrame(payload, { sf });
    const samples = createComplexBuffer(2 * layout.totalChips);
    const waveform = { ...settings, syncShifts: [8, 16], alignment: NOMINAL_ALIGNMENT };
    for (const chirp of frameChirps(symbols, waveform)) {
      addChirp(samples, { ...chirp, sf, samplesPerChip: 2, startSample: 2 * chirp.startChips });
    }
    expect(receive(samples, TOLD)).toMatchObject([{ payload, crc: 'ok' }]);
  });

  test.each(['legacy', 'sx126x'])('with no header is known to be in the %s form', (lowSfForm) => {
    // The second payload makes a legacy frame open with two chirps like those of fine sync.
    for (const bytes of [payload, Uint8Array.of(0x3f, 0x72, 5, 6)]) {
      const sent = { sf, payload: bytes, implicitHeader: true, lowSfForm, crc: false };
      const implicitHeader = { length: bytes.length, codingRate: '4/5', crc: false };
      const frames = overTheAir(RATE, [sent], { ...TOLD, sf, implicitHeader, snrDb });
      expect(frames).toMatchObject([{ payload: bytes, lowSfForm, doubtful: false }]);
    }
  });
});

describe('with no header and no length', () => {
  const search = { ...TOLD, implicitHeader: {} };

  test.each(CODING_RATES)('the CRC finds the length and the rate %s', (codingRate) => {
    for (const [sf, length, ldro] of [
      [5, 9, false],
      [7, 1, false],
      [7, 255, false],
      [8, 14, true],
    ]) {
      const sent = { sf, payload: randomBytes(length), codingRate, ldro, implicitHeader: true };
      const frames = overTheAir(RATE, [sent], { ...search, sf, snrDb: 12 - 2.5 * sf });
      expect(frames).toMatchObject([{ payload: sent.payload, length, codingRate, crc: 'ok' }]);
    }
  });

  test('frames with no gap between them are each found', () => {
    const options = { sf: 7, implicitHeader: true };
    const symbols = frameLayout(20, options).totalChips / 128;
    const sent = [0, 1].map((i) => ({
      ...options,
      payload: randomBytes(20, i),
      start: 3 + i * symbols,
    }));
    const frames = overTheAir(RATE, sent, { ...search, sf: 7, snrDb: 5 });
    expect(frames.map((frame) => frame.payload)).toEqual(sent.map((frame) => frame.payload));
  });

  test('a good CRC in the middle of a frame is taken for chance', () => {
    const options = { sf: 7, implicitHeader: true };
    const { symbols, settings } = buildFrame(randomBytes(6), options);
    const more = buildFrame(payload, options).symbols.subarray(8);
    const longer = { settings, symbols: Uint16Array.of(...symbols, ...more) };
    const samples = modulateFrame({ ...longer, layout: frameLayout(40, options) }, 2);
    expect(receive(samples, { ...search, sf: 7 })).toMatchObject([{ crc: 'bad', length: null }]);
  });
});
