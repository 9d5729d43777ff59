import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { CLI_PATH, press } from './session.mjs';

/** @import { Browser, Page } from 'playwright-core' */

/** A user with the lab in a tab, and a shell in an empty folder. */
export class Visit {
  /**
   * @param {Browser} browser
   * @param {Page} page
   * @param {string} url
   * @param {string} folder
   */
  constructor(browser, page, url, folder) {
    this.browser = browser;
    this.page = page;
    this.url = url;
    this.folder = folder;
  }

  /**
   * Loads the page anew at this address.
   * @param {string} address What follows the `#`.
   */
  async open(address) {
    await this.page.goto('about:blank');
    await this.page.goto(`${this.url}#${address}`);
  }

  /**
   * Runs a line in a shell that knows `selora`.
   * @param {string} line
   * @param {number} expectedStatus
   */
  shell(line, expectedStatus = 0) {
    const script = `selora() { "$NODE" "$CLI" "$@"; }\n${line}`;
    const env = { ...process.env, NODE: process.execPath, CLI: CLI_PATH };
    const { status, stdout, stderr } = spawnSync('sh', ['-c', script], {
      cwd: this.folder,
      env,
      encoding: 'utf8',
      maxBuffer: 2 ** 28,
    });
    assert.equal(status, expectedStatus, `${line}\n${stderr}`);
    return { stdout, notes: stderr.split('\n').filter(Boolean) };
  }

  /**
   * Waits for the page to give the message that this line fails with.
   * @param {string} line
   */
  async expectFaultOf(line) {
    const message =
      this.shell(line, 2)
        .notes.at(-1)
        ?.replace(/^selora: /, '') ?? '';
    await this.page
      .getByRole('alert')
      .and(this.page.getByText(message, { exact: true }))
      .waitFor();
  }

  /** @param {string} name */
  path(name) {
    return join(this.folder, name);
  }

  /** @param {string} name */
  read(name) {
    return readFileSync(this.path(name));
  }

  /**
   * Presses a button that saves a file, and gives the file's bytes.
   * @param {string} button
   */
  async save(button) {
    const [download] = await Promise.all([
      this.page.waitForEvent('download'),
      press(this.page, button),
    ]);
    await download.saveAs(this.path(download.suggestedFilename()));
    return this.read(download.suggestedFilename());
  }

  /**
   * Drags files of the folder onto the page.
   * @param {string[]} names
   */
  async drop(...names) {
    const session = await this.page.context().newCDPSession(this.page);
    const data = { items: [], files: names.map((name) => this.path(name)), dragOperationsMask: 1 };
    await this.page.locator('input[type=file]').waitFor({ state: 'attached' });
    for (const type of /** @type {const} */ (['dragEnter', 'dragOver', 'drop'])) {
      await session.send('Input.dispatchDragEvent', { type, x: 600, y: 300, data });
    }
    await session.detach();
  }

  /**
   * Types a setting, and presses Enter.
   * @param {string} name
   * @param {string} text
   */
  async type(name, text) {
    const field = this.page.locator(`input[name=${name}]`);
    await field.fill(text);
    await field.press('Enter');
  }
}
