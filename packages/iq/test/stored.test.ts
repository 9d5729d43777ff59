import { execFileSync } from 'node:child_process';
import * as path from 'node:path';
import { expect, it } from 'vitest';
import { mainFileOf, openFiles } from '../src/index.js';
import { openRecording } from '../src/node/index.js';
import { chunk, fmt, join, npy, sdriq, store, valuesOf, wav } from './builders.js';
import { useFolders } from './folders.js';

const folderWith = useFolders();

const SAMPLES = 300;
const DATA = store(
  Array.from({ length: 2 * SAMPLES }, (_, i) => 50 * i - 9000),
  'ci16_le',
);
const meta = (global = {}, captures = []) =>
  JSON.stringify({
    global: { 'core:datatype': 'ci16_le', 'core:sample_rate': 1e6, ...global },
    captures,
  });

/** By the system's tar, with a name too long for the header's own field. */
function pack(format, flags = '-cf') {
  const stem = `./${'long'.repeat(23)}/a`;
  const files = { [`${stem}.sigmf-data`]: DATA, [`${stem}.sigmf-meta`]: meta() };
  return execFileSync('tar', [flags, '-', `--format=${format}`, '.'], { cwd: folderWith(files) });
}

const asFiles = (files) => Object.entries(files).map(([name, bytes]) => new File([bytes], name));

it.each(
  Object.entries({
    raw: { 'g001_868.1M_250k.cs16': DATA },
    sidecar: { 'a.TXT': 'sample_rate=250000', 'a.C16': DATA },
    pair: { 'A.SIGMF-DATA': DATA, 'a.sigmf-meta': meta() },
    'pair with headers and a tail': {
      'a.sigmf-meta': meta({ 'core:dataset': 'b.bin', 'core:trailing_bytes': 4 }, [
        { 'core:sample_start': 0, 'core:header_bytes': 4 },
        { 'core:sample_start': 120, 'core:header_bytes': 4 },
      ]),
      'b.bin': join('head', DATA.subarray(0, 480), 'head', DATA.subarray(480), 'tail'),
    },
    wav: { 'a.wav': wav(fmt(), chunk('junk', 'odd'), chunk('data', DATA)) },
    sdriq: { 'a.sdriq': sdriq(16, DATA) },
    numpy: { 'a.npy': npy("'<i2'", `(${SAMPLES}, 2)`, DATA) },
    'numpy in two rows': { 'a.npy': npy("'<i2'", `(2, ${SAMPLES})`, DATA) },
    'pax archive': { 'a.sigmf': pack('pax') },
    'GNU archive': { 'a.sigmf': pack('gnu') },
    'ustar archive': { 'a.sigmf': pack('ustar') },
    'compressed archive': { 'a.sigmf.gz': pack('pax', '-czf') },
  }),
)('a %s opens from Files as from a disk, and in slices', async (_, files) => {
  const { name } = mainFileOf(asFiles(files));
  const onDisk = await openRecording(path.join(folderWith(files), name));
  const expected = await valuesOf(onDisk.recording);
  expect(expected).toHaveLength(2 * SAMPLES);
  const stored = await openFiles(asFiles(files));
  const { sampleRateHz, captures, format } = onDisk.recording;
  expect(stored).toMatchObject({
    recording: { sampleRateHz, captures, format },
    sampleCount: SAMPLES,
    isPlain: onDisk.plainDataPath !== undefined,
  });
  expect(await valuesOf(stored.recording)).toEqual(expected);
  expect(await valuesOf(await stored.reopen())).toEqual(expected);
  for (const [start, count] of [
    [0, 1],
    [101, 50],
    [290, 100],
  ]) {
    const values = await valuesOf({ samples: () => stored.slice(start, count) });
    expect(values).toEqual(expected.slice(2 * start, 2 * (start + count)));
  }
});

it.each([
  [{ 'a.sigmf-meta': meta() }, /should be in a.sigmf-data, which is missing/],
  [{ 'a.sigmf-data': DATA }, /no .sigmf-meta file lies beside it/],
  [{ 'a.cu8': DATA, 'b.cu8': DATA }, /one recording, not of 2/],
  [{ 'a.sigmf': pack('pax').subarray(0, 4700) }, /cut short/],
  [{ 'a.sigmf.gz': DATA }, /damaged/],
  [{ 'a.cu8': '' }, /empty/],
])('names fault %#', async (files, message) => {
  await expect(openFiles(asFiles(files))).rejects.toThrow(message);
});
