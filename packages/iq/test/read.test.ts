import { gzipSync } from 'node:zlib';
import { fromInterleaved, Random } from '@selora/dsp';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import {
  encodeSamples,
  inferFromName,
  parseSampleFormat,
  RecordingError,
  readRecording,
  SAMPLE_FORMATS,
  wavHeader,
} from '../src/index.js';
import { chunk, cut, fmt, join, store, u16, u32, valuesOf, wav } from './builders.js';

const VALUES = [0.5, -0.25, 0, -1];
const PCM16 = store([16384, -8192, 0, -32768], 'ci16_le');
const sizes = fc.array(fc.integer({ min: 1, max: 50 }), { minLength: 1 });

async function read(bytes, options = {}) {
  const notes = [];
  const notify = (note) => notes.push(note);
  const recording = await readRecording(cut(bytes, [7, 3, 40]), { notify, ...options });
  return { ...recording, values: await valuesOf(recording), notes };
}

describe('raw samples', () => {
  it.each(SAMPLE_FORMATS)('%s is read and written, however the bytes are cut', async (format) => {
    const half = format[1] === 'f' ? 1 : 2 ** (/\d+/.exec(format)[0] - 1);
    const zero = format[1] === 'u' ? half - 0.5 : 0;
    const steps = fc.integer({ min: -128, max: 127 });
    const pairs = fc.array(fc.tuple(steps, steps), { minLength: 1 });
    const property = fc.asyncProperty(pairs, sizes, async (levels, pieces) => {
      const stored = levels.flat().map((level) => (level / 128) * half + Math.ceil(zero));
      const bytes = store(stored, format);
      const values = await valuesOf(await readRecording(cut(bytes, pieces), { format }));
      expect(values).toEqual(stored.map((value) => Math.fround((value - zero) / half)));
      expect(Buffer.from(encodeSamples(fromInterleaved(values), format))).toEqual(bytes);
    });
    await fc.assert(property, { seed: 1, numRuns: 20 });
  });

  it('are never clipped', () => {
    for (const value of [1, -1.01, Number.NaN]) {
      expect(() => encodeSamples(fromInterleaved([0, value]), 'ci8')).toThrow(/between -1 and 1/);
    }
  });

  it('name the cause when they cannot be read', async () => {
    await expect(read(join(), { name: 'a.cu8' })).rejects.toThrow(/is empty/);
    await expect(read(join([1, 2]), { name: 'a.cf32' })).rejects.toThrow(/no whole sample/);
    await expect(read(PCM16, { name: 'a.bin' })).rejects.toThrow(/format is unknown/);
    await expect(read(PCM16, { name: 'a.wav' })).rejects.toThrow(/no whole WAV header/);
    await expect(read(gzipSync(PCM16), { name: 'a.cu8' })).rejects.toThrow(/gzip/);
    const { values, notes } = await read(join(PCM16, [1]), { name: 'A.CS16' });
    expect([values, notes]).toEqual([VALUES, [expect.stringMatching(/inside a sample/)]]);
  });

  it('are suspected when mislabelled, and only then', async () => {
    const random = new Random(1);
    const common = ['cf32_le', 'ci16_le', 'ci8', 'cu8'];
    const noise = fromInterleaved(Array.from({ length: 4000 }, () => 0.1 * random.gaussian()));
    for (const truth of common) {
      for (const format of common) {
        const recording = await readRecording([encodeSamples(noise, truth)], { format });
        await valuesOf(recording);
        expect(recording.suspectedFormat).toBe(format === truth ? undefined : truth);
      }
    }
  });

  it('have the usual aliases', () => {
    const names = ['cs16', 'CS8', 'complex16u', 'cfile', 'ci16', 'cf64_be'];
    expect(names.map(parseSampleFormat).join()).toBe('ci16_le,ci8,cu8,cf32_le,ci16_le,cf64_be');
    expect(() => parseSampleFormat('rf32_le')).toThrow(/one of cf32_le/);
  });
});

describe('file names', () => {
  it.each([
    ['gqrx_20240131_120000_868100000_1800000_fc.raw', 'cf32_le', 1.8e6, 868.1e6],
    ['250k/g001_868.1M_1024k.CU8', 'cu8', 1.024e6, 868.1e6],
    ['x_433.92MHz_2.4Msps.cs8', 'ci8', 2.4e6, 433.92e6],
    ['baseband_869525000Hz_12-00-00_31-01-2024.wav', undefined, undefined, 869.525e6],
    ['HDSDR_20240131_120000Z_868100kHz_RF.wav', undefined, undefined, 868.1e6],
    ['lora_sf7_bw_125k_bw250k_125kHz_34B.cfile', 'cf32_le', undefined, undefined],
  ])('%s', (name, format, sampleRateHz, centreHz) => {
    expect(inferFromName(name)).toEqual({ format, sampleRateHz, centreHz });
  });

  it('are used with a note, and give way to options', async () => {
    const name = 'g001_868.1M_250k.cs16';
    expect((await read(PCM16, { name })).notes).toHaveLength(2);
    const given = await read(PCM16, { name, sampleRateHz: 1e6, centreHz: 9e8 });
    expect(given).toMatchObject({ sampleRateHz: 1e6, captures: [{ centreHz: 9e8 }], notes: [] });
  });
});

describe('WAV', () => {
  const extensible = join(u16(22, 32), u32(3), u16(3), Buffer.alloc(14));
  const ds64 = chunk('ds64', u32(0, 0, 8, 0, 2, 0, 0));
  const list = chunk('LIST', 'INFOabcd');
  const pcm24 = [0, 0, 0x40, 0, 0, 0xe0, 0, 0, 0, 0, 0, 0x80];
  const floats = store(VALUES, 'cf32_le');

  it.each([
    ['16 bits among other chunks', wav(chunk('JUNK', 'odd'), fmt(), chunk('data', PCM16), list), 0],
    ['24 bits', wav(fmt({ bits: 24 }), chunk('data', pcm24)), 0],
    ['float', wav(fmt({ tag: 3, bits: 32 }), chunk('data', floats)), 0],
    [
      'extensible',
      wav(fmt({ tag: 0xfffe, bits: 32, extra: extensible }), chunk('data', floats)),
      0,
    ],
    ['RF64', join('RF64', u32(-1), 'WAVE', ds64, fmt(), chunk('data', PCM16, -1), list), 0],
    ['a stream of unknown size', wav(fmt(), chunk('data', PCM16, -1)), 0],
    ['a size of 0', wav(fmt(), chunk('data', PCM16, 0)), 1],
    ['a size too small', wav(fmt(), chunk('data', PCM16, 3)), 1],
    ['a size too large', wav(fmt(), chunk('data', PCM16, 24)), 1],
    ['our own header', join(wavHeader('ci16_le', 250_000, 8), PCM16), 0],
  ])('reads %s, whatever the name', async (_, bytes, noteCount) => {
    const { values, sampleRateHz, notes } = await read(bytes, { name: 'a.cu8' });
    expect([values, sampleRateHz, notes.length]).toEqual([VALUES, 250_000, noteCount]);
  });

  it('reads 8 bits', async () => {
    const { values } = await read(wav(fmt({ bits: 8 }), chunk('data', [255, 0])));
    expect(values).toEqual([127.5 / 128, -127.5 / 128]);
  });

  it('takes the frequency from either kind of auxi chunk', async () => {
    const binary = join(u16(2024, 1, 3, 31, 12, 0, 5, 250), Buffer.alloc(16), u32(868e6, 0));
    const xml = Buffer.from('<?xml version="1.0"?><D RadioCenterFreq="433920000"/>', 'utf16le');
    const capture = async (auxi) =>
      (await read(wav(fmt(), chunk('auxi', auxi), chunk('data', PCM16)))).captures[0];
    const timeMs = Date.parse('2024-01-31T12:00:05.250Z');
    expect(await capture(binary)).toMatchObject({ centreHz: 868e6, timeMs });
    expect(await capture(xml)).toMatchObject({ centreHz: 433.92e6 });
  });

  it('refuses sound that is not IQ', async () => {
    const data = chunk('data', PCM16);
    await expect(read(wav(fmt({ channels: 1 }), data))).rejects.toThrow(/needs 2 channels/);
    await expect(read(wav(fmt({ tag: 0x55 }), data))).rejects.toThrow(/format tag 85/);
  });
});

/** Its CRC is the one that ends a gzip file. */
function sdriq(bits, data) {
  const header = u32(2e6, 868e6, 0, 1000, 0, bits, 0);
  return join(header, gzipSync(header).subarray(-8, -4), data);
}

describe('.sdriq', () => {
  it.each([
    [16, PCM16],
    [24, store([2 ** 22, -(2 ** 21), 0, -(2 ** 23)], 'ci32_le')],
  ])('reads %i bits, known by the header alone', async (bits, data) => {
    expect(await read(sdriq(bits, data))).toMatchObject({
      values: VALUES,
      sampleRateHz: 2e6,
      captures: [{ centreHz: 868e6, timeMs: 1000 }],
    });
  });

  it('warns of a damaged header', async () => {
    const { notes } = await read(sdriq(16, PCM16).fill(1, 0, 1), { name: 'a.sdriq' });
    expect(notes[0]).toMatch(/CRC/);
  });
});

it('gives samples or a RecordingError for any damaged or cut file', async () => {
  const files = fc.constantFrom(
    ['a.wav', wav(chunk('auxi', Buffer.alloc(40, 7)), fmt(), chunk('data', PCM16))],
    ['a.sdriq', sdriq(24, PCM16)],
  );
  const damage = fc.array(fc.tuple(fc.nat(110), fc.nat(255)), { maxLength: 4 });
  const outcomes = new Set();
  const property = fc.asyncProperty(files, damage, fc.nat(150), async ([name, file], hits, end) => {
    const bytes = Buffer.from(file).subarray(0, end);
    for (const [at, value] of hits) bytes[at] = value;
    const outcome = await read(bytes, { name }).catch((error) => error);
    expect(outcome instanceof RecordingError || outcome.values.length > 0).toBe(true);
    outcomes.add(outcome instanceof Error);
  });
  await fc.assert(property, { seed: 2, numRuns: 500 });
  expect(outcomes.size).toBe(2);
});
