import { describe, expect, test } from 'vitest';
import { isSound, Receiver } from '../dist/index.js';
import { Referee } from '../dist/referee/referee.js';
import { overTheAir, randomBytes, receive, record } from './air.js';

const search = { sf: 7, bandwidthHz: 125_000 };
const text = (words) => new TextEncoder().encode(words);
const byOffset = (frames) => frames.sort((a, b) => a.offsetHz - b.offsetHz);

describe('two transmissions at once are both reported', () => {
  const channels = { ...search, offsetHz: [-200e3, 200e3] };

  test.each([
    ['an uplink and a downlink that mirror each other', { invertIq: true }, 'uplink one'],
    [
      'the same, to the chip and with nearly the same bytes',
      { invertIq: true, start: 3.37 },
      'downlink 1',
    ],
    [
      'a frame with no CRC, 38 dB under one on another channel',
      { amplitude: 0.0126 },
      'uplink one',
    ],
  ])('%s', (_, weaker, words) => {
    const sent = [
      { sf: 7, payload: text('downlink 2'), crc: false, cfoHz: -200e3, start: 3.7, ...weaker },
      { sf: 7, payload: text(words), cfoHz: 200e3 },
    ];
    expect(byOffset(overTheAir(1e6, sent, { snrDb: 45, ...channels }))).toMatchObject(
      sent.map(({ payload }) => ({ payload })),
    );
  });

  test('but an image is left out, and counted', () => {
    const payload = randomBytes(10);
    const samples = record(1e6, [{ sf: 7, payload, crc: false, cfoHz: 200e3 }], { snrDb: 30 });
    for (let n = 0; n < samples.im.length; n++) samples.im[n] *= 0.9;
    const receiver = new Receiver({ sampleRateHz: 1e6, ...channels });
    expect([...receiver.push(samples), ...receiver.flush()]).toMatchObject([
      { payload, offsetHz: 200e3 },
    ]);
    expect(receiver.counts.suppressedFrames).toBe(1);
  });
});

describe('of one frame on two channels that overlap', () => {
  const [frame] = overTheAir(250e3, [{ sf: 7, payload: randomBytes(4) }], { snrDb: 10, ...search });
  const claim = {
    downSeconds: 0.014,
    symbolSeconds: 0.001024,
    centreHz: 0,
    bandwidthHz: 125e3,
    invertIq: false,
    amplitude: 1,
    sampleRateHz: 250e3,
  };
  const late = { ...frame, startSample: frame.startSample + 140, powerDb: frame.powerDb + 0.01 };
  const judge = (referee, frames) =>
    referee.judge(frames.map((frame) => ({ heard: [{ claim, frame }], open: [], rejections: [] })));

  test('the hearing with its true start is kept', () => {
    expect(judge(new Referee(true), [frame, late])).toEqual([frame]);
    expect(judge(new Referee(true), [late, frame])).toEqual([frame]);
  });

  test('the other is counted, unless a scan chose the channels', () => {
    const referees = [new Referee(false), new Referee(true)];
    for (const referee of referees) judge(referee, [frame, late]);
    expect(referees.map(({ counts }) => counts.suppressedFrames)).toEqual([1, 0]);
  });
});

test('a frame with no CRC, half a bandwidth from the channel, is never sound there', () => {
  const frames = Array.from({ length: 48 }, (_, i) => {
    const sent = {
      sf: 7,
      payload: randomBytes(1 + (i % 3), i),
      crc: false,
      codingRate: '4/8',
      invertIq: i % 4 > 1,
      cfoHz: i % 2 ? 62_500 : -62_500,
      start: 3 + i / 48,
    };
    return overTheAir(500e3, [sent], { snrDb: 20, ...search });
  }).flat();
  expect(frames.length).toBeGreaterThan(5);
  expect(frames.filter(isSound)).toEqual([]);
});

describe('a frame survives', () => {
  const payload = randomBytes(8);
  const spoilt = (wild) => {
    const samples = record(250e3, [{ sf: 7, payload, start: 9 }], { snrDb: 10 });
    for (const [at, value] of wild) samples.re[at] = value;
    return receive(samples, { sampleRateHz: 250e3, ...search });
  };

  test.each([
    ['a wild sample before it', [[3, 1e6]]],
    [
      'wild samples of all sizes in its header',
      [1e12, -1e8, 1e4].map((v, i) => [5500 + 300 * i, v]),
    ],
    ['a burst of them before it', Array.from({ length: 100 }, (_, i) => [i, 1e9])],
  ])('%s', (_, wild) => {
    expect(spoilt(wild)).toMatchObject([{ payload, crc: 'ok' }]);
  });
});
