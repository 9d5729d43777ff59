// Running commands in a project of a user's, away from the workspace.
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

/**
 * Runs a command and returns what it printed, or throws with all of its output.
 * @param {string} command
 * @param {string[]} args
 * @param {string} cwd
 */
export function run(command, args, cwd) {
  // What pnpm tells its scripts about this workspace would mislead npm.
  const inherited = Object.entries(process.env).filter(
    ([name]) => !/^(npm_(?!config_(registry|cache|userconfig)$)|pnpm_|NODE_PATH$)/.test(name),
  );
  const { status, stdout, stderr, error } = spawnSync(command, args, {
    cwd,
    env: Object.fromEntries(inherited),
    encoding: 'utf8',
    maxBuffer: 2 ** 26,
  });
  if (status !== 0) {
    throw new Error(`${command} ${args.join(' ')} failed\n${error ?? stdout + stderr}`);
  }
  return stdout;
}

/**
 * Copies one of the small projects in fixtures/ into `folder`.
 * @param {string} name
 * @param {string} folder
 */
export function copyFixture(name, folder) {
  cpSync(new URL(`fixtures/${name}`, import.meta.url), folder, { recursive: true });
}

/**
 * Installs some `@selora/` packages, and `others` from the registry, with npm. Returns the names
 * of all that was installed. Overrides make every `@selora/` package come from its tarball.
 * @param {string} folder
 * @param {Map<string, string>} tarballs
 * @param {string[]} layers
 * @param {Record<string, string>} others
 */
export function installFromTarballs(folder, tarballs, layers, others = {}) {
  const overrides = Object.fromEntries([...tarballs].map(([name, path]) => [name, `file:${path}`]));
  const dependencies = { ...others };
  for (const layer of layers) dependencies[`@selora/${layer}`] = overrides[`@selora/${layer}`];
  const manifest = { private: true, type: 'module', dependencies, overrides };
  writeFileSync(join(folder, 'package.json'), JSON.stringify(manifest));
  run('npm', ['install', '--no-audit', '--no-fund', '--prefer-offline'], folder);
  return listInstalled(folder);
}

/**
 * The names of all that npm has installed. It fails if one of ours is not from a tarball.
 * @param {string} folder
 * @returns {string[]}
 */
export function listInstalled(folder) {
  const { packages } = JSON.parse(readFileSync(join(folder, 'package-lock.json'), 'utf8'));
  return Object.entries(packages).flatMap(([path, { resolved }]) => {
    const name = path.split('node_modules/').at(-1) ?? '';
    if (name.startsWith('@selora/'))
      assert.match(resolved, /^file:/, `${name} is not from its tarball`);
    return name === '' ? [] : [name];
  });
}
