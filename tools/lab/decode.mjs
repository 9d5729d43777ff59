import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { press, waitForPictures, waitForStatus } from './session.mjs';

/** @import { Visit } from './visit.mjs' */

/**
 * Holds the frames and the notes on the page to those of a line. Gives the number of frames.
 * @param {Visit} visit
 * @param {string} line
 */
async function expectFramesOf(visit, line) {
  await waitForStatus(visit.page, 'Done');
  const { stdout, notes } = visit.shell(`${line} --json`);
  assert.deepEqual(await visit.page.locator('.notes li').allTextContents(), notes);
  assert.equal(String(await visit.save('Save JSON')), stdout);
  return stdout.trim().split('\n').length;
}

/** @param {Visit} visit */
async function checkBusyBand(visit) {
  const { page } = visit;
  await visit.open('decode');
  await press(page, 'Try a made-up busy band');
  await waitForStatus(page, 'Done');
  await visit.save('Save recording');
  const line = await page.locator('.command code').innerText();
  const count = await expectFramesOf(visit, line);
  assert.equal(await page.locator('.table .badge.right').count(), 14, 'every sender is heard');
  visit.shell(`${line} --pcap own.pcap`);
  assert.deepEqual(await visit.save('Save pcap'), visit.read('own.pcap'));

  // A row leads to its box, which is then in the middle; and the box leads back to its row.
  await waitForPictures(page);
  const key = await page.locator('.colour-key').innerText();
  await press(page, 'Show frame 2');
  await page.locator('.colour-key', { hasNotText: key }).waitFor();
  await page.locator('.waterfall').click({ position: { x: 5, y: 5 } });
  await page.locator('tr[aria-current]').waitFor({ state: 'detached' });
  await page.locator('.waterfall').click();
  assert.equal(await page.locator('tr[aria-current] button').innerText(), '2');
  await page.keyboard.press('Home');
  await page.locator('.colour-key', { hasText: key }).waitFor();
  return count;
}

/** @param {Visit} visit */
export async function checkDecode(visit) {
  let frames = await checkBusyBand(visit);

  const payload = '<b>bold</b><script>alert(1)</script>';
  const hostile = '<img src=x onerror=alert(1)> $(true).wav';
  const send = `selora encode --text '${payload}' --sf 8 --overlap 3`;
  visit.shell(`set -e
    ${send} -o pair.sigmf-meta
    ${send} -o '${hostile}'
    tar -cf archive.sigmf pair.sigmf-meta pair.sigmf-data; gzip -k archive.sigmf
    ${send} --sample-rate 1M --offset 310k -o beside_868.1M_1000k.cu8
    ${send} --sample-rate 600k --format cf32 -o bare.sigmf-data; rm bare.sigmf-meta`);
  const recordings = [
    ['pair.sigmf-meta', 'pair.sigmf-data'],
    ['archive.sigmf'],
    ['archive.sigmf.gz'],
    ['beside_868.1M_1000k.cu8'],
    [hostile],
  ];
  for (const names of recordings) {
    await visit.open('decode');
    await visit.drop(...names);
    frames += await expectFramesOf(visit, `selora decode '${names[0]}'`);
    await waitForPictures(visit.page);
  }
  assert.equal(await visit.page.locator('h2').first().innerText(), hostile);
  assert.equal(await visit.page.locator('.table .payload').innerText(), JSON.stringify(payload));
  assert.equal(
    await visit.page.locator('.command').count(),
    0,
    'no line for a name that needs escaping',
  );

  await visit.drop('bare.sigmf-data');
  await visit.expectFaultOf('selora decode bare.sigmf-data');
  await visit.page.locator('input[name=format]:focus').waitFor();
  await visit.type('sample-rate', '600k');
  await visit.type('format', 'cf32');
  frames += await expectFramesOf(
    visit,
    'selora decode bare.sigmf-data --format cf32 --sample-rate 600k',
  );

  // The next file is not read at the last one's rate, and a pair may come a half at a time.
  await visit.drop('pair.sigmf-data');
  await waitForStatus(visit.page, 'Failed');
  await visit.drop('pair.sigmf-meta');
  frames += await expectFramesOf(visit, 'selora decode pair.sigmf-meta');

  writeFileSync(visit.path('cut.wav'), visit.read(hostile).subarray(0, 30));
  await visit.drop('cut.wav');
  await visit.expectFaultOf('selora decode cut.wav');
  await visit.open('decode?sf=13');
  await visit.expectFaultOf('selora decode cut.wav --sf 13');
  return `${frames} frames of 8 recordings, with the command line's JSON, pcap, notes and errors`;
}
