import assert from 'node:assert/strict';
import { appendFileSync, readFileSync, statSync } from 'node:fs';
import { press, waitForPictures, waitForStatus } from './session.mjs';

/** @import { Browser } from 'playwright-core' */
/** @import { Visit } from './visit.mjs' */

const LEAST_BYTES = 500e6;
const NAME = 'g001_868.1M_2048k.cu8';
const SAMPLE_MS = 250;

/**
 * The memory that Chromium's tabs hold, with their workers, as Linux counts it.
 * @param {Browser} browser
 */
async function watchMemory(browser) {
  const session = await browser.newBrowserCDPSession();
  const { processInfo } = await session.send('SystemInfo.getProcessInfo');
  const read = () =>
    Math.max(
      ...processInfo
        .filter(({ type }) => type === 'renderer')
        .map(
          ({ id }) =>
            Number(/VmRSS:\s+(\d+)/.exec(readFileSync(`/proc/${id}/status`, 'utf8'))?.[1]) *
            1024e-6,
        ),
    );
  const samplesMb = [read()];
  const timer = setInterval(() => samplesMb.push(read()), SAMPLE_MS).unref();
  return () => {
    clearInterval(timer);
    return samplesMb;
  };
}

/** Runs in the page: notes each task that kept it from answering, and each gap between two frames. */
function watchStalls() {
  const stalls = { tasksMs: /** @type {number[]} */ ([]), gapsMs: /** @type {number[]} */ ([]) };
  new PerformanceObserver((list) => {
    stalls.tasksMs.push(...list.getEntries().map(({ duration }) => duration));
  }).observe({ type: 'longtask' });
  let lastMs = performance.now();
  const onFrame = () => {
    stalls.gapsMs.push(performance.now() - lastMs);
    lastMs = performance.now();
    requestAnimationFrame(onFrame);
  };
  requestAnimationFrame(onFrame);
  return stalls;
}

/**
 * A recording of 500 MB, which is zoomed while it is decoded.
 * @param {Visit} visit
 */
export async function checkLarge(visit) {
  const { page } = visit;
  visit.shell(`set -e
    selora encode --text 'One of very many frames' --sf 7 --overlap 4 --sample-rate 2048k -o a.sigmf-meta
    selora encode --text 'And a plain one' --sf 11 --sample-rate 2048k -o b.sigmf-meta
    for name in a b; do selora channel $name.sigmf-meta --snr 0 --cfo 2100 -o $name.cu8; done`);
  const piece = Buffer.concat([visit.read('a.cu8'), visit.read('b.cu8')]);
  const copies = Math.ceil(LEAST_BYTES / piece.length);
  for (let copy = 0; copy < copies; copy++) appendFileSync(visit.path(NAME), piece);

  await visit.open('decode');
  page.setDefaultTimeout(0);
  const stopWatching = await watchMemory(visit.browser);
  const stalls = await page.evaluateHandle(watchStalls);
  const startMs = performance.now();
  await visit.drop(NAME);
  await press(page, 'Show frame 3');
  await waitForPictures(page);
  const zoomedAt = await page.locator('.progress .readout').innerText();
  await press(page, 'Show all');
  await waitForStatus(page, 'Done', 'Failed');
  const seconds = (performance.now() - startMs) / 1000;
  await waitForPictures(page);
  const { tasksMs, gapsMs } = await stalls.jsonValue();
  const memoryMb = stopWatching();

  const saved = String(await visit.save('Save JSON'));
  assert.equal(saved, visit.shell(`selora decode ${NAME} --json`).stdout);
  assert.equal(saved.match(/"crc":"ok"/g)?.length, 2 * copies);
  gapsMs.sort((a, b) => a - b);
  const [firstHalf, secondHalf] = [0, 1].map((half) =>
    Math.max(
      ...memoryMb.slice((half * memoryMb.length) / 2, ((half + 1) * memoryMb.length) / 2),
    ).toFixed(0),
  );
  return [
    `${(statSync(visit.path(NAME)).size / 1e6).toFixed(0)} MB gave the command line's ${2 * copies} frames`,
    `in ${seconds.toFixed(0)} s; a zoom was drawn by ${zoomedAt}`,
    `tasks over 50 ms: ${tasksMs.length}, the longest ${Math.max(0, ...tasksMs).toFixed(0)} ms`,
    `between screen frames: 99% under ${gapsMs[Math.floor(0.99 * gapsMs.length)].toFixed(0)} ms, the most ${gapsMs.at(-1)?.toFixed(0)} ms`,
    `the tab's memory: ${memoryMb[0].toFixed(0)} MB before, at most ${firstHalf} MB in the first half and ${secondHalf} MB in the second`,
  ].join('\n      ');
}
