// biome-ignore-all lint/suspicious/noUndeclaredEnvVars: turbo does not run this file
// `selora lab`, and a Chromium that looks at it.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { createInterface } from 'node:readline';
import { chromium } from 'playwright-core';
import { ROOT } from '../workspace.mjs';

/** @import { Browser, BrowserContextOptions, Page } from 'playwright-core' */

export const CLI_PATH = join(ROOT, 'apps/cli/dist/main.js');

/** Generous, because nothing here is timed and a busy machine must not fail it. */
const TIMEOUT_MS = 120_000;

/** Without these, Chromium calls home as it starts. */
export const QUIET_FLAGS = [
  '--disable-gpu',
  '--disable-quic',
  '--no-first-run',
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
];

/** Chromium from the PATH, or the one that the CHROMIUM variable names. */
export function launchChromium() {
  const name = process.env.CHROMIUM ?? 'chromium';
  const folders = (process.env.PATH ?? '').split(delimiter);
  const executablePath = [...folders.map((folder) => join(folder, name)), name].find(existsSync);
  if (executablePath === undefined)
    throw new Error(`${name} is not on the PATH: install it, or set CHROMIUM`);
  return chromium.launch({ executablePath, args: QUIET_FLAGS });
}

/**
 * Starts `selora lab` on a free port.
 * @param {string} command The file that `selora` stands for.
 */
export async function serveLab(command = CLI_PATH) {
  const child = spawn(process.execPath, [command, 'lab', '--port', '0'], {
    stdio: ['ignore', 'pipe', 'pipe'],
  });
  let errors = '';
  child.stderr.on('data', (text) => {
    errors += text;
  });
  const ended = once(child, 'close');
  const [url] = await Promise.race([once(createInterface(child.stdout), 'line'), ended]);
  if (typeof url !== 'string') throw new Error(`selora lab did not start: ${errors}`);
  /** Presses Ctrl-C, and gives the exit code. */
  const stop = async () => child.kill('SIGINT') && (await ended)[0];
  return { url, stop };
}

/**
 * Lends `work` a Chromium and the address of a `selora lab`, and ends both afterwards.
 * @param {(browser: Browser, url: string) => Promise<void>} work
 * @param {string} [command]
 */
export async function withLab(work, command) {
  const { url, stop } = await serveLab(command);
  try {
    const browser = await launchChromium();
    await work(browser, url).finally(() => browser.close());
  } finally {
    await stop();
  }
}

/**
 * A tab that notes whatever it complains of, and every request for something outside the site.
 * @param {Browser} browser
 * @param {string} siteUrl
 * @param {BrowserContextOptions} options
 */
export async function openTab(browser, siteUrl, options = {}) {
  const context = await browser.newContext({ viewport: { width: 1280, height: 900 }, ...options });
  context.setDefaultTimeout(TIMEOUT_MS);
  /** @type {string[]} */
  const complaints = [];
  context.on('console', (message) => {
    if (['error', 'warning'].includes(message.type())) complaints.push(message.text());
  });
  context.on('weberror', (error) => complaints.push(String(error.error())));
  context.on('request', (request) => {
    const isOwn = request.url().startsWith(siteUrl) || request.url().startsWith('blob:');
    if (!isOwn || request.method() !== 'GET') complaints.push(`a request for ${request.url()}`);
  });
  const page = await context.newPage();
  // Playwright leaves out what the browser itself says of a worker, such as a breach of the policy.
  const session = await context.newCDPSession(page);
  session.on(
    'Log.entryAdded',
    ({ entry }) => entry.source === 'worker' && complaints.push(entry.text),
  );
  await session.send('Log.enable');
  return { page, complaints };
}

/**
 * Waits until the line of progress says one of these words.
 * @param {Page} page
 * @param {string[]} words
 */
export function waitForStatus(page, ...words) {
  return page
    .locator('.progress [role=status]', { hasText: new RegExp(`^(${words.join('|')})$`) })
    .waitFor();
}

/**
 * Waits until a view's pictures are there, and none is being drawn.
 * @param {Page} page
 */
export async function waitForPictures(page) {
  await page.locator('.chart canvas').waitFor();
  await page.locator('[aria-busy=true]').first().waitFor({ state: 'detached' });
}

/**
 * @param {Page} page
 * @param {string} name
 */
export function press(page, name) {
  return page.getByRole('button', { name, exact: true }).click();
}
