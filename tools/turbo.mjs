// Runs turbo tasks with telemetry off. With --quiet first, turbo's output appears only on failure,
// so that the standard output of `pnpm selora` holds results alone.
import { spawnSync } from 'node:child_process';
import { createRequire } from 'node:module';
import { requireNode } from './node-version.mjs';

requireNode();

const quiet = process.argv[2] === '--quiet';
const turbo = createRequire(import.meta.url).resolve('turbo/bin/turbo');
const run = spawnSync(process.execPath, [turbo, 'run', ...process.argv.slice(quiet ? 3 : 2)], {
  env: { ...process.env, TURBO_TELEMETRY_DISABLED: '1' },
  stdio: quiet ? ['ignore', 'pipe', 'pipe'] : 'inherit',
  encoding: 'utf8',
});
if (quiet && run.status !== 0) process.stderr.write(`${run.stdout}${run.stderr}`);
process.exit(run.status ?? 1);
