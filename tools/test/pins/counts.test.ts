import { describe, expect, test } from 'vitest';
import { listCounts } from '../../pins/counts.mjs';
import { importBuilt, listReleases, readPin } from '../../pins/store.mjs';
import { ROOT } from '../../workspace.mjs';

const { parseResult, simulate } = await importBuilt(ROOT, 'sim');

describe.each(listReleases())('the counts of %s', (release) => {
  for (const { name, scenario, shard, counts, unfinished } of readPin(release, 'counts')) {
    test(name, async () => {
      expect(listCounts(await simulate(scenario, { shard }))).toEqual(counts);
    });

    if (unfinished === undefined) continue;
    test(`${name}, resumed from that release's checkpoint`, async () => {
      const resume = parseResult(unfinished);
      expect(listCounts(resume)).toEqual(listCounts(unfinished));
      expect(listCounts(await simulate(scenario, { shard, resume }))).toEqual(counts);
    });
  }
});
