import { createComplexBuffer, NoiseSource, Random } from '@selora/dsp';
import { describe, expect, test } from 'vitest';
import { overTheAir, randomBytes, receive, record } from './air.js';

const RATE = 250e3;
const payload = randomBytes(48);
const intact = [{ payload, crc: 'ok' }];
const polar = (size, turns) => [
  size * Math.cos(2 * Math.PI * turns),
  size * Math.sin(2 * Math.PI * turns),
];

/** A direct ray 6 dB above eight scattered ones, from all around a moving radio. */
function moving(dopplerHz, seed) {
  const random = new Random(seed);
  const rays = Array.from({ length: 9 }, (_, i) => ({
    size: i === 0 ? 0.894 : 0.158,
    hertz: dopplerHz * Math.cos(2 * Math.PI * random.uniform()),
    turns: random.uniform(),
  }));
  let [time, gain] = [-1, [0, 0]];
  return (seconds) => {
    if (seconds - time < 2e-5) return gain;
    const parts = rays.map(({ size, hertz, turns }) => polar(size, turns + hertz * seconds));
    [time, gain] = [seconds, [0, 1].map((i) => parts.reduce((sum, part) => sum + part[i], 0))];
    return gain;
  };
}

/** One frame by several paths, each [delay in chips, gain at a time]. */
function byPaths(sent, paths, snrDb, seed = 1) {
  const copies = paths.map(([delayChips, fade]) => ({
    payload,
    cfoHz: 3210,
    clockPpm: 4,
    ...sent,
    start: 3.37 + delayChips / 2 ** sent.sf,
    fade,
  }));
  return overTheAir(RATE, copies, { snrDb, seed, sf: sent.sf, bandwidthHz: 125e3 });
}

describe.each([{ sf: 7 }, { sf: 7, overlap: 6 }, { sf: 9, overlap: 20, phaseLaw: 'rotated' }])(
  '%o survives',
  (sent) => {
    const symbolSeconds = 2 ** sent.sf / 125e3;
    const snrDb = 30 - 2.5 * sent.sf;

    test('a Doppler spread of 0.15 bins', () => {
      for (const seed of [1, 2, 3]) {
        const fade = moving(0.15 / symbolSeconds, seed);
        expect(byPaths(sent, [[0, fade]], snrDb, seed)).toMatchObject(intact);
      }
    });

    test.each([0.7, 2.15, 8])('an echo of its own strength, %f chips late', (delayChips) => {
      for (const turns of [0.1, 0.45]) {
        const paths = [
          [0, () => polar(0.7, 0)],
          [delayChips, () => polar(0.7, turns)],
        ];
        expect(byPaths(sent, paths, snrDb - 10)).toMatchObject(intact);
      }
    });

    test('an echo that grows as the direct path fades, and turns against it', () => {
      const share = (seconds) => Math.min(1.4, 0.3 + seconds / symbolSeconds / 36);
      const paths = [
        [0, (seconds) => polar(Math.cos(share(seconds)), 0)],
        [3.3, (seconds) => polar(Math.sin(share(seconds)), seconds / symbolSeconds / 40)],
      ];
      expect(byPaths(sent, paths, snrDb)).toMatchObject(intact);
    });

    test.each([7, 12.5, 14.4, 18, 24.6])('a dip of 14 dB at symbol %f', (at) => {
      const fade = (seconds) => [
        1 - 0.8 * Math.exp(-(((seconds / symbolSeconds - at) / 1.5) ** 2)),
        0,
      ];
      expect(byPaths(sent, [[0, fade]], snrDb + 5)).toMatchObject(intact);
    });
  },
);

test('the carrier is right when the up-chirps favour one path and the down-chirps another', () => {
  const swap = (seconds) => Math.tanh((seconds * 125e3) / 256 - 12) / 12;
  const paths = [
    [0, (seconds) => [0.7 - swap(seconds), 0]],
    [4, (seconds) => [0, 0.7 + swap(seconds)]],
  ];
  const frames = byPaths({ sf: 8, overlap: 4 }, paths, 5);
  expect(frames).toMatchObject(intact);
  expect(Math.abs(frames[0].cfoHz - 3210)).toBeLessThan(50);
});

test("the paper's detector reads a frame through an echo, but not one that needs the search", () => {
  const crcOf = (sent, detector) => {
    const copies = [0, 2].map((late) => ({ sf: 7, payload, ...sent, start: 3 + late / 128 }));
    return overTheAir(RATE, copies, { snrDb: 10, sf: 7, detector })[0].crc;
  };
  expect(crcOf({ overlap: 2 }, 'sic')).toBe('ok');
  expect(crcOf({ overlap: 16, phaseLaw: 'rotated' }, 'sic')).toBe('bad');
  expect(crcOf({ overlap: 16, phaseLaw: 'rotated' }, 'search')).toBe('ok');
});

test('the code bridges a fade that wipes out a symbol', () => {
  const fade = (seconds) => [Math.min(1, Math.abs((seconds * 125e3) / 128 - 41.12) ** 6), 0];
  expect(byPaths({ sf: 7 }, [[0, fade]], 0)).toMatchObject(intact);
});

test.each([
  [7, 125e3, 9, 250e3],
  [7, 125e3, 11, 500e3],
  [9, 250e3, 7, 125e3],
  [11, 500e3, 7, 125e3],
])(
  'SF%i at %i Hz is not found in SF%i at %i Hz, which has its slope',
  (sf, bandwidthHz, ...other) => {
    for (const [snrDb, cfoHz] of [
      [0, 0],
      [30, 21e3],
    ]) {
      const sent = {
        sf: other[0],
        bandwidthHz: other[1],
        payload: randomBytes(4),
        cfoHz,
        start: 9,
      };
      // With no header to check, every lock would give a frame.
      const implicitHeader = { length: 1, codingRate: '4/5', crc: true };
      expect(overTheAir(500e3, [sent], { snrDb, sf, bandwidthHz, implicitHeader })).toEqual([]);
    }
  },
);

test.each([
  { sf: 12, bandwidthHz: 125e3, hertzPerSecond: 400, clockPpm: 20 },
  { sf: 12, bandwidthHz: 125e3, hertzPerSecond: -150, clockPpm: 0, invertIq: true },
  { sf: 12, bandwidthHz: 125e3, hertzPerSecond: -400, clockPpm: 0, overlap: 4 },
  { sf: 12, bandwidthHz: 62.5e3, hertzPerSecond: -200, clockPpm: -10 },
  { sf: 12, bandwidthHz: 62.5e3, hertzPerSecond: 200, clockPpm: 5, invertIq: true },
  { sf: 11, bandwidthHz: 62.5e3, hertzPerSecond: 300, clockPpm: 0, preambleLength: 30 },
  { sf: 11, bandwidthHz: 125e3, hertzPerSecond: -450, clockPpm: 20 },
])('a satellite is followed: %o', ({ hertzPerSecond, ...sent }) => {
  const { sf, bandwidthHz } = sent;
  const short = randomBytes(20);
  const wander = (seconds) => (hertzPerSecond * seconds ** 2) / 2;
  const frame = { ...sent, payload: short, cfoHz: -4000, wander };
  const frames = overTheAir(1.2 * bandwidthHz, [frame], { snrDb: 13 - 2.5 * sf, sf, bandwidthHz });
  expect(frames).toMatchObject([{ payload: short, crc: 'ok' }]);
});

describe('a carrier in the channel', () => {
  /** Adds tones, each [hertz, dB over a chirp, the second at which it begins]. */
  function withTones(samples, tones) {
    for (const [hertz, levelDb, fromSeconds = 0] of tones) {
      for (let n = Math.ceil(fromSeconds * 500e3); n < samples.re.length; n++) {
        const [re, im] = polar(10 ** (levelDb / 20), (hertz * n) / 500e3);
        samples.re[n] += re;
        samples.im[n] += im;
      }
    }
    return samples;
  }

  test.each([
    [{ sf: 7 }, [[23_456, 30]]],
    [{ sf: 7, overlap: 4 }, [[-51_003, 25]]],
    [{ sf: 8, start: 30 }, [[7000, 30, 0.02]]],
    [
      { sf: 8 },
      [
        [-30_100, 25],
        [12_345, 22],
        [40_000, 15],
      ],
    ],
  ])('is cut out of %o: %j', (sent, tones) => {
    const samples = withTones(record(500e3, [{ payload, ...sent }], { snrDb: 0 }), tones);
    for (const bandwidthHz of [125e3, undefined]) {
      expect(receive(samples, { sampleRateHz: 500e3, sf: sent.sf, bandwidthHz })).toMatchObject(
        intact,
      );
    }
  });

  test('is no frame', () => {
    const samples = createComplexBuffer(200_000);
    new NoiseSource().addInto(samples, 1, new Random(5));
    expect(receive(withTones(samples, [[9000, 30]]), { sampleRateHz: 500e3 })).toEqual([]);
  });

  test('is not what a slow, loud chirp is taken for', () => {
    const sent = { sf: 12, bandwidthHz: 15_625, payload: randomBytes(1), start: 0.5 };
    const options = { snrDb: 20, sf: 12, bandwidthHz: [15_625, 62_500] };
    const [frame] = overTheAir(125e3, [sent], options);
    expect(frame.crc).toBe('ok');
    expect(frame.powerDb).toBeCloseTo(0, 1);
  });
});
