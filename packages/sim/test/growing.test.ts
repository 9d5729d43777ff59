import { createDetector } from '@selora/detect';
import { describe, expect, test } from 'vitest';
import { mergeResults, parseResult, resultToCsv, simulate } from '../dist/index.js';

const STUDY = {
  sf: 5,
  overlap: 2,
  detector: 'sic',
  snrDb: [-6, -4],
  symbols: 10,
  minErrors: 5,
  maxFrames: 60,
};
const merge = (...results) => mergeResults(results.map((result, i) => ({ name: `r${i}`, result })));
const shardsOf = (study, count) =>
  Promise.all(
    Array.from({ length: count }, (_, i) => simulate(study, { shard: { index: i + 1, count } })),
  );

describe('resuming', () => {
  test('with more SNRs, K and detectors runs only those, and ends as one run would', async () => {
    let bursts = 0;
    const counted = (grid) => {
      const sic = createDetector('sic', grid);
      return {
        detect(burst) {
          bursts++;
          return sic.detect(burst);
        },
      };
    };
    const plugins = { detectors: { counted } };
    const fixed = { ...STUDY, detector: 'counted', minErrors: 0 };
    const resume = await simulate(fixed, { plugins });
    const more = {
      ...fixed,
      overlap: [1, 2],
      detector: ['conventional', 'counted'],
      snrDb: [-8, -6, -4],
    };
    bursts = 0;
    const grown = await simulate(more, { plugins, resume });
    expect(bursts).toBe((6 - 2) * 60);
    expect(grown).toEqual(await simulate(more, { plugins }));
  });

  test('keeps the SNRs and K that are not named again', async () => {
    const grown = await simulate(
      { ...STUDY, snrDb: -5, overlap: 1 },
      { resume: await simulate(STUDY) },
    );
    expect(grown).toEqual(await simulate({ ...STUDY, snrDb: [-6, -5, -4], overlap: [1, 2] }));
  });

  test('keeps the points of default SNRs and detectors', async () => {
    const resume = await simulate({ sf: 5, symbols: 10, minErrors: 5, maxFrames: 60 });
    const { points } = await simulate({ ...STUDY, overlap: 1 }, { resume });
    // The saved curve gains the new SNRs too.
    expect(points).toHaveLength(resume.points.length + 4);
    expect(points).toEqual(expect.arrayContaining(resume.points));
  });

  test('takes a longer list of another setting, and no other study', async () => {
    const study = { ...STUDY, channel: 'rician' };
    const resume = await simulate(study);
    const more = { ...study, ricianKDb: [0, 6] };
    expect(await simulate(more, { resume })).toEqual(await simulate(more));
    await expect(simulate({ ...study, ricianKDb: 0 }, { resume })).rejects.toThrow(
      'ricianKDb is 6, not 0',
    );
    await expect(simulate({ ...study, sf: 6 }, { resume })).rejects.toThrow(
      'list the saved ones too',
    );
  });

  test('searches for the target of a new K', async () => {
    const study = { sf: 5, targetSer: 0.05, symbols: 10, minErrors: 10 };
    const grown = await simulate({ ...study, overlap: 2 }, { resume: await simulate(study) });
    expect(grown).toEqual(await simulate({ ...study, overlap: [1, 2] }));
    const [heading, ...rows] = resultToCsv(grown)
      .trim()
      .split('\r\n')
      .map((row) => row.split(','));
    const found = rows.map((row) => Number(row[heading.indexOf('targetSnrDb')]));
    expect([...new Set(found)]).toEqual(grown.targets.map((target) => target.snrDb));
  });

  test('adds points to the sum of shards that stopped on errors, and leaves its own', async () => {
    const resume = merge(...(await shardsOf(STUDY, 3)));
    const grown = await simulate({ ...STUDY, snrDb: -2 }, { resume });
    expect(grown.points.slice(0, 2)).toEqual(resume.points);
    const more = simulate({ ...grown.scenario, minErrors: 50 }, { resume: grown });
    await expect(more).rejects.toThrow('resume those and merge again');
  });
});

describe('merging', () => {
  test('joins results with different points, and keeps the longer count of a shared one', async () => {
    const first = await simulate(STUDY);
    const second = await simulate({ ...STUDY, snrDb: [-4, -2], minErrors: 9 });
    const third = await simulate({ ...STUDY, overlap: 1, symbols: 4, gainErrorDeg: 20 });
    const merged = parseResult(JSON.parse(JSON.stringify(merge(first, second, third))));
    expect(merged.scenario).toMatchObject({ snrDb: [-6, -4, -2], overlap: [1, 2], minErrors: 9 });
    expect(merged.points).toMatchObject([
      { ...first.points[0], frameSymbols: 10 },
      ...second.points,
      ...third.points.map((point) => ({ ...point, frameSymbols: 4 })),
    ]);
    expect(merged.points[0].gainErrorDeg).toBeUndefined();
  });

  test('gives a result that resumes to the counts of one run', async () => {
    const resume = merge(
      await simulate(STUDY),
      await simulate({ ...STUDY, overlap: 3, snrDb: -2, minErrors: 2 }),
    );
    expect(await simulate(resume.scenario, { resume })).toEqual(await simulate(resume.scenario));
  });

  test.each([
    [{ seed: 2 }, 'r1 is foreign (its seed is 2, not 1)'],
    [{ snrDb: undefined, targetSer: 0.1 }, 'its targetSer is 0.1, not unset'],
    [{ sf: 7, receiver: 'perfect', maxFrames: 1 }, 'its receiver is ["perfect"], not unset'],
  ])('refuses a result with %j', async (other, message) => {
    const results = [await simulate(STUDY), await simulate({ ...STUDY, ...other })];
    expect(() => merge(...results)).toThrow(message);
  });

  test('says that frames ran out, where the shards fell short of the errors', async () => {
    const shards = await shardsOf({ ...STUDY, snrDb: -6, minErrors: 40, maxFrames: 160 }, 8);
    expect(new Set(shards.map(({ points }) => points[0].stop)).size).toBe(2);
    const [point] = merge(...shards).points;
    expect(point.frameErrors).toBeLessThan(40);
    expect(point.stop).toBe('max-frames');
  });
});

describe('what made a result', async () => {
  const study = { ...STUDY, minErrors: 0, maxFrames: 10 };
  const shard = { index: 1, count: 2 };
  const [first, second] = await shardsOf(study, 2);
  const older = { versions: { ...first.versions, '@selora/detect': '0.0.1' }, backend: 'plain' };

  test('is kept by a resume that adds nothing, and joined by one that does', async () => {
    const resume = { ...first, ...older };
    expect(await simulate(study, { shard, resume })).toEqual(resume);
    const longer = await simulate({ ...study, maxFrames: 20 }, { shard, resume });
    expect(longer).toMatchObject({
      ...older,
      alsoMadeBy: [{ versions: first.versions, backend: 'simd' }],
    });
    const [, other] = await shardsOf({ ...study, maxFrames: 20 }, 2);
    expect(() => merge(other, parseResult(longer))).toThrow(/@selora\/detect is "0.0.1 and/);
  });

  test('may be two backends among shards, but not two plugins', () => {
    expect(merge(first, { ...second, backend: 'plain' }).alsoMadeBy).toMatchObject([
      { backend: 'plain' },
    ]);
    const hashed = [first, second].map((result, i) => ({ ...result, pluginHash: `${i}` }));
    expect(() => merge(...hashed)).toThrow('its plugin is "1", not "0"');
  });
});
