import { createDetector } from '@selora/detect';
import { describe, expect, test } from 'vitest';
import { mergeResults, simulate, theorySer, theorySnrDb } from '../dist/index.js';
import { simulateOnThreads } from '../dist/node/index.js';

const STUDY = {
  sf: 6,
  overlap: [1, 3],
  detector: ['conventional', 'sic'],
  channel: ['awgn', 'rayleigh'],
  snrDb: [-7, -3],
  symbols: 20,
  minErrors: 25,
  maxFrames: 400,
};
const pluginModule = new URL('./fixtures/plugin.mjs', import.meta.url);

describe('against outside figures', () => {
  test.each([
    ['awgn', -10],
    ['rayleigh', -2],
    ['rician', -6],
  ])('plain LoRa agrees with theory in %s', async (channel, snrDb) => {
    const detector = ['conventional', 'non-coherent'];
    const limits = { symbols: 8, minErrors: 0, maxFrames: 8000 };
    for (const point of (await simulate({ sf: 7, channel, snrDb, detector, ...limits })).points) {
      const ser = theorySer({ sf: 7, channel, snrDb, coherent: point.detector === 'conventional' });
      const [low, high] = point.serInterval;
      expect(Math.abs(point.ser - ser)).toBeLessThan(0.8 * (high - low));
      expect(high / low).toBeLessThan(1.3);
      expect(point.ber / point.ser).toBeCloseTo(64 / 127, 1);
    }
  });

  test.each([
    [2, -7, 1.1e-3],
    [3, -8, 1.3e-2],
    [6, 30, 1.6e-2],
  ])('SIC at K = %i and %i dB agrees with a NumPy simulator', async (overlap, snrDb, ser) => {
    const { points } = await simulate({ overlap, snrDb, detector: 'sic', minErrors: 300 });
    expect(Math.abs(Math.log(points[0].ser / ser))).toBeLessThan(0.25);
  });
});

describe('the counts', async () => {
  const { points } = await simulate(STUDY);

  test('stop on the exact frame, for either reason', () => {
    expect(new Set(points.map((point) => point.stop))).toEqual(
      new Set(['min-errors', 'max-frames']),
    );
    for (const point of points) {
      if (point.stop === 'min-errors') expect(point.frameErrors).toBe(25);
      else expect(point.frames).toBe(400);
    }
  });

  test.each([1, 3])('are the same on %i threads', async (threads) => {
    expect((await simulateOnThreads(STUDY, { threads })).points).toEqual(points);
  });

  test('do not depend on the rest of the sweep, but do on the seed', async () => {
    const one = { ...STUDY, overlap: 3, detector: 'sic', channel: 'rayleigh', snrDb: -3 };
    expect((await simulate(one)).points).toEqual([points.at(-1)]);
    expect((await simulate({ ...one, seed: 2 })).points).not.toEqual([points.at(-1)]);
  });

  test('are the same when a run is extended', async () => {
    const resume = await simulate({ ...STUDY, minErrors: 7, maxFrames: 90 });
    expect((await simulate(STUDY, { resume })).points).toEqual(points);
  });

  test('are the same when a run is interrupted and resumed', async () => {
    const controller = new AbortController();
    let bursts = 0;
    const spy = (grid) => {
      const sic = createDetector('sic', grid);
      return {
        detect(burst) {
          if (++bursts === 300) controller.abort();
          return sic.detect(burst);
        },
      };
    };
    const study = { ...STUDY, detector: ['conventional', 'spy'] };
    const plugins = { detectors: { spy } };
    const resume = await simulate(study, { plugins, signal: controller.signal });
    expect(resume.complete).toBe(false);
    const resumed = await simulate(study, { plugins, resume });
    const renamed = points.map((p) => ({ ...p, detector: p.detector.replace('sic', 'spy') }));
    expect(resumed.points).toEqual(renamed);
  });

  test.each([2, 100])(
    'of three shards add up to those of one run of %i frames',
    async (maxFrames) => {
      const study = { ...STUDY, minErrors: 0, maxFrames };
      const parts = [];
      for (const index of [3, 1, 2]) {
        parts.push({
          name: `${index}`,
          result: await simulate(study, { shard: { index, count: 3 } }),
        });
      }
      expect(mergeResults(parts).points).toEqual((await simulate(study)).points);
    },
  );
});

test('resuming refuses another scenario, another shard and lower limits', async () => {
  const study = { sf: 5, snrDb: -9, minErrors: 10 };
  const resume = await simulate(study);
  await expect(simulate({ ...study, seed: 2 }, { resume })).rejects.toThrow('seed is 1, not 2');
  await expect(simulate({ ...study, minErrors: 5 }, { resume })).rejects.toThrow('lowered');
  const shard = { index: 1, count: 2 };
  await expect(simulate(study, { resume, shard })).rejects.toThrow('not shard 1/2');
});

describe('plugins', () => {
  const study = { sf: 6, overlap: 2, snrDb: -6, maxFrames: 50 };

  test('run on threads, and cannot change what other detectors see', async () => {
    const both = await simulateOnThreads(
      { ...study, detector: ['vandal', 'sic'] },
      { pluginModule, threads: 1 },
    );
    expect(both.points[0].ser).toBeGreaterThan(0.9);
    expect([both.points[1]]).toEqual((await simulate({ ...study, detector: 'sic' })).points);
  });

  test('may be channels', async () => {
    const plugins = await import(pluginModule.href);
    const { points } = await simulate({ snrDb: -30, channel: 'silent', maxFrames: 9 }, { plugins });
    expect(points).toMatchObject([{ channel: 'silent', frames: 9, symbolErrors: 0 }]);
  });

  test.each([
    ['quitter', /worker thread died: it exited with code 3/],
    ['mute', /must return 50 symbols, got 0/],
    ['vandle', /did you mean "vandal"/],
  ])('a faulty one gives an error: %s', async (detector, message) => {
    const run = simulateOnThreads({ ...study, detector }, { pluginModule, threads: 1 });
    await expect(run).rejects.toThrow(message);
  });
});

describe('the search for a target', () => {
  test.each(['awgn', 'rayleigh'])('brackets the closed form in %s', async (channel) => {
    const study = { sf: 5, channel, targetSer: 1e-2, symbols: 10, minErrors: 300 };
    const [{ snrDb, snrDbInterval, outcome }] = (await simulate(study)).targets;
    const width = snrDbInterval[1] - snrDbInterval[0];
    expect(outcome).toBe('reached');
    expect(width).toBeLessThan(channel === 'awgn' ? 0.4 : 2);
    expect(Math.abs(snrDb - theorySnrDb({ sf: 5, channel, ser: 1e-2 }))).toBeLessThan(0.8 * width);
  });

  test('ends as an unbroken one when it is extended', async () => {
    const study = { sf: 5, targetFer: 0.1, minErrors: 60 };
    const resume = await simulate({ ...study, minErrors: 3 });
    expect(await simulate(study, { resume })).toEqual(await simulate(study));
  });

  test('tells a floor from too few frames', async () => {
    const floor = await simulate({ overlap: 6, detector: 'sic', targetSer: 1e-3, minErrors: 30 });
    expect(floor.targets).toMatchObject([{ snrDb: null, outcome: 'floor' }]);
    const few = await simulate({ sf: 5, targetSer: 1e-4, maxFrames: 100 });
    expect(few.targets[0].outcome).toBe('unresolved');
  });
});

test('a joint ML job that cannot finish is refused before it starts', async () => {
  await expect(simulate({ sf: 12, overlap: 8, detector: 'joint-ml' })).rejects.toThrow(/joint/i);
});

test('coded frames are lost below the waterfall and kept above it', async () => {
  const { points } = await simulate({
    receiver: ['full', 'perfect'],
    overlap: 2,
    snrDb: [-20, 0],
    maxFrames: 3,
  });
  expect(points.map(({ detector, fer, bits }) => [detector, fer, bits])).toEqual([
    ['full-receiver', 1, 384],
    ['full-receiver', 0, 384],
    ['perfect-receiver', 1, 384],
    ['perfect-receiver', 0, 384],
  ]);
});
