import { gzipSync } from 'node:zlib';
import { fromInterleaved, Random } from '@selora/dsp';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import {
  captureAt,
  encodeSamples,
  inferFromName,
  parseSampleFormat,
  readRecording,
  SAMPLE_FORMATS,
  scaleToFit,
  wavHeader,
} from '../src/index.js';
import { chunk, cut, fmt, join, npy, sdriq, store, u16, u32, valuesOf, wav } from './builders.js';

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

  it('are told by their bytes when nothing names them, or else refused', async () => {
    const random = new Random(2);
    const noise = (level) => Array.from({ length: 8000 }, () => level * random.gaussian());
    const chirp = Array.from({ length: 4000 }, (_, n) => [
      n * n * 1e-3,
      n * n * 1e-3 - Math.PI / 2,
    ]);
    const late = [...new Array(1e5).fill(0), ...chirp.flat().map((turn) => 0.9 * Math.cos(turn))];
    const formatOf = (bytes) => readRecording([bytes], { name: 'a.iq' }).then((r) => r.format);
    for (const values of [noise(0.02), noise(0.2), late]) {
      for (const format of ['cf32_le', 'ci16_le', 'ci8', 'cu8']) {
        expect(await formatOf(encodeSamples(fromInterleaved(values), format))).toBe(format);
      }
    }
    // A strong signal that clips, which read with the wrong sign looks like a weaker one.
    const clipped = chirp
      .flat()
      .map((turn) => Math.max(-0.99, Math.min(0.99, 1.2 * Math.cos(turn))));
    const loud = (...lead) => encodeSamples(fromInterleaved([...lead, ...clipped]), 'cu8');
    expect(await formatOf(loud(...noise(0.01), ...noise(0.01)))).toBe('cu8');
    expect(await formatOf(loud()).catch(() => 'cu8')).toBe('cu8');
    const others = ['cf64_le', 'cf32_be', 'ci32_le', 'ci16_be', 'cu16_le'].map((format) =>
      encodeSamples(fromInterleaved(noise(0.1)), format),
    );
    const junk = Uint8Array.from({ length: 8000 }, () => random.integer(256));
    for (const bytes of [...others, junk, join(noise(1).join('\n'))]) {
      await expect(formatOf(bytes)).rejects.toThrow(/format is unknown.*: give the format/);
    }
  });

  it("have a full scale of 2048 in a bladeRF's format", async () => {
    const { values } = await read(store([1024, -512, 0, -2048], 'ci16_le'), { name: 'a.sc16q11' });
    expect(values).toEqual(VALUES);
    expect(32768 * scaleToFit(1, 'ci16_le', { fullScale: 2048, level: 1 })).toBe(2047);
  });

  it('refuse a near miss of an option', async () => {
    await expect(read(PCM16, { format: 'ci8', sampleRate: 1e6 })).rejects.toThrow(/sampleRateHz/);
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
    ['RTL-SDR-20240131_120000-869_525MHz-1_024MSps.complex16s', 'ci8', 1.024e6, 869.525e6],
    ['HackRF-20240131_120000-868_1MHz-2MSps-2MHz.complex16s', 'ci8', 2e6, 868.1e6],
    ['USRP-20240131_120000-2_44GHz-250KSps.complex', 'cf32_le', 250e3, 2.44e9],
    ['2024-01-31_12-00-00_250000SPS_868100000Hz.f32', 'cf32_le', 250e3, 868.1e6],
    ['g001_868.1M_250k.f32', undefined, 250e3, 868.1e6],
    ['lora_868.1M_2M.cs8', 'ci8', 2e6, 868.1e6],
    ['lora_2.4M_868.1M_125k.cs8', 'ci8', 2.4e6, 868.1e6],
    ['lora_2M.cs8', 'ci8', 2e6, undefined],
    ['lora_868.1MHz_2MHz_1024k_125k.cu8', 'cu8', 1.024e6, 868.1e6],
    ['g001_27.1M_250k.cu8', 'cu8', 250e3, 27.1e6],
    ['868.1M_at_10m_250k.cu8', 'cu8', 250e3, 868.1e6],
  ])('%s', (name, format, sampleRateHz, centreHz) => {
    expect(inferFromName(name)).toEqual({ format, sampleRateHz, centreHz });
  });

  it.each([
    ['gqrx_20240131_120000_868100000_1800000_fc.raw', '2024-01-31T12:00:00Z', undefined],
    ['2024-01-31_12-00-00-250_250000SPS_868100000Hz.s16', '2024-01-31T12:00:00.250Z', undefined],
    ['SDRSharp_20240131_120000Z_868100kHz_IQ_250k.cs16', '2024-01-31T12:00:00Z', undefined],
    ['HackRF-20240131_120000-868_1MHz-2MSps.complex16s', undefined, '2024-01-31T12:00:00'],
    ['baseband_869525000Hz_12-00-00_31-01-2024_250k.cs16', undefined, '2024-01-31T12:00:00'],
    ['gqrx_20240231_120000_868100000_1800000_fc.raw', undefined, undefined],
  ])('give a time only if its zone is known: %s', async (name, utc, localTime) => {
    const recording = await read(PCM16, { name });
    const { timeMs } = captureAt(recording, 0);
    expect([timeMs, recording.localTime]).toEqual([utc && Date.parse(utc), localTime]);
  });

  it.each([
    ['lora_sf7_125k_868.1M.cf32', 'ambiguous-name'],
    ['lora_sf7_1024k.cf32', undefined],
    ['lora_sf7_bw125_500k.cf32', undefined],
    ['lora_sf7_125k_500k.cf32', undefined],
    ['g001_868.1M_250k.cf32', undefined],
  ])('say when the rate may be a bandwidth: %s', async (name, rateGuess) => {
    const recording = await read(PCM16, { name });
    expect(recording.rateGuess).toBe(rateGuess);
    expect(/ambiguous/.test(recording.notes)).toBe(rateGuess !== undefined);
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
    const xml = Buffer.from(
      '<?xml version="1.0"?><D RadioCenterFreq="433920000" UTCSeconds="1706702405"/>',
      'utf16le',
    );
    const capture = async (auxi) =>
      (await read(wav(fmt(), chunk('auxi', auxi), chunk('data', PCM16)))).captures[0];
    const timeMs = Date.parse('2024-01-31T12:00:05.250Z');
    expect(await capture(binary)).toMatchObject({ centreHz: 868e6, timeMs });
    expect(await capture(xml)).toMatchObject({ centreHz: 433.92e6, timeMs: timeMs - 250 });
  });

  it('refuses sound that is not IQ', async () => {
    const data = chunk('data', PCM16);
    await expect(read(wav(fmt({ channels: 1 }), data))).rejects.toThrow(/needs 2 channels/);
    await expect(read(wav(fmt({ tag: 0x55 }), data))).rejects.toThrow(/format tag 85/);
  });
});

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

  it.each([1706702400, 1706702400000])('reads the time %i, in either unit', async (time) => {
    const { captures } = await read(sdriq(16, PCM16, time));
    expect(captures[0].timeMs).toBe(Date.parse('2024-01-31T12:00:00Z'));
  });

  it('warns of a damaged header', async () => {
    const { notes } = await read(sdriq(16, PCM16).fill(1, 0, 1), { name: 'a.sdriq' });
    expect(notes[0]).toMatch(/CRC/);
  });
});

describe('NumPy', () => {
  // Two rows of three samples, of which the nth is n + (n + 0.5) i.
  const rows = [0, 0.5, 1, 1.5, 2, 2.5, 3, 3.5, 4, 4.5, 5, 5.5];
  const columns = [0, 0.5, 3, 3.5, 1, 1.5, 4, 4.5, 2, 2.5, 5, 5.5];
  const planes = [0, 1, 2, 3, 4, 5, 0.5, 1.5, 2.5, 3.5, 4.5, 5.5];
  const floats = (values) => store(values, 'cf32_le');

  it.each([
    ['complex64', npy("'<c8'", '(6,)', floats(rows)), [6]],
    ['big-endian complex128', npy("'>c16'", '(6, 1)', store(rows, 'cf64_be'), { version: 2 }), [6]],
    ['rows', npy("'<c8'", '(2, 3)', floats(rows)), [2, 3]],
    ['Fortran order', npy("'<c8'", '(2L, 3L)', floats(columns), { fortran: true }), [2, 3]],
    ['pairs', npy("'<f4'", '(2, 3, 2)', floats(rows)), [2, 3]],
    ['pairs in Fortran order', npy("'<f4'", '(6, 2)', floats(planes), { fortran: true }), [6]],
    ['a row of I and one of Q', npy("'<f4'", '(2, 6)', floats(planes)), [6]],
    ['records', npy("[('re', '<f4'), ('im', '<f4')]", '(6,)', floats(rows)), [6]],
  ])('reads %s', async (_, bytes, shape) => {
    expect(await read(bytes)).toMatchObject({ values: rows, shape, notes: [] });
  });

  it('reads a flat array of integers only if told that they alternate', async () => {
    const bytes = npy("'<i2'", '(4,)', PCM16);
    await expect(read(bytes)).rejects.toThrow(/real numbers in the shape \(4\)/);
    expect((await read(bytes, { format: 'ci16_le' })).values).toEqual(VALUES);
  });

  it('names what it cannot read, and says when a file is cut short', async () => {
    await expect(read(npy("'|O'", '(4,)', PCM16))).rejects.toThrow(/dtype is '\|O'/);
    await expect(read(npy("'<i8'", '(4, 2)', PCM16))).rejects.toThrow(/dtype is '<i8'/);
    await expect(read(npy("'<f4'", '(2, 99999999)', PCM16))).rejects.toThrow(/256 MiB/);
    expect((await read(npy("'<c8'", '(9,)', floats(rows)))).notes[0]).toMatch(/promises 72 bytes/);
  });
});
