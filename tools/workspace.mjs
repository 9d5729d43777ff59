// Where the workspace's packages are.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const ROOT = fileURLToPath(new URL('..', import.meta.url));

/** The built command. */
export const CLI_PATH = join(ROOT, 'apps/cli/dist/main.js');

/**
 * @typedef {object} Manifest The parts of a package.json that the tools read.
 * @property {string} name
 * @property {string} version
 * @property {string} type
 * @property {boolean} [private]
 * @property {string} packageManager
 * @property {{ node: string }} engines
 * @property {Record<string, string>} [dependencies]
 * @property {Record<string, string>} [peerDependencies]
 * @property {Record<string, { types?: string, node?: string, default?: string }>} [exports]
 * @property {Record<string, string>} [bin]
 *
 * @typedef {{ folder: string, manifest: Manifest, isApp: boolean }} Package
 */

/**
 * @param {string} folder
 * @returns {Manifest}
 */
export function readManifest(folder) {
  return JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
}

/** Every package and app under `root`, with its package.json. */
export function listPackages(root = ROOT) {
  return ['packages', 'apps'].flatMap((group) =>
    readdirSync(join(root, group))
      .map((name) => join(root, group, name))
      .filter((folder) => existsSync(join(folder, 'package.json')))
      .map((folder) => ({ folder, manifest: readManifest(folder), isApp: group === 'apps' })),
  );
}
