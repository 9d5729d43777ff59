import { readdirSync, readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { mergeResults, parseResult, parseScenario, resultToCsv, simulate } from '../dist/index.js';
import { listCurves } from '../dist/scenario/curves.js';
import { scenarioJsonSchema } from '../dist/scenario/json-schema.js';

const readJson = (path) => JSON.parse(readFileSync(new URL(path, import.meta.url), 'utf8'));

describe('scenarios', () => {
  test('read the same in any spelling', () => {
    const typed = {
      SF: '7, 9',
      K: 3,
      Channel: 'AWGN',
      snr: '-1:0.5:0',
      'min-errors': '1e3',
      PHASE_LAW: 'Rotated',
    };
    const clean = {
      sf: [7, 9],
      overlap: [3],
      snrDb: [-1, -0.5, 0],
      minErrors: 1000,
      phaseLaw: 'rotated',
    };
    expect(parseScenario(typed)).toEqual(parseScenario(clean));
  });

  test('take overrides, among which an SNR replaces a target', () => {
    const scenario = parseScenario({ sf: 9, seed: 4, targetSer: 1e-3 }, { seed: '5', snr: '3' });
    expect(scenario).toEqual(parseScenario({ sf: 9, seed: 5, snrDb: 3 }));
  });

  test.each([
    [{ overlpa: 2 }, 'did you mean "overlap"'],
    [{ sf: 13 }, /sf must be an integer from 5 to 12.*got 13/],
    [{ sf: [] }, 'a list of 1 to'],
    [{ sf: 7, SF: 8 }, 'given twice'],
    [{ snr: '0:1e-9:1' }, 'too many values'],
    [{ snr: '0:1:-5' }, 'FROM:STEP:TO'],
    [{ sf: '5:12', k: '1:32', snr: '1:100' }, '25600 points'],
    [{ snr: 1, targetSer: 0.1 }, 'only one of'],
    [{ ppm: 5 }, 'only when receiver'],
    [{ formatVersion: 2 }, 'reads formatVersion 1'],
    [[], 'must be an object'],
  ])('refuse %j', (input, message) => {
    expect(() => listCurves(parseScenario(input))).toThrow(message);
  });

  test('the published schema is current, and the examples are valid', () => {
    const schema = scenarioJsonSchema();
    // `pnpm --filter @selora/sim schema` writes it anew.
    expect(readJson('../scenario.schema.json')).toEqual(schema);
    const names = readdirSync(new URL('../examples', import.meta.url));
    expect(names.length).toBeGreaterThan(2);
    for (const example of names.map((name) => readJson(`../examples/${name}`))) {
      expect(Object.keys(schema.properties)).toEqual(expect.arrayContaining(Object.keys(example)));
      expect(listCurves(parseScenario(example))).not.toEqual([]);
    }
  });
});

describe('files of format version 1', () => {
  const saved = readJson('./fixtures/result-v1.json');

  test('still open', () => {
    expect(parseResult(saved)).toEqual(saved);
    expect(parseScenario(readJson('./fixtures/scenario-v1.json'))).toEqual(saved.scenario);
  });

  test('still resume', async () => {
    const { points } = await simulate(
      { ...saved.scenario, minErrors: 30 },
      { resume: parseResult(saved) },
    );
    expect(points[0].frameErrors).toBe(30);
  });

  test('are refused when damaged', () => {
    const points = [{ ...saved.points[0], frames: 1 }];
    expect(() => parseResult({ ...saved, points })).toThrow('points[0]: its counts contradict');
    expect(() => parseResult({ ...saved, formatVersion: 2 })).toThrow('reads formatVersion 1');
    expect(() => parseResult(null)).toThrow('not a result file');
  });

  test.each([
    ['=1+1', `"'=1+1"`],
    ['007', `"'007"`],
    ['K, "big"\né', '"K, ""big""\né"'],
  ])('keep the label %j as text in CSV', (label, cell) => {
    const csv = resultToCsv({ ...saved, scenario: { ...saved.scenario, label } });
    expect(csv.split('\r\n')[1]).toContain(`${cell},7,3,paper,sic,awgn,-9,`);
  });
});

describe('merging', () => {
  const shard = async (name, index, more = {}) => ({
    name,
    result: await simulate(
      { sf: 5, snrDb: -8, minErrors: 10, ...more },
      { shard: { index, count: 4 } },
    ),
  });

  test('names foreign, repeated, unfinished and missing shards', async () => {
    const parts = [await shard('x', 4, { seed: 2 }), await shard('a', 1), await shard('b', 1)];
    parts.push({ name: 'c', result: { ...(await shard('c', 2)).result, complete: false } });
    expect(() => mergeResults(parts)).toThrow(
      'cannot merge: shards 3/4, 4/4 are missing; x is foreign (its seed is 2, not 1); ' +
        'shard 2/4 in c is unfinished (resume it); shard 1/4 is repeated (a, b)',
    );
  });

  test('shards share the errors, and their sum cannot be resumed', async () => {
    const resume = mergeResults(await Promise.all([1, 2, 3, 4].map((i) => shard('', i))));
    expect(resume.points).toMatchObject([{ frameErrors: 12, stop: 'min-errors' }]);
    const more = { ...resume.scenario, minErrors: 50 };
    await expect(simulate(more, { resume })).rejects.toThrow('resume those and merge again');
  });
});
