// Writes docs/figures/lab.png: the Explore view, as it opens.
// Usage: pnpm lab:picture. It needs Chromium, on the PATH or named by the CHROMIUM variable.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import png from 'upng-js';
import { ROOT } from '../workspace.mjs';
import { openTab, waitForPictures, withLab } from './session.mjs';

/** With a palette, the file has a third of the size. */
const COLOURS = 256;

await withLab(async (browser, url) => {
  const { page } = await openTab(browser, url, {
    viewport: { width: 1280, height: 1010 },
    colorScheme: 'dark',
    reducedMotion: 'reduce',
  });
  await page.goto(url);
  await waitForPictures(page);
  const shot = png.decode(Uint8Array.from(await page.screenshot()).buffer);
  const reduced = png.encode(png.toRGBA8(shot), shot.width, shot.height, COLOURS);
  writeFileSync(join(ROOT, 'docs/figures/lab.png'), new Uint8Array(reduced));
});
