// Whatever is done to a file, reading it ends in samples or in a RecordingError that names a cause.
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import * as path from 'node:path';
import { gzipSync } from 'node:zlib';
import { Random } from '@selora/dsp';
import { afterAll, expect, it } from 'vitest';
import {
  captureAt,
  formatSigmfMetadata,
  inferFromName,
  parseSidecar,
  parseSigmfMetadata,
  RecordingError,
  readRecording,
  SAMPLE_FORMATS,
  tarHeader,
  tarPadding,
} from '../src/index.js';
import { openRecording } from '../src/node/index.js';
import { chunk, cut, fmt, join, npy, sdriq, u16, u32, wav } from './builders.js';

/** MUTATIONS=100000 makes a longer search. */
const RUNS = Number(process.env.MUTATIONS ?? 400);

const folder = mkdtempSync(path.join(tmpdir(), 'selora-'));
afterAll(() => rmSync(folder, { recursive: true }));

const DATA = Buffer.alloc(48, 5);
const METADATA = {
  global: {
    'core:datatype': 'ci16_le',
    'core:sample_rate': 1e6,
    'core:offset': 2,
    'core:num_channels': 1,
    'core:trailing_bytes': 4,
    'core:extensions': [{ name: 'x' }],
    'selora:bandwidth_hz': 125e3,
  },
  captures: [
    { 'core:sample_start': 2, 'core:datetime': '2024-01-31T12:00:00Z', 'core:global_index': 2 },
    { 'core:sample_start': 5, 'core:header_bytes': 4, 'core:global_index': 9, 'core:frequency': 8 },
  ],
  annotations: [{ 'core:sample_start': 3 }],
};

/** Values at the edges of what a field can hold, and text that a parser gives a meaning to. */
const SPLINTERS = [
  ...[0, 1, 2 ** 31 - 1, 2 ** 31, 2 ** 32 - 1].map((value) => u32(value)),
  ...['0', '-', '9'.repeat(15), '9'.repeat(400), '1e999', ',', '.', '_', '(', "'", 'M', 'k'].map(
    (text) => join(text),
  ),
];
const ODD_VALUES = [null, true, -1, 0, 0.5, 2 ** 53 - 1, 1e308, '', '7', 'rf32', [], [null], {}];

const pick = (items, random) => items[random.integer(items.length)];

function mutate(original, random) {
  let bytes = Buffer.from(original);
  for (let count = 1 + random.integer(3); count > 0; count--) {
    const at = random.integer(bytes.length + 1);
    const [head, tail] = [bytes.subarray(0, at), bytes.subarray(at)];
    const splinter = pick(SPLINTERS, random);
    bytes = pick(
      [
        () => join(head, [random.integer(256)], tail.subarray(1)),
        () => join(head, [tail[0] ^ (1 << random.integer(8))], tail.subarray(1)),
        () => join(head, splinter, tail.subarray(splinter.length)),
        () => join(head, splinter, tail),
        () => join(head, tail.subarray(1 + random.integer(8))),
        () => join(head, tail.subarray(0, 16), tail),
        () => head,
      ],
      random,
    )();
  }
  return bytes;
}

/** Most changed bytes only break JSON's syntax, so values are changed too. */
function mutateJson(document, random) {
  if (random.integer(4) === 0) return mutate(JSON.stringify(document), random);
  const replace = (key, value) =>
    key !== '' && random.integer(20) === 0 ? structuredClone(pick(ODD_VALUES, random)) : value;
  return join(JSON.stringify(document, replace));
}

const member = (name, bytes) =>
  join(tarHeader(name, bytes.length), bytes, tarPadding(bytes.length));

function openArchive(name, bytes) {
  writeFileSync(path.join(folder, name), bytes);
  return openRecording(path.join(folder, name)).then(({ recording }) => recording);
}

const ARCHIVE = join(
  member('a/a.sigmf-data', DATA),
  member('a/a.sigmf-meta', join(JSON.stringify(METADATA))),
  tarPadding(0, true),
);
const mutant = (name, bytes) => (random) =>
  readRecording(cut(mutate(bytes, random), [61]), { name });
const auxi = chunk('auxi', join(u16(2024, 1, 3, 31, 12, 0, 5, 250), Buffer.alloc(16), u32(868e6)));
const ds64 = chunk('ds64', u32(0, 0, 48, 0, 12, 0, 0));

it.each([
  ['WAV', mutant('a.wav', wav(auxi, fmt(), chunk('data', DATA), chunk('LIST', 'INFO')))],
  ['RF64', mutant('a', join('RF64', u32(-1), 'WAVE', ds64, fmt(), chunk('data', DATA, -1)))],
  ['.sdriq', mutant('a.sdriq', sdriq(24, DATA, 1706702400))],
  ['NumPy', mutant('a.npy', npy("'<c8'", '(2, 3)', DATA))],
  ['NumPy in Fortran order', mutant('a', npy("'<i2'", '(3, 4, 2)', DATA, { fortran: true }))],
  [
    'SigMF',
    async (random) => {
      const metadata = parseSigmfMetadata(mutateJson(METADATA, random));
      return readRecording([DATA], { metadata, sizeBytes: DATA.length });
    },
  ],
  ['tar', (random) => openArchive('a.sigmf', mutate(ARCHIVE, random)), RUNS / 5],
  [
    'gzipped tar',
    (random) => openArchive('a.sigmf.gz', gzipSync(mutate(ARCHIVE, random))),
    RUNS / 10,
  ],
])('a damaged %s file gives samples or a cause', async (_, open, runs = RUNS) => {
  const outcomes = new Set();
  for (let seed = 1; seed <= runs; seed++) {
    try {
      const recording = await open(new Random(seed));
      let count = 0;
      for await (const { re } of recording.samples()) count += re.length;
      const { timeMs = 0, centreHz = 0 } = captureAt(recording, count);
      expect([count > 0, Number.isFinite(timeMs + centreHz)]).toEqual([true, true]);
      expect(JSON.parse(formatSigmfMetadata(recording)).captures).not.toHaveLength(0);
      outcomes.add('samples');
    } catch (error) {
      if (!(error instanceof RecordingError)) throw new Error(`seed ${seed}`, { cause: error });
      expect(error.message).not.toMatch(/undefined(?!$)|\[object|NaN bytes/);
      outcomes.add('a cause');
    }
  }
  expect(outcomes.size).toBe(2);
});

const isHertz = (value) => value === undefined || (value > 0 && Number.isFinite(value));

it.each([
  'gqrx_20240131_120000_868100000_1800000_fc.raw',
  'RTL-SDR-20240131_120000-869_525MHz-1_024MSps.complex16s',
  '2024-01-31_12-00-00_250000SPS_868100000Hz.f32',
  'baseband_869525000Hz_12-00-00_31-01-2024.wav',
  'lora_sf7_125k_868.1M_2M.cs8',
])('a name like %s gives usable values or none', (original) => {
  const random = new Random(1);
  for (let run = 0; run < RUNS; run++) {
    const name = mutate(original, random).toString();
    const { format, sampleRateHz, centreHz } = inferFromName(name);
    expect([undefined, ...SAMPLE_FORMATS], name).toContain(format);
    expect([sampleRateHz, centreHz].every(isHertz), name).toBe(true);
  }
});

it('a damaged sidecar gives usable values or none', () => {
  const random = new Random(1);
  for (let run = 0; run < RUNS; run++) {
    const bytes = mutate('center_frequency=868100000\r\nsample_rate=250000\r\n', random);
    const { sampleRateHz, centreHz } = parseSidecar('a.TXT', bytes) ?? {};
    expect([sampleRateHz, centreHz].every(isHertz)).toBe(true);
  }
});

it('a name of any length is read by its end', () => {
  expect(inferFromName(`${'1.'.repeat(1e6)}_250k.cu8`).sampleRateHz).toBe(250_000);
});
