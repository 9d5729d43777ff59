import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { createComplexBuffer } from '@selora/dsp';
import { captureAt, encodeSamples } from '@selora/iq';
import { addFrame, buildFrame } from '@selora/modem';
import { describe, expect, it } from 'vitest';
import { LiveClock } from '../src/decode/live-clock.js';
import { bytesOf, framesOf, packetsOf } from './frames.js';
import { runCli, scratchFolder } from './run-cli.js';
import { runInProcess } from './run-in-process.js';

const NOON = Date.parse('2024-01-31T12:00:00Z');

/** A folder with these files, and a way to run commands in it. */
function given(files = {}) {
  const cwd = scratchFolder();
  for (const [name, content] of Object.entries(files)) writeFileSync(join(cwd, name), content);
  const run = (line) => runInProcess(cwd, line);
  const decode = async (line) => {
    const result = await run(`decode ${line} --sf 7 --json`);
    return { ...result, frames: result.stdout.split('\n').filter(Boolean).map(JSON.parse) };
  };
  return { cwd, run, decode, read: (name) => readFileSync(join(cwd, name)) };
}

describe('time', async () => {
  it('goes from a name to the JSON and the pcap, unless a flag sets it', async () => {
    const name = 'gqrx_20240131_120000_868100000_250000_fc.raw';
    const { decode, read } = given({ [name]: bytesOf(['Hello'], 'cf32_le') });
    expect((await decode(`${name} --pcap a`)).frames[0].time).toMatch(
      /^2024-01-31T12:00:00\.00(39|40)\d\dZ$/,
    );
    expect(packetsOf(read('a'))[0].timeMs - NOON).toBeCloseTo(4, 1);
    const { frames } = await decode(`${name} --start-time 2025-06-01T02:00+02:00`);
    expect(frames[0].time).toMatch(/^2025-06-01T00:00:00\.00/);
  });

  it('is not guessed from a name with no zone', async () => {
    const name = 'HackRF-20240131_120000-868_1MHz-250KSps.complex16s';
    const { frames, stderr } = await given({ [name]: bytesOf(['Hello'], 'ci8') }).decode(
      `${name} --pcap a`,
    );
    expect(frames).toMatchObject([{ time: null, frequencyHz: 868.1e6 }]);
    expect(stderr).toMatch(/count from 1970.*--start-time 2024-01-31T12:00:00/);
  });

  it('is the clock for a stream, which is not stored as its own', () => {
    const { cwd, read } = given();
    const before = Date.now();
    const line =
      'decode - --format cu8 --sample-rate 250k --sf 7 --json --pcap a --annotate a.sigmf-meta';
    const { stdout } = runCli(line.split(' '), { cwd, input: bytesOf(['Hello'], 'cu8') });
    for (const timeMs of [Date.parse(JSON.parse(stdout).time), packetsOf(read('a'))[0].timeMs]) {
      expect(timeMs).toBeGreaterThan(before - 1000);
      expect(timeMs).toBeLessThan(Date.now() + 1000);
    }
    const { captures } = JSON.parse(read('a.sigmf-meta'));
    expect(captures).toEqual([{ 'core:sample_start': 0, 'core:frequency': 0 }]);
  });

  it('follows the samples through jitter, and the clock after a stall', () => {
    const clock = new LiveClock({ sampleRateHz: 1000, captures: [{ startSample: 0 }] });
    for (const lateMs of [100, 230, 9300]) clock.count(100, NOON + lateMs);
    const times = [0, 150, 250].map((sample) => captureAt(clock.recording, sample).timeMs - NOON);
    expect(times).toEqual([0, 150, 9250]);
  });
});

describe('the sample rate', async () => {
  it('is marked wherever it was assumed', async () => {
    const { run, decode, read } = given({ 'a.cu8': bytesOf(['Hello'], 'cu8') });
    const { frames } = await decode('a.cu8 --annotate b.sigmf-meta');
    expect(frames).toMatchObject([{ bandwidthHz: 250e3, sampleRateAssumed: true }]);
    await run('channel a.cu8 -o c.sigmf-meta');
    for (const name of ['b.sigmf-meta', 'c.sigmf-meta']) {
      expect(JSON.parse(read(name)).global).not.toHaveProperty(['core:sample_rate']);
    }
    expect((await decode('c.sigmf-meta')).frames).toMatchObject([
      { crc: 'ok', sampleRateAssumed: true },
    ]);
  });

  it.each([
    ['lora_sf7_125k_868.1M.cf32', 4, /bandwidth, so 500 kS\/s/],
    ['lora_sf7_250k.cf32', 2, /sample rate, so 250 kS\/s/],
  ])('of %s is decided by the first frame', async (name, samplesPerChip, note) => {
    const bytes = bytesOf(['Hello'], 'cf32_le', { samplesPerChip });
    const { frames, stderr } = await given({ [name]: bytes }).decode(name);
    expect(frames).toMatchObject([{ crc: 'ok', bandwidthHz: 125e3 }]);
    expect(stderr).toMatch(/ambiguous/);
    expect(stderr).toMatch(note);
  });
});

it('--annotate writes an archive, and keeps one that it did not make', async () => {
  const bytes = bytesOf(['Hello'], 'cu8');
  const { cwd, decode, read } = given({ 'a_250k.cu8': bytes, 'x.sigmf': 'mine' });
  for (let run = 0; run < 2; run++) await decode('a_250k.cu8 --annotate x.sigmf');
  expect(readdirSync(cwd)).toEqual(['a_250k.cu8', 'x.sigmf', 'x.sigmf.bak']);
  const member = (name) => execFileSync('tar', ['-xOf', '-', name], { input: read('x.sigmf') });
  expect(member('x/x.sigmf-data').equals(bytes)).toBe(true);
  expect(JSON.parse(member('x/x.sigmf-meta')).annotations).toHaveLength(1);
});

describe('--payload-out', async () => {
  it.each([
    ['abcd', /^(?!.*gap)/s],
    ['a_cd', /gap.*: 1 frame at byte 4\n/],
    ['a_c', /gap.*: 1 frame at byte 4\n/],
  ])('with the frames %s warns %s', async (pattern, warning) => {
    const texts = [...pattern].map((letter) => letter.repeat(4));
    const samples = framesOf(texts, { gap: 8 * 256 });
    const period = (samples.re.length - 8 * 256) / texts.length;
    const lost = pattern.indexOf('_');
    for (const part of lost < 0 ? [] : [samples.re, samples.im]) {
      part.fill(0, lost * period + 1, (lost + 1) * period + 1);
    }
    const { decode, read } = given({ 'a_250k.cf32': encodeSamples(samples, 'cf32_le') });
    expect((await decode('a_250k.cf32 --payload-out p')).stderr).toMatch(warning);
    expect(read('p').toString()).toBe(texts.join('').replaceAll('_', ''));
  });
});

it('advises when every CRC is bad, and still exits 0', async () => {
  const frame = buildFrame(Buffer.from('twenty bytes of text'), { sf: 7 });
  frame.symbols.fill(1, 12, 30);
  const samples = createComplexBuffer(20_000);
  addFrame(samples, frame, { samplesPerChip: 2, startSample: 1000 });
  const { decode } = given({ 'a_250k.cf32': encodeSamples(samples, 'cf32_le') });
  const { status, frames, stderr } = await decode('a_250k.cf32 --ldro off');
  expect([status, frames[0].crc]).toEqual([0, 'bad']);
  expect(stderr).toMatch(/no frame is sound.*try without --ldro off.*try --spectrogram/s);
});

describe("a chip's bandwidth", () => {
  it('is searched beside the printed one', async () => {
    const bytes = bytesOf(['x'.repeat(60)], 'ci16_le', { samplesPerChip: 96_000 / (500_000 / 12) });
    const { frames } = await given({ 'a_96k.cs16': bytes }).decode('a_96k.cs16 --bandwidth 41.7k');
    expect(frames).toMatchObject([{ crc: 'ok', bandwidthHz: 500_000 / 12 }]);
  });

  it('is what encode sends, unless told not to', async () => {
    const { run, read } = given();
    const sent = async (flags) => {
      const { stderr } = await run(`encode --text a --bandwidth 15.6k -o a.sigmf-meta${flags}`);
      const { global } = JSON.parse(read('a.sigmf-meta'));
      return [global['selora:bandwidth_hz'], global['core:sample_rate'], /really/.test(stderr)];
    };
    expect(await sent('')).toEqual([15_625, 62_400, true]);
    expect(await sent(' --exact-bandwidth')).toEqual([15_600, 62_400, false]);
  });

  it('sets the airtime in a plan, with LDRO at 2.4 GHz', async () => {
    const { stdout } = await given().run(
      'plan --bandwidth 812k --sf 12 -k 1 --payload-bytes 100 --json',
    );
    expect(JSON.parse(stdout).choices[0].airtimeSeconds).toBeCloseTo(0.6062, 4);
  });
});

describe('encode', async () => {
  it.each([
    ['-o a.sc16q11', 0.9 * 2048],
    ['-o a.sc16q11 --level 1', 2047],
    ['-o a.sc16 --level -24dB', 32768 * 10 ** (-24 / 20)],
  ])('%s peaks at %d', async (flags, peak) => {
    const { run, read } = given();
    await run(`encode --text Hello ${flags}`);
    const values = new Int16Array(Uint8Array.from(read(flags.split(' ')[1])).buffer);
    expect(values.reduce((most, value) => Math.max(most, value))).toBe(Math.round(peak));
  });

  it('puts the frames at an offset that the rate can hold', async () => {
    const { run, decode } = given();
    await run('encode --text Hello --sample-rate 1M --offset -300k -o a.sigmf-meta');
    const [frame] = (await decode('a.sigmf-meta --offset -300k')).frames;
    expect([frame.crc, Math.abs(frame.cfoHz) < 20]).toEqual(['ok', true]);
    expect((await run('encode --text Hello --offset 300k -o b.cf32')).stderr).toMatch(
      /at least .*725000/,
    );
  });
});
