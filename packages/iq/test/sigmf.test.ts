import { execFileSync } from 'node:child_process';
import * as path from 'node:path';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import {
  captureAt,
  formatSigmfMetadata,
  parseSigmfMetadata,
  readRecording,
  tarHeader,
  tarPadding,
} from '../src/index.js';
import { openRecording } from '../src/node/index.js';
import { cut, join, store, valuesOf } from './builders.js';
import { useFolders } from './folders.js';

const folderWith = useFolders();

const DATA = store([64, -32, 0, -128], 'ci8');
const VALUES = [0.5, -0.25, 0, -1];

function meta(global = {}, captures = [], annotations = []) {
  const document = { global: { 'core:datatype': 'ci8', ...global }, captures, annotations };
  return JSON.stringify(document, null, 1);
}

async function open(files, name = Object.keys(files)[0], options = {}) {
  const { recording } = await openRecording(path.join(folderWith(files), name), options);
  return { ...recording, values: await valuesOf(recording) };
}

describe('a SigMF pair', () => {
  it.each(['a.sigmf-meta', 'A.SIGMF-DATA', 'a', 'a.'])('opens as %s', async (name) => {
    const files = { 'a.sigmf-meta': meta({ 'core:sample_rate': 1e6 }), 'A.SIGMF-DATA': DATA };
    expect(await open(files, name)).toMatchObject({ values: VALUES, sampleRateHz: 1e6 });
  });

  it('reads the same in any encoding', () => {
    const text = meta({ 'core:author': 'Zoë', 'core:sample_rate': '2.4e6' });
    const marked = `\ufeff${text.replaceAll('\n', '\r\n')}`;
    const wide = [text, marked].map((form) => Buffer.from(form, 'utf16le'));
    for (const bytes of [join(marked), ...wide, ...wide.map((form) => join(form).swap16())]) {
      expect(parseSigmfMetadata(bytes).global).toMatchObject({
        'core:author': 'Zoë',
        'core:sample_rate': 2.4e6,
      });
    }
  });

  it('may lack a rate, name its dataset, and hold several channels', async () => {
    const text = meta({ 'core:dataset': 'b.bin', 'core:num_channels': 2 });
    const recording = await open({ 'a.sigmf-meta': text, 'b.bin': join(DATA, DATA) });
    expect(recording).toMatchObject({ values: [0.5, -0.25, 0.5, -0.25], sampleRateHz: undefined });
  });

  it('leaves out any header and trailing bytes', async () => {
    const captures = fc.array(fc.tuple(fc.nat(5), fc.integer({ min: 1, max: 3 })), {
      minLength: 1,
    });
    const offsets = fc.constantFrom(0, 1000);
    const property = fc.asyncProperty(captures, fc.nat(5), offsets, async (parts, tail, offset) => {
      const [bytes, listed, expected] = [[], [], []];
      for (const [headerBytes, repeats] of parts) {
        const start = offset + expected.length / 2;
        listed.push({ 'core:sample_start': start, 'core:header_bytes': headerBytes });
        bytes.push(Buffer.alloc(headerBytes, 99), ...Array(repeats).fill(DATA));
        expected.push(...Array(repeats).fill(VALUES).flat());
      }
      const file = join(...bytes, Buffer.alloc(tail, 99));
      const global = { 'core:trailing_bytes': tail, 'core:offset': offset };
      const metadata = parseSigmfMetadata(join(meta(global, listed)));
      const recording = await readRecording(cut(file, [3]), { metadata, sizeBytes: file.length });
      expect(await valuesOf(recording)).toEqual(expected);
    });
    await fc.assert(property, { seed: 1, numRuns: 50 });
  });

  it.each([
    ['', /is empty/],
    ['{"global": {', /not valid JSON/],
    [join('{"a": "', [0x95, 0x5c], '"}'), /save it as UTF-8/],
    ['[]', /wrong at the top/],
    [meta({ 'core:sample_rate': -1 }), /global.core:sample_rate/],
    [meta({ 'core:datatype': 'rf32_le' }), /real samples/],
    [meta({ 'core:datatype': 'ci12' }), /one of cf32_le/],
    [meta({ 'core:dataset': '../b' }), /same folder/],
    [meta({ 'core:dataset': 'b' }), /b, which is missing/],
    [meta().padEnd(2 ** 24 + 1), /limit of 16 MiB/],
  ])('names the cause of fault %#', async (text, message) => {
    await expect(open({ 'a.sigmf-meta': text, 'a.sigmf-data': DATA })).rejects.toThrow(message);
  });

  it('keeps its captures and annotations when annotated', async () => {
    const captures = [
      { 'core:sample_start': 0, 'core:frequency': 433e6, 'core:header_bytes': 2 },
      { 'core:sample_start': 9, 'core:frequency': 868e6, 'core:datetime': '2024-01-31 12:00:00' },
    ];
    const theirs = { 'core:sample_start': 50, 'core:label': 'theirs' };
    const stale = { 'core:sample_start': 1, 'core:generator': 'selora' };
    const text = meta({ 'core:sample_rate': 1000, 'core:hw': 'rtl' }, captures, [stale, theirs]);
    const recording = await open({ 'a.sigmf-meta': text, 'a.sigmf-data': DATA });
    const timeMs = Date.parse('2024-01-31T12:00:00.011Z');
    expect(captureAt(recording, 20)).toEqual({ centreHz: 868e6, timeMs });

    const box = {
      startSample: 20.4,
      sampleCount: 5,
      lowHz: -10,
      highHz: 10,
      label: 'x'.repeat(30),
    };
    const written = JSON.parse(formatSigmfMetadata(recording, [box]));
    expect(written.global).toMatchObject({ 'core:hw': 'rtl', 'core:version': '1.2.0' });
    expect(written.captures[0]).toEqual({ 'core:sample_start': 0, 'core:frequency': 433e6 });
    expect(written.annotations).toMatchObject([
      { 'core:sample_start': 20, 'core:freq_lower_edge': 868e6 - 10, 'core:label': 'x'.repeat(20) },
      theirs,
    ]);
  });
});

describe('SigMF from other tools', () => {
  const rate = { 'core:sample_rate': 1000 };
  const NOON = Date.parse('2024-01-31T12:00:00Z');
  const pair = (text, options) =>
    open({ 'a.sigmf-meta': text, 'a.sigmf-data': DATA }, undefined, options);
  const box = { startSample: 20, sampleCount: 5, lowHz: -10, highHz: 10, label: 'x' };
  const rewritten = (recording) => JSON.parse(formatSigmfMetadata(recording, [box]));

  it.each([undefined, 'ci8'])('has I and Q as two real channels (format %s)', async (format) => {
    const text = meta({ 'core:datatype': 'ri8', 'core:num_channels': 2 });
    expect(await pair(text, { format })).toMatchObject({ format: 'ci8', values: VALUES });
  });

  it('has 24 bits in 32, from SDRangel', async () => {
    const text = meta({ 'core:datatype': 'ci32_le', 'sdrangel:rx_bits': 24 });
    const data = store([2 ** 22, -(2 ** 21), 0, -(2 ** 23)], 'ci32_le');
    expect((await open({ 'a.sigmf-meta': text, 'a.sigmf-data': data })).values).toEqual(VALUES);
  });

  it('has one time for many captures, and gaps in the global index', async () => {
    const datetime = '2024-01-31T12:00:00.000250Z';
    const recording = await pair(
      meta(rate, [
        { 'core:sample_start': 0, 'core:global_index': 7, 'core:datetime': datetime },
        { 'core:sample_start': 10 },
        { 'core:sample_start': 20, 'core:global_index': '1027' },
        { 'core:sample_start': 30 },
      ]),
    );
    const times = [5, 15, 25, 35].map((sample) => captureAt(recording, sample).timeMs - NOON);
    expect(times).toEqual([5.25, 15.25, 1025.25, 1035.25]);
    const written = rewritten(recording).captures.map((capture) => capture['core:datetime']);
    expect(written).toEqual([datetime, undefined, undefined, undefined]);
  });

  it('has a time that an option overrides', async () => {
    const captures = [{ 'core:sample_start': 0, 'core:datetime': '1999-01-01T00:00:00Z' }];
    const { captures: written } = rewritten(await pair(meta(rate, captures), { timeMs: NOON }));
    expect(written[0]['core:datetime']).toBe('2024-01-31T12:00:00.000Z');
  });

  it.each([
    [0, 20],
    [1000, 1020],
  ])('counts from %i under an offset of 1000, and so do new boxes', async (first, boxStart) => {
    const text = meta({ 'core:offset': 1000 }, [{ 'core:sample_start': first }]);
    const { captures, annotations } = rewritten(await pair(text));
    expect(captures).toEqual([{ 'core:sample_start': first, 'core:frequency': 0 }]);
    expect(annotations[0]['core:sample_start']).toBe(boxStart);
  });

  it('never gets an assumed rate as a fact', async () => {
    const guessed = { ...(await pair(meta())), sampleRateHz: 5e5, rateGuess: 'assumed' };
    const written = rewritten(guessed);
    expect(written.global).not.toHaveProperty(['core:sample_rate']);
    expect(written.annotations[0]).not.toHaveProperty(['core:freq_lower_edge']);
    const again = await pair(JSON.stringify(written));
    expect(again).toMatchObject({ sampleRateHz: 5e5, rateGuess: 'assumed' });
    const { global } = rewritten(await pair(JSON.stringify(written), { sampleRateHz: 1e6 }));
    expect([global['core:sample_rate'], global['selora:assumed_sample_rate']]).toEqual([
      1e6,
      undefined,
    ]);
  });

  it('may be a collection, or nested without end', async () => {
    const collection = '{"collection": {"core:streams": [{"name": "left"}, {"name": "right"}]}}';
    await expect(open({ 'a.sigmf-collection': collection })).rejects.toThrow(
      /collection.*one of its 2, such as left.sigmf-meta/,
    );
    const deep = await pair(meta({ x: 0 }).replace('0', '['.repeat(1e5) + ']'.repeat(1e5)));
    expect(() => rewritten(deep)).toThrow(/nested too deeply/);
  });
});

describe('a PortaPack sidecar', () => {
  const lines = 'center_frequency=868100000\r\nsample_rate=250000\r\n';

  it.each([
    ['as written', lines],
    ['in UTF-16', Buffer.from(`\ufeff${lines}`, 'utf16le')],
    ['as edited', '# roof\nSample_Rate = 250k\ncenter_frequency = 868.1 MHz'],
  ])('outranks the name, %s', async (_, text) => {
    const recording = await open({ 'B_433M_500k.C8': DATA, 'B_433M_500k.TXT': text });
    expect(recording).toMatchObject({ sampleRateHz: 250e3, captures: [{ centreHz: 868.1e6 }] });
  });

  it('is not believed where it is wrong', async () => {
    const notes = [];
    const options = { notify: (note) => notes.push(note) };
    const recording = await open({ 'a.c8': DATA, 'a.txt': 'sample_rate=25,0' }, 'a.c8', options);
    expect(recording.sampleRateHz).toBeUndefined();
    expect(notes).toEqual([expect.stringMatching(/a.txt is ignored at sample_rate/)]);
  });
});

describe('a SigMF archive', () => {
  const stem = `${'long'.repeat(30)}/a`;
  const files = { [`${stem}.sigmf-data`]: DATA, 'notes.txt': 'hi', [`${stem}.sigmf-meta`]: meta() };
  const pack = (flags, names = Object.keys(files)) =>
    execFileSync('tar', [flags, '-', '--format=pax', ...names], { cwd: folderWith(files) });

  it('is read in place, compressed or not', async () => {
    expect((await open({ 'a.sigmf': pack('-cf') })).values).toEqual(VALUES);
    expect((await open({ 'a.SIGMF.GZ': pack('-czf') })).values).toEqual(VALUES);
  });

  it('is written so that tar reads it', () => {
    const name = `${'Zoë'.repeat(40)}/a.sigmf-data`;
    const input = join(tarHeader(name, DATA.length, 'note'), DATA, tarPadding(DATA.length, true));
    expect(execFileSync('tar', ['-xOf', '-', name], { input })).toEqual(DATA);
    expect(tarHeader(name, 2 ** 40)).toHaveLength(tarHeader(name, 0).length);
  });

  it('names what is wrong with it', async () => {
    await expect(open({ 'a.sigmf': pack('-cf').subarray(0, 1700) })).rejects.toThrow(/cut short/);
    await expect(open({ 'a.sigmf': Buffer.alloc(2000, 7) })).rejects.toThrow(/not a tar file/);
    await expect(open({ 'a.sigmf.gz': DATA })).rejects.toThrow(/damaged/);
    await expect(open({ 'a.sigmf': pack('-cf', ['notes.txt']) })).rejects.toThrow(/no .sigmf-meta/);
    const lacking = pack('-cf', [`${stem}.sigmf-meta`]);
    await expect(open({ 'a.sigmf': lacking })).rejects.toThrow(/lacks .*a.sigmf-data/);
  });
});
