import { describe, expect, test } from 'vitest';
import { checkBounds, groupBounds } from '../../pins/bounds.mjs';
import { importBuilt, listReleases, readPin } from '../../pins/store.mjs';
import { ROOT } from '../../workspace.mjs';

const sim = await importBuilt(ROOT, 'sim');

describe.each(listReleases())('no worse than %s', (release) => {
  const quick = readPin(release, 'bounds').filter(({ isSlow }) => !isSlow);
  test.each(groupBounds(quick))('%s', async (_group, bounds) => {
    expect((await checkBounds(sim, bounds)).faults).toEqual([]);
  });

  test('the search at half a decibel less falls behind', async () => {
    const { scenario, ...bound } = quick[0];
    const weaker = { ...bound, scenario: { ...scenario, snrDb: scenario.snrDb - 0.5 } };
    expect((await checkBounds(sim, [weaker])).faults).toContainEqual(
      expect.stringContaining('frames; it lost'),
    );
  });
});
