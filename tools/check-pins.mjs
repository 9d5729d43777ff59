// Checks the pins that are too slow for `pnpm test`.
// Usage, after a build: node tools/check-pins.mjs [WORD], where WORD picks groups, such as "receiver".
import { rmSync } from 'node:fs';
import { checkBounds, groupBounds } from './pins/bounds.mjs';
import { compareOutcomes, createRunFolder, observe } from './pins/commands.mjs';
import { importBuilt, listReleases, readPin } from './pins/store.mjs';
import { printCheck } from './print.mjs';
import { ROOT } from './workspace.mjs';

const word = process.argv[2] ?? '';
const sim = await importBuilt(ROOT, 'sim');
let checked = 0;

/**
 * @param {string} title
 * @param {string[]} faults
 */
function report(title, faults) {
  checked++;
  printCheck(faults.length === 0, title, faults);
}

for (const release of listReleases()) {
  for (const [group, bounds] of groupBounds(readPin(release, 'bounds'))) {
    if (!group.includes(word)) continue;
    const { faults, lost, pinned } = await checkBounds(sim, bounds);
    report(`${group}: ${lost} frames lost, against ${pinned} in ${release}`, faults);
  }
  const folder = createRunFolder(readPin(release, 'files'));
  for (const { run, outcome } of readPin(release, 'runs')) {
    if (!run.isSlow || !run.line.includes(word)) continue;
    report(`${run.line}, as in ${release}`, compareOutcomes(outcome, observe(ROOT, run, folder)));
  }
  rmSync(folder, { recursive: true });
}
if (checked === 0) report(`"${word}"`, ['no group or command has that word']);
