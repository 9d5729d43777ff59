import { createDetector } from '@selora/detect';
import { createOverlapGrid } from '@selora/dsp';
import { expect, test } from 'vitest';
import { parseResult, resultToCsv, simulate } from '../src/index.js';

const STUDY = { overlap: 5, detector: ['sic', 'genie-sic'], snrDb: -7, minErrors: 0 };

test('the genie takes the floor from Algorithm 1, as in a NumPy prototype', async () => {
  const [sic, genie] = (await simulate({ ...STUDY, maxFrames: 1500 })).points;
  expect(genie.serInterval[0]).toBeLessThan(1.5e-3);
  expect(genie.serInterval[1]).toBeGreaterThan(1.5e-3);
  expect(sic.ser).toBeGreaterThan(20 * genie.ser);
});

test('with nothing to cancel, what was sent is of no help to it', async () => {
  const [sic, genie] = (await simulate({ ...STUDY, overlap: 1, snrDb: -14, maxFrames: 20 })).points;
  expect(sic.symbolErrors).toBeGreaterThan(100);
  expect(genie.bitErrors).toBe(sic.bitErrors);
});

test('its points and targets are marked as a bound, and no others are', async () => {
  const result = parseResult(
    await simulate({ ...STUDY, snrDb: undefined, targetSer: 0.3, maxFrames: 8 }),
  );
  for (const { detector, bound } of [...result.points, ...result.targets]) {
    expect(bound).toBe(detector === 'genie-sic' ? true : undefined);
  }
  const [heading, ...rows] = resultToCsv(result)
    .trim()
    .split('\r\n')
    .map((line) => line.split(','));
  const cells = rows.map((row) =>
    ['detector', 'bound'].map((key) => row[heading.indexOf(key)]).join(),
  );
  expect([...new Set(cells)]).toEqual(['sic,', 'genie-sic,yes']);
});

test('no detector of the library and no receiver can be it', async () => {
  expect(() => createDetector('genie-sic', createOverlapGrid({ sf: 7 }))).toThrow('genie-sic');
  for (const receiver of ['full', 'perfect']) {
    await expect(simulate({ overlap: 4, receiver, detector: 'genie-sic' })).rejects.toThrow(
      'genie-sic',
    );
  }
});
