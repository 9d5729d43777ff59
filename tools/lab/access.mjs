import assert from 'node:assert/strict';
import axe from 'axe-core';
import { press, waitForPictures, waitForStatus } from './session.mjs';

/** @import { Page } from 'playwright-core' */
/** @import { Visit } from './visit.mjs' */

const VIEWPORTS = [
  { width: 1280, height: 900 },
  { width: 320, height: 640 },
];

/**
 * Audits what the page shows now, with every group of settings unfolded.
 * @param {Page} page
 */
async function audit(page) {
  await page.evaluate(axe.source);
  for (const viewport of VIEWPORTS) {
    for (const colorScheme of /** @type {const} */ (['light', 'dark'])) {
      await page.setViewportSize(viewport);
      await page.emulateMedia({ colorScheme });
      const faults = await page.evaluate(async () => {
        for (const group of document.querySelectorAll('details')) group.open = true;
        await new Promise((resolve) => requestAnimationFrame(() => requestAnimationFrame(resolve)));
        const { axe: auditor } = /** @type {{ axe: typeof axe }} */ (
          /** @type {unknown} */ (window)
        );
        const { violations } = await auditor.run({ preload: false, resultTypes: ['violations'] });
        const { scrollWidth, clientWidth } = document.documentElement;
        return [
          ...violations.map(
            ({ id, nodes }) => `${id}: ${nodes[0].html} ${nodes[0].failureSummary}`,
          ),
          ...(scrollWidth > clientWidth ? [`the page is ${scrollWidth} pixels wide`] : []),
        ];
      });
      assert.deepEqual(faults, [], `${page.url()}, ${viewport.width} pixels, ${colorScheme}`);
    }
  }
}

/** @param {Visit} visit */
export async function checkAccess(visit) {
  const { page } = visit;
  await visit.open('explore');
  await waitForPictures(page);
  await audit(page);

  await visit.open('decode?example&offset=-397k');
  await waitForStatus(page, 'Done');
  await press(page, 'Show frame 1');
  await audit(page);

  // With the keyboard alone: past the settings and the file buttons to Run, which keeps the focus.
  await visit.open('simulate?overlap=1,3&snr=-11,-10&max-frames=50');
  await page.locator('.command').waitFor();
  await page.getByRole('button', { name: /^Theme/ }).focus();
  for (const key of ['Tab', 'Enter', 'Tab', 'Tab', 'Tab', 'Tab', 'Enter'])
    await page.keyboard.press(key);
  await waitForStatus(page, 'Done');
  await page.locator('.button.primary:focus').waitFor();
  await audit(page);
  return 'axe finds no fault, and nothing sticks out: three views, wide and narrow, light and dark';
}
