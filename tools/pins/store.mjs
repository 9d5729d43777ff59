// Where the pins are kept: pins/VERSION/, one folder for each release.
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { ROOT } from '../workspace.mjs';

const PINS = join(ROOT, 'pins');

/** @returns {string[]} the version of every pinned release */
export function listReleases() {
  const releases = readdirSync(PINS).filter((name) => /^\d/.test(name));
  if (releases.length === 0) throw new Error(`${PINS} holds no release`);
  return releases;
}

/**
 * @param {string} release
 * @param {string} name
 * @returns {any}
 */
export function readPin(release, name) {
  return JSON.parse(readFileSync(join(PINS, release, `${name}.json`), 'utf8'));
}

/**
 * Writes a list one item to a line, so that a change shows as the cases that changed.
 * @param {string} release
 * @param {string} name
 * @param {unknown[]} items
 */
export function writePin(release, name, items) {
  const file = join(PINS, release, `${name}.json`);
  mkdirSync(dirname(file), { recursive: true });
  writeFileSync(file, `[\n${items.map((item) => JSON.stringify(item)).join(',\n')}\n]\n`);
}

/**
 * The main entry of a package of a built workspace, which may be another release's.
 * @param {string} workspace
 * @param {string} name
 * @returns {Promise<any>}
 */
export function importBuilt(workspace, name) {
  return import(pathToFileURL(join(workspace, 'packages', name, 'dist/index.js')).href);
}
