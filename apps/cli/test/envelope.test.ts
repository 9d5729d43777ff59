import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { scratchFolder } from './run-cli.js';
import { runInProcess } from './run-in-process.js';

it.each([
  ['limited', 'rotated', '--backoff 6', null],
  ['constant', 'paper', '--backoff -20', 'constant'],
])('a %s frame crosses an amplifier, and decodes', async (envelope, law, backoff, announced) => {
  const cwd = scratchFolder();
  const run = (line) => runInProcess(cwd, line);
  const text = 'the-quick-brown-fox-jumps-over-the-lazy-dog';
  const { stderr } = await run(
    `encode --text ${text} --sf 8 -k 8 --phase-law ${law} --envelope ${envelope} --sample-rate 600k -o a.sigmf-meta`,
  );
  expect(/splatters/.test(stderr)).toBe(envelope === 'constant');
  const values = new Float32Array(Uint8Array.from(readFileSync(join(cwd, 'a.sigmf-data'))).buffer);
  const peak = values.reduce((most, x, n) => Math.max(most, Math.hypot(x, values[n ^ 1])), 0);
  expect(peak).toBeCloseTo(1, 5);
  await run(`channel a.sigmf-meta --amplifier rapp ${backoff} --snr 15 --cfo 2k -o b.sigmf-meta`);
  expect(JSON.parse((await run('decode b.sigmf-meta --sf 8 --json')).stdout)).toMatchObject({
    payloadHex: Buffer.from(text).toString('hex'),
    crc: 'ok',
    overlap: 8,
    envelope: announced,
  });
});
