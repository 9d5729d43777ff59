import * as path from 'node:path';
import { expect, test } from 'vitest';
import { readRecording } from '../src/index.js';
import { openRecording } from '../src/node/index.js';
import { chunk, fmt, join, npy, wav } from './builders.js';
import { useFolders } from './folders.js';

const folderWith = useFolders();

/** Several chunks of any format. As floats these bytes are finite, and no two samples near each other are alike. */
const DATA = Uint8Array.from({ length: 4_800_000 }, (_, i) => (i % 61) ^ ((i >> 9) % 59));

/** The parts of the samples, each as one run of bytes. */
async function partsOf(recording) {
  const parts = { re: [], im: [] };
  for await (const samples of recording.samples()) {
    for (const key of ['re', 'im']) parts[key].push(Buffer.from(samples[key].slice().buffer));
  }
  return [Buffer.concat(parts.re), Buffer.concat(parts.im)];
}

// A file is read straight into the decoder's buffer, which a source in memory never is.
test.each([
  ['bare.cu8', {}, DATA],
  ['swapped.bin', { format: 'ci16_be' }, DATA],
  ['cut inside a sample.cf32', {}, DATA.subarray(0, -3)],
  ['floats behind 44 bytes.wav', {}, wav(fmt({ tag: 3, bits: 32 }), chunk('data', DATA))],
  ['24 bits.wav', {}, wav(fmt({ bits: 24 }), chunk('data', DATA), chunk('LIST', Buffer.alloc(99)))],
  ['longer than promised.wav', {}, wav(fmt({ bits: 16 }), chunk('data', DATA, 3_000_002))],
  ['followed by more.npy', {}, join(npy("'<c8'", '(590001,)', DATA), 'more')],
])('%s gives the samples from a file that it gives from memory', async (name, options, bytes) => {
  const file = path.join(folderWith({ [name]: bytes }), name);
  const read = await partsOf((await openRecording(file, options)).recording);
  const expected = await partsOf(await readRecording([bytes], { name, ...options }));
  expect(expected[0].length).toBeGreaterThan(2_000_000);
  expect(read.map((part, i) => part.equals(expected[i]))).toEqual([true, true]);
});
