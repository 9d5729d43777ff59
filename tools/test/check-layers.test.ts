import { spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { ROOT } from '../workspace.mjs';

const manifest = (name, dependencies = {}) =>
  JSON.stringify({
    name: `@selora/${name}`,
    exports: { '.': { default: './dist/index.js' }, './node': { default: './dist/node.js' } },
    dependencies,
  });

/** Runs the check on a small, sound workspace with some files replaced. */
function check(changes) {
  const root = mkdtempSync(join(tmpdir(), 'selora-layers-'));
  onTestFinished(() => rmSync(root, { recursive: true }));
  const files = {
    'packages/modem/package.json': manifest('modem', { '@selora/dsp': '1' }),
    'packages/modem/src/index.ts': "import { Fft } from '@selora/dsp';",
    'packages/modem/dist/index.js': "export * from './inner.js';",
    'packages/modem/dist/inner.js': 'export const one = 1;',
    'packages/modem/dist/node.js': "import 'node:fs';",
    'packages/modem/node_modules/threads/index.js': "require('worker_threads');",
    'packages/modem/src/a/first.ts': "import '../index.js';\nimport './second.js';",
    'packages/modem/src/a/second.ts': "import '../index.js';",
    'apps/cli/package.json': '{ "name": "@selora/cli" }',
    'apps/cli/src/main.ts': "import 'node:fs';\nimport '@selora/sim/node';",
    ...changes,
  };
  for (const [path, text] of Object.entries(files)) {
    mkdirSync(dirname(join(root, path)), { recursive: true });
    writeFileSync(join(root, path), text);
  }
  return spawnSync(process.execPath, [join(ROOT, 'tools/check-layers.mjs'), root], {
    encoding: 'utf8',
  });
}

test('a sound workspace passes', () => {
  expect(check({})).toMatchObject({ status: 0, stderr: '' });
});

test.each([
  ['src/a/b.ts', "import type {\n  Point,\n} from '@selora/sim';", 'imports @selora/sim'],
  ['src/index.ts', "export * from '@selora/detect';", 'imports @selora/detect'],
  ['src/index.ts', "const cli = await import('@selora/cli');", 'imports @selora/cli'],
  ['src/index.ts', "import '../../sim/src/index.js';", 'outside its package'],
  ['package.json', manifest('modem', { '@selora/plot': '1' }), 'depends on @selora/plot'],
  ['src/index.ts', "export * from './a/second.js';", 'a circle of imports'],
  ['src/index.ts', "import type { A } from './a/first.js';", 'a circle of imports'],
  ['src/a/second.ts', "await import('./first.js');", 'second.ts -> packages/modem/src/a/first.ts'],
  ['package.json', manifest('extra'), 'has no place'],
  ['dist/inner.js', "export * from './node.js';", 'reaches node:fs'],
  ['dist/inner.js', "import 'threads';", 'reaches worker_threads'],
])('fault %#, in %s, fails', (path, text, message) => {
  const { status, stderr } = check({ [`packages/modem/${path}`]: text });
  expect(stderr).toContain(message);
  expect(status).toBe(1);
});
