import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { isInRange } from '../node-version.mjs';
import { ROOT, readManifest } from '../workspace.mjs';

test('the Nodes that can build are those that the compiler and the test runner take', () => {
  const versions = ['18.20.8', '20.18.3', '20.19.0', '21.7.3', '22.11.0', '22.12.0', '24.0.0'];
  const allowed = versions.filter((each) => isInRange(each, readManifest(ROOT).engines.node));
  expect(allowed).toEqual(['20.19.0', '22.12.0', '24.0.0']);
});

test.each(['turbo.mjs', 'prepare.mjs'])('%s stops an older Node before anything else', (script) => {
  const older = 'Object.defineProperty(process.versions, "node", { value: "20.18.3" })';
  const args = ['--import', `data:text/javascript,${older}`, join(ROOT, 'tools', script)];
  expect(spawnSync(process.execPath, args, { encoding: 'utf8' })).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/^Building Selora needs Node \^20\.19.*20\.18\.3\.\n$/),
  });
});
