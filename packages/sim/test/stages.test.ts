import { describe, expect, test } from 'vitest';
import {
  mergeResults,
  parseResult,
  parseScenario,
  resultToCsv,
  settingsOf,
  simulate,
  theoryOf,
  theorySer,
} from '../dist/index.js';
import { simulateOnThreads } from '../dist/node/index.js';
import { listCurves } from '../dist/scenario/curves.js';

const serOf = async (study) => (await simulate({ minErrors: 0, ...study })).points[0];
const throughJson = (result) => parseResult(JSON.parse(JSON.stringify(result)));

/** Within 1.6 half widths of the 95% interval, which is about three standard deviations. */
function expectNear(point, ser) {
  const [low, high] = point.serInterval;
  expect(Math.abs(point.ser - ser)).toBeLessThan(0.8 * (high - low));
  expect(high / low).toBeLessThan(2);
}

describe('plain LoRa', () => {
  test.each([
    { channel: 'nakagami', nakagamiM: 0.7, snrDb: 0 },
    { channel: 'nakagami', nakagamiM: 4, snrDb: -8 },
    { channel: 'awgn', antennas: 2, snrDb: -13 },
    { channel: 'rayleigh', antennas: 4, snrDb: -14 },
    { channel: 'rician', ricianKDb: 3, antennas: 2, snrDb: -10 },
  ])('agrees with the theory given for %j', async (study) => {
    const { scenario, points } = await simulate({
      ...study,
      symbols: 4,
      minErrors: 0,
      maxFrames: 1000,
    });
    const options = theoryOf(settingsOf(scenario, points[0]));
    expectNear(points[0], theorySer({ ...options, snrDb: study.snrDb }));
  });

  test('loses to one interferer as a separate simulation does', async () => {
    const interferer = { interfererSirDb: 3, interfererTraffic: 'aligned' };
    const study = { ...interferer, detector: 'non-coherent', snrDb: -8, maxFrames: 150 };
    expectNear(await serOf(study), 3.3e-2);
  });

  test('needs the SNR that Rice statistics give for an echo of 0.7, one chip late', async () => {
    const multipath = [
      { delayNs: 0, powerDb: 0, phaseDeg: 0 },
      { delayNs: 8000, powerDb: 20 * Math.log10(0.7), phaseDeg: 0 },
    ];
    // -1.0 dB counts the direct path alone, and the taps are scaled to a power of 1 together.
    const study = { multipath, snrDb: -1 + 10 * Math.log10(1.49), maxFrames: 1200 };
    expectNear(await serOf({ ...study, detector: 'non-coherent' }), 1e-3);
    expect((await serOf({ ...study, maxFrames: 50 })).symbolErrors).toBe(0);
  });

  test('told the moving gain, does in slow Doppler as in block fading', async () => {
    const point = await serOf({ dopplerHz: 10, snrDb: -4, symbols: 4, maxFrames: 800 });
    expect(point.channel).toBe('rayleigh');
    expectNear(point, theorySer({ sf: 7, channel: 'rayleigh', snrDb: -4 }));
  });

  test('keeps cos φ of its amplitude when the phase it is told is φ off', async () => {
    const point = await serOf({ gainErrorDeg: 60, snrDb: -5, maxFrames: 200 });
    expectNear(point, theorySer({ sf: 7, snrDb: -5 + 20 * Math.log10(0.5) }));
  });

  test("loses just the gain that Rapp's curve takes from a constant envelope", async () => {
    const point = await serOf({ amplifier: 'rapp', backoffDb: 0, snrDb: -10, maxFrames: 80 });
    // At saturation and p = 2 the power gain is 2^(-1/2).
    expectNear(point, theorySer({ sf: 7, snrDb: -10 - 5 * Math.log10(2) }));
  });
});

describe('with every stage at once', () => {
  const STAGES = {
    sf: 5,
    overlap: 3,
    channel: 'rician',
    amplifier: 'saleh',
    backoffDb: 12,
    multipath: 'eva',
    dopplerHz: 20,
    driftHzPerSecond: 300,
    linewidthHz: 1,
    phaseNoiseDbcHz: -100,
    interfererSirDb: 3,
    toneSirDb: 6,
    iqGainDb: 0.5,
    adcBits: 6,
    antennas: 2,
    gainNoiseDb: -25,
    minErrors: 0,
    maxFrames: 4,
  };

  test.each([
    ['bursts', { detector: 'sic', symbols: 10, snrDb: -8 }],
    ['coded frames', { receiver: ['perfect', 'full'], payloadBytes: 8, snrDb: -8, maxFrames: 2 }],
  ])('the counts of %s are the same on threads, in shards and resumed', async (_, more) => {
    const study = { ...STAGES, ...more };
    const { points } = await simulate(study);
    expect(points.some((point) => point.symbolErrors > 0)).toBe(true);
    expect(points.some((point) => point.ser < 1)).toBe(true);
    expect(
      (await simulateOnThreads(study, { threads: 'receiver' in more ? 1 : 2 })).points,
    ).toEqual(points);
    const resume = throughJson(await simulate({ ...study, maxFrames: 1 }));
    expect((await simulate(study, { resume })).points).toEqual(points);
    const shards = [];
    for (const index of [1, 2]) {
      const result = await simulate(study, { shard: { index, count: 2 } });
      shards.push({ name: `${index}`, result: throughJson(result) });
    }
    expect(mergeResults(shards).points).toEqual(points);
  });
});

test.each(['full', 'perfect'])('the %s receiver gains by more antennas', async (receiver) => {
  const study = { receiver, antennas: [1, 8], snrDb: -16, payloadBytes: 8, maxFrames: 5 };
  expect((await simulate(study)).points.map((point) => point.fer)).toEqual([1, 0]);
});

test.each(['full', 'perfect'])(
  'the %s receiver reads with the detector named',
  async (receiver) => {
    const study = { receiver, overlap: 12, detector: ['sic', 'search'], snrDb: 10 };
    const { points } = await simulate({ ...study, payloadBytes: 60, maxFrames: 2 });
    expect(points).toMatchObject([
      { detector: `${receiver}-receiver`, payloadDetector: 'sic', fer: 1 },
      { detector: `${receiver}-receiver`, payloadDetector: 'search', fer: 0 },
    ]);
  },
);

test.each(['full', 'perfect'])('the %s receiver reads each envelope', async (receiver) => {
  const study = {
    receiver,
    overlap: [1, 6],
    envelope: 'Limited,constant',
    snrDb: -2,
    maxFrames: 2,
  };
  expect((await simulate(study)).points.map(({ envelope, fer }) => [envelope, fer])).toEqual([
    [undefined, 0],
    ['limited', 0],
    ['constant', 0],
  ]);
});

describe('lists', () => {
  const curvesOf = (input) => listCurves(parseScenario(input));

  test('make a curve only where the setting bears on it', () => {
    const fades = curvesOf({ channel: 'awgn,rician', ricianKDb: '0:6:6' });
    expect(fades.map((curve) => curve.ricianKDb)).toEqual([undefined, 0, 6]);
    const efforts = curvesOf({ overlap: 2, detector: 'sic,search', effort: 'Fast,thorough' });
    expect(efforts.map((curve) => curve.effort)).toEqual([undefined, 'fast', 'thorough']);
    const crystals = curvesOf({ receiver: 'perfect,full', ppm: [0, 20] });
    expect(crystals.map((curve) => curve.ppm)).toEqual([undefined, 0, 20]);
    const amplifiers = curvesOf({ amplifier: 'none,rapp', backoff: '0dB,3dB' });
    expect(amplifiers.map((curve) => curve.backoffDb)).toEqual([undefined, 0, 3]);
  });

  test('give each point the counts of a run of its own, and reach the CSV', async () => {
    const study = {
      sf: 5,
      overlap: 3,
      detector: 'sic',
      channel: 'rician',
      snrDb: -3,
      maxFrames: 20,
    };
    const lists = {
      symbols: [5, 9],
      phaseLaw: ['paper', 'rotated'],
      ricianKDb: [0, 9],
      dopplerHz: [0, 99],
    };
    const result = await simulate({ ...study, ...lists });
    const last = { symbols: 9, phaseLaw: 'rotated', ricianKDb: 9, dopplerHz: 99 };
    expect(result.points).toHaveLength(16);
    expect(result.points[15]).toMatchObject((await simulate({ ...study, ...last })).points[0]);
    expect(throughJson(result)).toEqual(result);
    const [heading, ...rows] = resultToCsv(result)
      .trim()
      .split('\r\n')
      .map((row) => row.split(','));
    const cells = Object.fromEntries(heading.map((key, i) => [key, rows[15][i]]));
    expect(cells).toMatchObject({
      frameSymbols: '9',
      phaseLaw: 'rotated',
      ricianKDb: '9',
      dopplerHz: '99',
      bandwidthHz: '125000',
    });
  });

  test('of taps read the same in any spelling', () => {
    const typed = parseScenario({ multipath: [{ delay_ns: '8e3', PowerDb: '\u22123 dB' }] });
    expect(typed.multipath).toEqual([{ name: 'custom', taps: [{ delayNs: 8000, powerDb: -3 }] }]);
  });

  test('of a key that holds one value are overruled by a new value', () => {
    const swept = parseScenario({ symbols: '10,20' });
    expect(swept).toMatchObject({ symbols: 10, sweep: { symbols: [10, 20] } });
    expect(parseScenario({ ...swept, symbols: 30 })).toEqual(parseScenario({ symbols: 30 }));
    expect(parseScenario(swept, { symbols: 10 })).toEqual(parseScenario({ symbols: 10 }));
  });
});

test.each([
  [{ backoffDb: 3 }, 'backoffDb applies only with amplifier'],
  [{ amplifier: 'saleh', rappSmoothness: 3 }, 'rappSmoothness applies only with amplifier rapp'],
  [{ ricianKDb: [0, 6] }, 'ricianKDb applies only with channel rician'],
  [{ receiver: 'full', symbols: [5, 9] }, 'symbols applies only with bursts'],
  [{ receiver: 'full', detector: 'sick' }, 'did you mean "sic"'],
  [{ overlap: 2, envelope: 'limited' }, 'envelope applies only with receiver'],
  [{ sf: 12, symbols: 16_000, antennas: 4 }, 'the limit is 134217728: shorten it'],
  [{ nakagamiM: 3 }, 'nakagamiM applies only with channel nakagami'],
  [{ channel: 'awgn', dopplerHz: 10 }, 'Doppler needs the channel rayleigh or rician'],
  [{ receiver: 'full', gainErrorDb: 1 }, 'applies only with a detector or receiver that is told'],
  [{ receiver: 'full', amplifier: 'rapp', sampleRateHz: 250e3 }, '4 samples a chip'],
  [{ receiver: 'full', overlap: 2, detector: 'joint-ml' }, 'the full receiver has no detector'],
  [{ detector: 'non-coherent', antennas: 2 }, 'the non-coherent detector is not told'],
  [{ parameters: { depth: 1 } }, "applies only with a plugin's channel"],
  [{ dopplerHz: -1 }, 'dopplerHz must be a number from 0'],
  [{ symbols: [5, 0] }, 'symbols must be an integer from 1'],
  [{ multipath: [{ delayNs: -5, powerDb: 0 }] }, 'delayNs of tap 1'],
  [{ multipath: [{ delay: 5 }] }, 'multipath must be one of'],
  [{ bandwidthHz: 250e3 }, 'applies only when receiver is given'],
])('%j is refused before the run', async (study, message) => {
  await expect(simulate(study, { signal: AbortSignal.abort() })).rejects.toThrow(message);
});

test.each([{ detector: 'sic' }, { receiver: 'perfect' }])(
  'a chain of fading and noise gives the counts of the flat path, with %j',
  async (more) => {
    const study = { ...more, overlap: 3, channel: 'rician,nakagami', snrDb: -9, maxFrames: 30 };
    const { points } = await simulate(study);
    expect(points.every((point) => point.frameErrors > 0)).toBe(true);
    expect((await simulate({ ...study, antennas: 1 })).points).toMatchObject(points);
  },
);
