import { viewComplex } from '@selora/dsp';
import { describe, expect, test } from 'vitest';
import { isSound, Receiver } from '../dist/index.js';
import { hex, overTheAir, randomBytes, receive, record } from './air.js';

const RATE = 250e3;
const TOLD = { bandwidthHz: 125e3, sf: 7 };
const SNR_DB = 3;

/** Frames at SF7, each with its own bytes, carrier and clock, and `db` above the weakest. */
function pile(...frames) {
  return frames.map(({ db = 0, bytes = 20, ...frame }, i) => ({
    sf: 7,
    payload: randomBytes(bytes, i + 1),
    amplitude: 10 ** (db / 20),
    cfoHz: [3100, -5270, 7730, -1490][i],
    clockPpm: [3.6, -6, 8.9, -1.7][i],
    ...frame,
  }));
}

const payloadsOf = (frames) => frames.map(({ payload }) => hex(payload)).sort();

function expectAll(sent, options) {
  const frames = overTheAir(RATE, sent, { ...TOLD, snrDb: SNR_DB, ...options });
  expect(payloadsOf(frames)).toEqual(payloadsOf(sent));
  expect(frames.every(isSound)).toBe(true);
}

describe('of frames that collide, each comes out once', () => {
  test.each([
    ['the weaker began earlier', [{ start: 3.3 }, { start: 21.7, db: 10 }]],
    ['the weaker began later', [{ start: 21.7 }, { start: 3.3, db: 10 }]],
    ['the weaker lies wholly beneath', [{ start: 30.4 }, { start: 3.3, db: 25, bytes: 60 }]],
    ['the two begin together', [{ start: 3.6 }, { start: 3.3, db: 6 }]],
    ['three', [{ start: 18.2 }, { start: 3.3, db: 6 }, { start: 30.9, db: 12 }]],
    [
      'neither has a CRC',
      [
        { start: 9.7, crc: false },
        { start: 3.3, db: 9, crc: false },
      ],
    ],
    [
      'both are inverted',
      [
        { start: 9.7, invertIq: true },
        { start: 3.3, db: 9, invertIq: true },
      ],
    ],
    ['the stronger is SE-LoRa', [{ start: 22.7 }, { start: 3.3, db: 12, overlap: 4, bytes: 120 }]],
    [
      'the weaker is SE-LoRa',
      [
        { start: 22.7, overlap: 4 },
        { start: 3.3, db: 15 },
      ],
    ],
  ])('when %s', (_, frames) => expectAll(pile(...frames)));

  test.each([5, 9])('when the stronger has SF%i', (sf) => {
    const strong = { sf, start: 3.3, db: 22, bytes: sf < 7 ? 120 : 20 };
    expectAll(pile({ start: sf < 7 ? 9.7 : 40.7 }, strong), { sf: [7, sf] });
  });

  test('when the stronger gives each data chirp a phase of its own', () => {
    const symbolAt = (seconds) => Math.floor((seconds * 125e3) / 128 - 3.25 - 12.25);
    const wander = (seconds) => Math.max(0, symbolAt(seconds) + 1) ** 2 * 0.381;
    expectAll(pile({ start: 21.7 }, { start: 3.25, db: 15, wander, clockPpm: 0 }));
  });

  test('when the stronger has an echo', () => {
    const [weak, strong] = pile({ start: 21.7 }, { start: 3.3, db: 22 });
    const echo = { ...strong, start: strong.start + 2.3 / 128, amplitude: strong.amplitude / 2 };
    const frames = overTheAir(RATE, [weak, strong, echo], { ...TOLD, snrDb: SNR_DB });
    expect(payloadsOf(frames)).toEqual(payloadsOf([weak, strong]));
  });

  test('when the weaker is far under the noise, and only its end is in the clear', () => {
    const sent = pile({ start: 3.3, db: 12, bytes: 60 }, { sf: 10, start: 2.1, db: -16, bytes: 8 });
    expectAll(sent, { sf: [7, 10] });
  });

  test('when the stronger drifts', () => {
    const wander = (seconds) => 1000 * seconds ** 2;
    expectAll(pile({ start: 41.7 }, { start: 3.3, db: 20, wander, bytes: 80 }));
  });
});

test('with cancel: false, only the stronger is heard', () => {
  const sent = pile({ start: 21.7 }, { start: 3.3, db: 10 });
  const frames = overTheAir(RATE, sent, { ...TOLD, snrDb: SNR_DB, cancel: false });
  expect(payloadsOf(frames.filter(isSound))).toEqual(payloadsOf([sent[1]]));
});

test('a frame that cancelling cannot save is still reported, once', () => {
  const samples = record(RATE, pile({ start: 3.3 }, { start: 30.7, db: 10 }), { snrDb: SNR_DB });
  // Both lose some symbols, past their headers.
  for (const part of [samples.re, samples.im]) part.fill(0, 51.5 * 256, 58 * 256);
  const frames = receive(samples, { sampleRateHz: RATE, ...TOLD });
  expect(frames.map(({ crc, length }) => [crc, length])).toEqual([
    ['bad', 20],
    ['bad', 20],
  ]);
});

test('what is left of a loud frame is no frame', () => {
  for (const crc of [true, false]) {
    expectAll(pile({ start: 25.2, db: 20, crc }, { start: 3.3, db: 45, crc }));
  }
});

test('a buried frame comes out soon after it ends, however the stream is cut', () => {
  const sent = pile({ start: 18.2 }, { start: 3.3, db: 6 }, { start: 30.9, db: 12 });
  const samples = record(RATE, [...sent, { ...sent[0], start: 400 }], { snrDb: SNR_DB });
  const whole = receive(samples, { sampleRateHz: RATE, ...TOLD });
  const receiver = new Receiver({ sampleRateHz: RATE, ...TOLD });
  // A receiver that was stopped in the middle of a collision keeps nothing of it.
  receiver.push(viewComplex(samples, 0, 20_000));
  receiver.flush();
  const early = [];
  const pileEnd = (30.9 + 55.25) * 256;
  let at = 0;
  for (; at < pileEnd + 40 * 256; at += 777) {
    early.push(...receiver.push(viewComplex(samples, at, at + 777)));
  }
  expect(payloadsOf(early)).toEqual(payloadsOf(sent));
  expect([...early, ...receiver.push(viewComplex(samples, at)), ...receiver.flush()]).toEqual(
    whole,
  );
});

// Not 25 symbols apart, where their blocks coincide, and a block of either fits the code.
test.each([22, 23, 24, 26, 27])(
  'with no CRC, a mixture of two like frames %i symbols apart is not sound',
  (apart) => {
    for (let seed = apart - 22; seed < 40; seed += 10) {
      const payloads = [0, 1].map((i) => randomBytes(20, 2 * seed + i));
      const sent = payloads.map((payload, i) => ({
        sf: 7,
        crc: false,
        payload,
        start: 12 + i * apart,
      }));
      const frames = overTheAir(RATE, sent, { snrDb: 15, seed, ...TOLD });
      expect(frames).toHaveLength(2);
      for (const { payload } of frames.filter(isSound)) expect(payloads).toContainEqual(payload);
    }
  },
);
