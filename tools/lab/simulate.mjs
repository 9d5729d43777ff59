import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { press, waitForStatus } from './session.mjs';

/** @import { Visit } from './visit.mjs' */

/** Engines differ in the last bit of `Math.exp` and the like, and so do the intervals. Counts are exact. */
const DIGITS = 10;

/** @param {Buffer | string} text */
const parse = (text) =>
  JSON.parse(String(text), (_, value) =>
    typeof value === 'number' && !Number.isInteger(value)
      ? Number(value.toPrecision(DIGITS))
      : value,
  );

/**
 * Runs the study on the page, and then the command that the page shows. Gives the number of points.
 * @param {Visit} visit
 */
async function expectSameResult(visit) {
  await visit.page.locator('.command').first().waitFor();
  await press(visit.page, 'Run');
  await waitForStatus(visit.page, 'Done');
  await visit.save('Save scenario');
  const saved = String(await visit.save('Save result'));
  visit.shell(`rm result.json; ${await visit.page.locator('.command code').first().innerText()}`);
  assert.deepEqual(parse(saved), parse(visit.read('result.json')));
  const { points } = parse(saved);
  assert.equal(await visit.page.locator('.curve .point').count(), points.length);
  await visit.page.evaluate(() => sessionStorage.clear());
  return points.length;
}

/**
 * A run that is stopped ends with an unbroken run's counts, be it on the page or on the command line.
 * @param {Visit} visit
 */
async function checkStopping(visit) {
  const { page } = visit;
  // It cannot end before it is stopped; and then its limit is lowered to just past where it stood.
  await visit.open('simulate?overlap=4&detector=sic&snr=-9&min-errors=0&max-frames=1e9&threads=2');
  await press(page, 'Run');
  await page.locator('.curve .point').waitFor();
  await press(page, 'Stop');
  await waitForStatus(page, 'Stopped');
  const stopped = parse(await visit.save('Save result'));
  assert.equal(stopped.complete, false);
  const limit = `--max-frames ${stopped.points[0].frames + 500}`;
  const unbroken = parse(
    visit.shell(`selora simulate -k 4 --detector sic --snr -9 --min-errors 0 ${limit} --json`)
      .stdout,
  );
  const resume = await page.locator('.command code').last().innerText();
  assert.deepEqual(parse(visit.shell(`${resume} ${limit} --json`).stdout), unbroken);

  await page.reload();
  await visit.type('max-frames', String(unbroken.scenario.maxFrames));
  await press(page, 'Go on');
  await waitForStatus(page, 'Done');
  assert.deepEqual(parse(await visit.save('Save result')), unbroken);

  // And the other way: a shard from the command line grows on the page.
  const study = 'selora simulate -k 3 --snr -10 --min-errors 0 --shard 2/3';
  visit.shell(`${study} --max-frames 90 -o shard.json`);
  await visit.drop('shard.json');
  await page.locator('.command', { hasText: '--max-frames 90' }).waitFor();
  await visit.type('max-frames', '300');
  await press(page, 'Go on');
  await page.getByText('100 frames · 100%').waitFor();
  await waitForStatus(page, 'Done');
  assert.deepEqual(
    parse(await visit.save('Save result')),
    parse(visit.shell(`${study} --max-frames 300 --json`).stdout),
  );
  await page.evaluate(() => sessionStorage.clear());
}

/** @param {Visit} visit */
export async function checkSimulate(visit) {
  let points = 0;
  for (const settings of [
    'overlap=1,5&detector=sic,search&snr=-11:1:-8&min-errors=20&max-frames=200&label=Two words',
    'overlap=3&channel=rayleigh&snr=10,20&estimator=weighted&max-frames=400',
    'overlap=2&target-ser=0.03&min-errors=20',
    // So many workers and links would pass the WebAssembly memories that a tab may have, unless shared.
    'sf=7,8&overlap=1:8&receiver=full&snr=-7&max-frames=2&threads=16',
  ]) {
    await visit.open(`simulate?${settings}`);
    points += await expectSameResult(visit);
  }

  const label = '$(touch owned) `touch owned` <i>"';
  const scenario = { Label: label, k: 2, multipath: 'taps.csv', snr: '0,5', max_frames: 40 };
  writeFileSync(visit.path('mine.json'), `\ufeff${JSON.stringify(scenario)}`, 'utf16le');
  writeFileSync(visit.path('taps.csv'), 'delay_ns,power_db\n0,0\n4000,-3\n');
  await visit.open('simulate');
  await visit.drop('mine.json', 'taps.csv');
  await visit.page.getByRole('heading', { name: label }).waitFor();
  points += await expectSameResult(visit);
  visit.shell('test ! -e owned');
  assert.deepEqual(
    parse(visit.shell('selora simulate mine.json --json').stdout),
    parse(visit.read('result.json')),
  );

  await checkStopping(visit);

  writeFileSync(visit.path('bad.json'), '{ "sf": 7, "detecter": "sic" }');
  await visit.drop('bad.json');
  await visit.expectFaultOf('selora simulate bad.json');
  await visit.open('simulate?overlap=3&detector=joint-ml');
  await visit.expectFaultOf('selora simulate --overlap 3 --detector joint-ml');
  return `${points} points as the command that it shows gives them; stops, and resumes both ways`;
}
