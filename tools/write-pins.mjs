// Records what a release promises, in pins/VERSION/. The tests then hold every later change to it.
// Usage, after a build: node tools/write-pins.mjs VERSION [WORKSPACE] [KIND...]
import { resolve } from 'node:path';
import { recordBounds } from './pins/bounds.mjs';
import { recordFlags, recordRuns, recordStoredFiles } from './pins/commands.mjs';
import { recordCounts } from './pins/counts.mjs';
import { recordDeclarations } from './pins/declarations.mjs';
import { writePin } from './pins/store.mjs';
import { ROOT } from './workspace.mjs';

/** @type {Record<string, (workspace: string) => unknown[] | Promise<unknown[]>>} */
const RECORDERS = {
  counts: recordCounts,
  types: recordDeclarations,
  flags: recordFlags,
  files: recordStoredFiles,
  runs: recordRuns,
  bounds: recordBounds,
};

const [release, workspace = ROOT, ...kinds] = process.argv.slice(2);
for (const kind of kinds.length > 0 ? kinds : Object.keys(RECORDERS)) {
  writePin(release, kind, await RECORDERS[kind](resolve(workspace)));
}
