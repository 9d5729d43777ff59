import { rmSync } from 'node:fs';
import { afterAll, describe, expect, test } from 'vitest';
import { compareOutcomes, createRunFolder, listFlags, observe } from '../../pins/commands.mjs';
import { listReleases, readPin } from '../../pins/store.mjs';
import { ROOT } from '../../workspace.mjs';

describe.each(listReleases())('scripts written for %s', (release) => {
  for (const { command, flags } of readPin(release, 'flags')) {
    test(`find every flag of ${command}`, () => {
      const today = listFlags(ROOT, command);
      expect(flags.filter((flag) => !today.includes(flag))).toEqual([]);
    });
  }

  const folder = createRunFolder(readPin(release, 'files'));
  afterAll(() => rmSync(folder, { recursive: true }));
  for (const { run, outcome } of readPin(release, 'runs')) {
    if (run.isSlow) continue;
    test(run.line, () => expect(compareOutcomes(outcome, observe(ROOT, run, folder))).toEqual([]));
  }
});

test('a lost key, a moved column and another exit code are faults, and additions are not', () => {
  const pinned = { exitCode: 0, keys: { stdout: ['.a: number'] }, columns: { csv: ['a', 'b'] } };
  const count = (changes) => compareOutcomes(pinned, { ...pinned, ...changes }).length;
  expect(count({ keys: { stdout: ['.b', '.a: number'] }, columns: { csv: [...'abc'] } })).toBe(0);
  expect(count({ keys: { stdout: ['.a: string'] } })).toBe(1);
  expect(count({ columns: { csv: [...'acb'] } })).toBe(1);
  expect(count({ exitCode: 2 })).toBe(1);
});
