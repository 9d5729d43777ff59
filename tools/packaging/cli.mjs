// The command, installed in the two ways that need no registry entry of ours.
import assert from 'node:assert/strict';
import { cpSync, existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { openTab, waitForPictures, withLab } from '../lab/session.mjs';
import { ROOT } from '../workspace.mjs';
import { usePlugin } from './library.mjs';
import { copyFixture, installFromTarballs, run } from './project.mjs';

/**
 * Simulates on two threads, draws a PNG, decodes a recording and serves the lab, with the installed command.
 * @param {string} folder
 */
async function useCommand(folder) {
  /** @param {string} line */
  const selora = (line) => run(join(folder, 'node_modules/.bin/selora'), line.split(' '), folder);

  const study = 'simulate --sf 7 -k 3 --snr -10,-9 --min-errors 0 --max-frames 400';
  /** @type {{ points: { frames: number, ser: number }[] }} */
  const { points } = JSON.parse(selora(`${study} --threads 2 --plot ser.png --json`));
  assert.ok(points.length >= 2 && points.every((point) => point.frames === 400 && point.ser > 0));
  assert.deepEqual(points, JSON.parse(selora(`${study} --threads 1 --json`)).points);
  assert.equal(readFileSync(join(folder, 'ser.png')).toString('latin1', 1, 4), 'PNG');

  // The plugin lies where no package can be found but through the command.
  const elsewhere = join(folder, '..', `${basename(folder)}-plugin`);
  copyFixture('plugin', elsewhere);
  usePlugin(join(folder, 'node_modules/.bin/selora'), elsewhere);

  const payloadHex = Buffer.from('Installed, and working.').toString('hex');
  selora(`encode --hex ${payloadHex} --sf 8 --overlap 3 -o sent.sigmf-meta`);
  selora('channel sent.sigmf-meta --snr 5 --cfo 2100 -o heard.sigmf-meta');
  const frame = JSON.parse(selora('decode heard.sigmf-meta --json'));
  assert.deepEqual([frame.payloadHex, frame.crc, frame.overlap], [payloadHex, 'ok', 3]);
  await useLab(join(folder, 'node_modules/.bin/selora'));
  return 'simulates on two threads, draws a PNG, runs a plugin, decodes a recording and serves the lab';
}

/**
 * The Explore view draws only if the page, its workers and their code were all installed.
 * @param {string} command
 */
async function useLab(command) {
  await withLab(async (browser, url) => {
    const { page, complaints } = await openTab(browser, url);
    await page.goto(url);
    await waitForPictures(page);
    assert.deepEqual(complaints, []);
  }, command);
}

/**
 * @param {string} folder
 * @param {Map<string, string>} tarballs
 */
export function checkCliFromTarballs(folder, tarballs) {
  installFromTarballs(folder, tarballs, ['cli']);
  return useCommand(folder);
}

/** @param {string} folder */
export function checkCliFromGit(folder) {
  // A repository of the files as they are now, so that uncommitted work is checked too.
  const repository = join(folder, 'repository');
  const files = run('git', ['ls-files', '-z', '--cached', '--others', '--exclude-standard'], ROOT);
  for (const file of files.split('\0')) {
    if (file !== '' && existsSync(join(ROOT, file)))
      cpSync(join(ROOT, file), join(repository, file));
  }
  const author = ['-c', 'user.name=check', '-c', 'user.email=', '-c', 'commit.gpgsign=false'];
  for (const args of [
    ['init', '--quiet'],
    ['add', '--all'],
    [...author, 'commit', '-m', 'Copy'],
  ]) {
    run('git', args, repository);
  }

  const project = join(folder, 'project');
  mkdirSync(project);
  writeFileSync(join(project, 'package.json'), '{ "private": true }');
  const url = `git+${pathToFileURL(repository)}`;
  run('npm', ['install', '--no-audit', '--no-fund', '--prefer-offline', url], project);
  return useCommand(project);
}
