import assert from 'node:assert/strict';
import { pathToFileURL } from 'node:url';
import { ROOT } from '../workspace.mjs';
import { press, waitForPictures } from './session.mjs';

/** @import { Visit } from './visit.mjs' */

const { traceFrame } = await import(
  new URL('packages/sim/dist/index.js', pathToFileURL(ROOT)).href
);

/** @param {Visit} visit */
export async function checkExplore(visit) {
  const { page } = visit;
  /** @param {string | RegExp} text */
  const narrated = (text) => page.locator('.narration', { hasText: text }).waitFor();

  // The paper gives the false peak of its first error event, and the bin that its second one shares.
  await visit.open('explore');
  await page.getByLabel('Preset').selectOption('Paper: error event 1, peaks add');
  await narrated('It decides 52, but 70 was sent: 52 is the tone of slots 2 and 4');
  await page.getByLabel('Preset').selectOption('Paper: error event 2, peaks cancel');
  await narrated(/but 58 was sent.*bin 58 is shared with slot 4/);

  await page.locator('.decisions [aria-pressed=true]').focus();
  for (const key of ['ArrowDown', 'ArrowDown', 'ArrowDown', 'ArrowRight'])
    await page.keyboard.press(key);
  await narrated(/^The search decides.*It decides 90, as sent/);
  await page.waitForURL(/reading=search&slot=4/);
  await page.reload();
  await narrated(/^The search decides.*It decides 90, as sent/);
  await press(page, 'Play');
  await narrated('It decides 120, as sent');

  // Echoes and motion bring in the lab's stand-in for ndarray, which Node does not use.
  const message = '<img src=x onerror=alert(1)>';
  const scenario = {
    sf: '7',
    overlap: '5',
    snr: '8',
    envelope: 'limited',
    multipath: 'etu',
    doppler: '30',
  };
  await visit.open(`explore?${new URLSearchParams({ message, ...scenario })}`);
  await waitForPictures(page);
  const { readings } = traceFrame(scenario, { payload: Buffer.from(message) });
  const shown = await page.locator('.decisions tbody button').allTextContents();
  assert.deepEqual(
    shown.map(Number),
    Object.values(readings).flatMap(({ symbols }) => [...symbols]),
  );
  assert.equal(await page.locator('.verdict .payload').last().textContent(), message);

  await visit.open('explore?sf=13');
  await visit.expectFaultOf('selora simulate --sf 13');
  await press(page, 'Reset the settings');
  await waitForPictures(page);
  return `the paper's error events, the keys and the address; ${shown.length} decisions as in Node`;
}
