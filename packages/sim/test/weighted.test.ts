import { createDetector } from '@selora/detect';
import { describe, expect, test } from 'vitest';
import {
  isWorthWeighting,
  mergeResults,
  parseResult,
  parseScenario,
  resultToCsv,
  simulate,
  theorySer,
  theorySnrDb,
} from '../dist/index.js';
import { FadingPower } from '../dist/theory/fading-power.js';

const CHANNELS = [
  { channel: 'rayleigh' },
  { channel: 'rician' },
  { channel: 'nakagami', nakagamiM: 2 },
  { channel: 'rayleigh', antennas: 2 },
];
const WEIGHTED = { estimator: 'weighted', sf: 5, channel: 'rayleigh', symbols: 10 };
const covers = ([low, high], value) => low <= value && value <= high;
const stored = (result) => parseResult(JSON.parse(JSON.stringify(result)));

test.each([
  [{ channel: 'rayleigh' }, (x) => -Math.expm1(-x)],
  [{ channel: 'nakagami', nakagamiM: 2 }, (x) => -Math.expm1(-2 * x) - 2 * x * Math.exp(-2 * x)],
  [{ channel: 'rayleigh', antennas: 2 }, (x) => -Math.expm1(-x) - x * Math.exp(-x)],
])('the table of powers follows the closed form: %j', (fading, chanceBelow) => {
  const table = new FadingPower(fading);
  for (const chance of [1e-12, 1e-6, 0.01, 0.5, 0.999]) {
    const powerDb = table.quantileDb(chance);
    expect(chanceBelow(10 ** (powerDb / 10)) / chance).toBeCloseTo(1, 3);
    expect(table.chanceBelow(powerDb) / chance).toBeCloseTo(1, 9);
  }
});

describe('the intervals', () => {
  test('cover the closed forms from 1e-3 to 1e-6, and the estimates have no bias', async () => {
    const found = [];
    for (const fading of CHANNELS) {
      for (const target of [1e-3, 1e-4, 1e-5, 1e-6]) {
        // Points at different SNRs are independent, as seeds are.
        const centreDb = theorySnrDb({ sf: 2, ...fading, ser: target });
        const snrDb = [-0.002, -0.001, 0, 0.001].map((offsetDb) => centreDb + offsetDb);
        const study = { ...WEIGHTED, ...fading, sf: 2, snrDb, minErrors: 0, maxFrames: 1200 };
        for (const { ser, serInterval } of (await simulate(study)).points) {
          found.push({ ratio: ser / target, isCovered: covers(serInterval, target) });
          expect(serInterval[0] / target).toBeGreaterThan(0.3);
        }
      }
    }
    // Of 64 at 95%, more than 7 miss one time in 70.
    expect(found.filter(({ isCovered }) => !isCovered).length).toBeLessThan(8);
    expect(found.reduce((sum, { ratio }) => sum + ratio, 0) / found.length).toBeCloseTo(1, 1);
  });

  test('reach 10% at an SER of 1e-4 in a seventieth of the 2.5 million plain frames', async () => {
    const [point] = (await simulate({ ...WEIGHTED, symbols: 50, snrDb: 29.3 })).points;
    const exact = theorySer({ sf: 5, channel: 'rayleigh', snrDb: 29.3 });
    expect(exact).toBeCloseTo(1e-4, 5);
    expect(point.stop).toBe('precision');
    expect(point.frames).toBeLessThan(34_000);
    expect(point.serInterval[1] / point.ser).toBeLessThanOrEqual(1.1);
    expect(Math.abs(point.ser / exact - 1)).toBeLessThan(0.04);
  });

  test('allow for a floor that no frame has shown yet, and then measure it', async () => {
    let bursts = 0;
    const slips = (grid) => {
      const detector = createDetector('conventional', grid);
      return {
        detect(burst) {
          const symbols = detector.detect(burst);
          if (++bursts % 1000 === 0) symbols[0] ^= 1;
          return symbols;
        },
      };
    };
    const study = { ...WEIGHTED, detector: 'slips', snrDb: 40, precision: 0.5 };
    const ser = 1e-4 + theorySer({ sf: 5, channel: 'rayleigh', snrDb: 40 });
    const plugins = { detectors: { slips } };
    const [early] = (await simulate({ ...study, maxFrames: 999 }, { plugins })).points;
    expect(early.ser).toBeLessThan(0.2 * ser);
    expect([covers(early.serInterval, ser), covers(early.ferInterval, 1e-3)]).toEqual([true, true]);
    const [late] = (await simulate(study, { plugins })).points;
    expect([late.stop, covers(late.serInterval, ser)]).toEqual(['precision', true]);
  });

  test.each([
    ["SIC's floor", { sf: 6, overlap: 6, detector: 'sic', snrDb: 20 }],
    ['an interferer', { snrDb: 20, interfererSirDb: 5, interfererTraffic: 'aligned' }],
    ['a rival', { scheme: 'psk', channel: 'rician', antennas: 2, snrDb: -6 }],
    [
      'coded frames',
      { receiver: 'perfect', symbols: undefined, payloadBytes: 1, snrDb: -1, maxFrames: 250 },
    ],
  ])('overlap those of a plain run: %s', async (_name, own) => {
    const study = { ...WEIGHTED, minErrors: 0, maxFrames: 600, ...own };
    const [weighted] = (await simulate(study)).points;
    const [plain] = (await simulate({ ...study, estimator: 'plain' })).points;
    expect(plain.frameErrors).toBeGreaterThan(20);
    for (const key of ['serInterval', 'ferInterval']) {
      const [a, b] = [weighted[key], plain[key]];
      expect(Math.max(a[0], b[0])).toBeLessThan(Math.min(a[1], b[1]));
    }
  });
});

describe.each([
  ['weighted', { ...WEIGHTED, overlap: 2, detector: ['conventional', 'sic'], snrDb: [5, 15] }],
  ['plain', { sf: 5, symbols: 10, snrDb: [-9, -7], minErrors: 10 }],
])('a %s study to a precision', async (_name, base) => {
  const study = { ...base, precision: 0.2 };
  const result = await simulate(study);
  const inShards = async (scenario, count) => {
    const parts = [];
    for (let index = 1; index <= count; index++) {
      const shard = await simulate(scenario, { shard: { index, count } });
      parts.push({ name: `${index}`, result: stored(shard) });
    }
    return mergeResults(parts);
  };

  test('stops soon after it is that precise', () => {
    for (const { ser, serInterval, stop } of result.points) {
      expect(stop).toBe('precision');
      expect(serInterval[1] / ser).toBeLessThanOrEqual(1.2);
      expect(serInterval[1] / ser).toBeGreaterThan(1.1);
    }
  });

  test('grows from a stored, smaller one to the counts of an unbroken run', async () => {
    const smaller = { ...base, snrDb: base.snrDb[0], precision: 0.5, maxFrames: 77 };
    expect(await simulate(study, { resume: stored(await simulate(smaller)) })).toEqual(result);
    const looser = simulate({ ...study, precision: 0.3 }, { resume: result });
    await expect(looser).rejects.toThrow('precision of 0.2, which cannot be loosened');
  });

  test('joins a coarser one', async () => {
    const coarse = await simulate({ ...study, precision: 0.6 });
    const parts = [coarse, result].map((each) => ({ name: 'r', result: stored(each) }));
    expect(mergeResults(parts)).toEqual(result);
  });

  test('has shards that add up to one run of fixed frames, or to about that precision', async () => {
    const fixed = { ...base, minErrors: 0, maxFrames: 200 };
    expect((await inShards(fixed, 3)).points).toEqual((await simulate(fixed)).points);
    const merged = await inShards(study, 3);
    for (const { ser, serInterval, stop } of merged.points) {
      expect([stop, serInterval[1] / ser < 1.25]).toEqual(['precision', true]);
    }
    const finer = simulate({ ...study, precision: 0.05 }, { resume: merged });
    await expect(finer).rejects.toThrow('merged from shards');
  });
});

test('the search for a target brackets the closed form', async () => {
  const [found] = (await simulate({ ...WEIGHTED, targetSer: 1e-3, precision: '20%' })).targets;
  const exactDb = theorySnrDb({ sf: 5, channel: 'rayleigh', ser: 1e-3 });
  expect(found.outcome).toBe('reached');
  expect(covers(found.snrDbInterval, exactDb)).toBe(true);
  expect(found.snrDbInterval[1] - found.snrDbInterval[0]).toBeLessThan(1.5);
});

describe('a weighted result', async () => {
  const study = { ...WEIGHTED, snrDb: 20, minErrors: 0, maxFrames: 500 };
  const result = await simulate(study);
  const [point] = result.points;

  test('keeps its raw counts where no division can take them for rates', () => {
    expect(point.symbolErrors / point.symbols).toBe(point.ser);
    expect(point.frameErrors / point.frames).toBe(point.fer);
    expect(point.strata.frameErrors.reduce((a, b) => a + b)).toBeGreaterThan(5 * point.frameErrors);
    const [heading, row] = resultToCsv(result)
      .trim()
      .split('\r\n')
      .map((line) => line.split(','));
    expect(Object.fromEntries(heading.map((key, i) => [key, row[i]]))).toMatchObject({
      estimator: 'weighted',
      ser: `${point.ser}`,
      frameErrors: '',
      symbolErrors: '',
      bitErrors: '',
    });
  });

  test('is never mixed with a plain one, which names no estimator', async () => {
    const plain = await simulate({ ...study, estimator: 'plain' });
    expect(plain.scenario).not.toHaveProperty('estimator');
    const parts = [plain, result].map((each) => ({ name: 'r', result: each }));
    expect(() => mergeResults(parts)).toThrow('estimator is "weighted", not "plain"');
    await expect(simulate(study, { resume: plain })).rejects.toThrow('estimator');
    expect(() => stored({ ...result, scenario: plain.scenario })).toThrow('have strata');
    expect(() => stored({ ...plain, scenario: result.scenario })).toThrow('have strata');
  });

  test('is refused if its strata are damaged', () => {
    const strata = { ...point.strata, frames: point.strata.frames.slice(1) };
    expect(() => stored({ ...result, points: [{ ...point, strata }] })).toThrow('contradict');
  });
});

test.each([
  [{ channel: ['rayleigh', 'awgn'] }, 'awgn does not fade'],
  [{ dopplerHz: 5 }, 'the gain changes within a frame'],
  [{ multipath: 'eva' }, 'a gain each'],
  [{ channel: 'mine' }, "mine is a plugin's"],
])('%j cannot be weighted', async (own, message) => {
  const plugins = { channels: { mine: () => ({ apply: () => ({ re: 1, im: 0 }) }) } };
  await expect(simulate({ ...WEIGHTED, ...own }, { plugins })).rejects.toThrow(message);
});

test.each([
  [{ channel: 'rayleigh', snrDb: 30 }, 1e-4, true],
  [{ channel: 'rician', antennas: 2, snrDb: 4 }, 0, true],
  [{ channel: 'rayleigh', snrDb: 30 }, 9e-4, false],
  [{ channel: 'rayleigh', snrDb: 10 }, 1e-2, false],
  [{ channel: 'nakagami', nakagamiM: 200, snrDb: 0 }, 0, false],
  [{ channel: 'rayleigh', dopplerHz: 9, snrDb: 30 }, 1e-4, false],
])('is weighting suggested for %j at an SER of %f: %s', (settings, ser, isSuggested) => {
  const scenario = parseScenario({ sf: 5, ...settings });
  const curve = { sf: 5, overlap: 1, phaseLaw: 'paper', detector: 'conventional', ...settings };
  const points = [{ ...curve, frames: 10_000, serInterval: [ser, 1] }];
  expect(isWorthWeighting({ scenario, points })).toBe(isSuggested);
});
