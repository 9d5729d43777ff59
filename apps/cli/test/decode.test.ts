import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { concatComplex, createComplexBuffer, Random, viewComplex } from '@selora/dsp';
import { encodeSamples } from '@selora/iq';
import { buildFrame, modulateFrame } from '@selora/modem';
import { describe, expect, it } from 'vitest';
import { CLI_PATH, scratchFolder } from './run-cli.js';
import { runInProcess } from './run-in-process.js';

const SHARED = fileURLToPath(new URL('../../../../shared/lora/', import.meta.url));
const hasShared = existsSync(SHARED);
if (!hasShared) console.warn('Skipped decoding the test recordings: ../shared/lora is missing.');

const recordsOf = (stdout) =>
  stdout
    .split('\n')
    .slice(0, -1)
    .map((line) => JSON.parse(line));

/** Frames at 250 kS/s, each after 1000 samples of silence. */
function transmit(...texts) {
  const frames = texts.map((text) => modulateFrame(buildFrame(Buffer.from(text), { sf: 7 }), 2));
  return concatComplex(frames.flatMap((frame) => [createComplexBuffer(1000), frame]));
}

describe('decode', () => {
  it('returns a file of three frames sent as SE-LoRa through a channel, with no setting given', async () => {
    const folder = scratchFolder();
    const random = new Random(1);
    const sent = Buffer.from(Array.from({ length: 700 }, () => random.integer(256)));
    await runInProcess(folder, 'encode --input - --sf 9 --overlap 2 -o a.cf32', sent);
    await runInProcess(folder, 'channel a.cf32 --snr 0 --cfo 3100 -o b.cf32');
    const { status, stdout, stderr } = await runInProcess(
      folder,
      'decode b.cf32 --payload-out got --json',
    );
    expect([status, stderr]).toEqual([0, expect.stringMatching(/assuming 500 kS\/s/)]);
    expect(readFileSync(join(folder, 'got')).equals(sent)).toBe(true);
    for (const frame of recordsOf(stdout)) {
      expect(frame).toMatchObject({ crc: 'ok', sf: 9, overlap: 2, bandwidthHz: 125_000 });
      expect(Math.abs(frame.cfoHz - 3100)).toBeLessThan(30);
      expect(Math.abs(frame.snrDb)).toBeLessThan(1);
    }
  });

  it('writes every output, leaving out a frame that is cut off', async () => {
    const folder = scratchFolder();
    const samples = viewComplex(transmit('Grüße', '\x1b[2J\u009b', 'x'.repeat(40)), 0, -5000);
    const input = encodeSamples(samples, 'ci8', 0.5);
    writeFileSync(join(folder, 'g_868M_250k.cs8'), input);
    const outputs = '--payload-out got --pcap a.pcap --annotate a.sigmf-meta --spectrogram a.svg';
    const { stdout, stderr } = await runInProcess(folder, `decode g_868M_250k.cs8 ${outputs}`);
    expect(stdout.split('\n')).toEqual([
      expect.stringMatching(
        /^0.0040 s {2}868 MHz {2}SF7 125 kHz 4\/5 .*CRC ok {2}7 bytes {2}"Grüße"$/,
      ),
      expect.stringMatching(/ 1b5b324ac29b$/),
      expect.stringMatching(/cut off/),
      '',
    ]);
    expect(stderr).toMatch(/1 of 3 frames/);
    const read = (name) => readFileSync(join(folder, name));
    expect(read('got').toString()).toBe('Grüße\x1b[2J\u009b');
    expect(read('a.pcap')).toHaveLength(24 + 2 * 31 + 13);
    expect(read('a.svg').toString()).toContain('SF7 cut off');
    expect(read('a.sigmf-data').equals(input)).toBe(true);
    const { annotations } = JSON.parse(read('a.sigmf-meta'));
    expect(annotations.map((box) => box['core:label'])).toEqual([
      'SF7 CRC ok',
      'SF7 CRC ok',
      'SF7 cut off',
    ]);
    expect(annotations[0]['core:sample_start']).toBe(1000);

    const again = await runInProcess(folder, 'decode a.sigmf-data --annotate a.sigmf-meta');
    expect([again.status, again.stderr]).toEqual([2, expect.stringMatching(/never overwritten/)]);
  });

  it('finishes its outputs when Ctrl-C ends a live stream', async () => {
    const folder = scratchFolder();
    const flags = 'decode - --format cu8 --sample-rate 250k --sf 7 --payload-out got'.split(' ');
    const child = spawn(process.execPath, [CLI_PATH, ...flags], { cwd: folder });
    child.stdin.on('error', () => {});
    child.stdin.write(
      encodeSamples(concatComplex([transmit('live'), createComplexBuffer(2 ** 18)]), 'cu8', 0.5),
    );
    await once(child.stdout, 'data');
    child.kill('SIGINT');
    expect(await once(child, 'exit')).toEqual([0, null]);
    expect(readFileSync(join(folder, 'got'), 'utf8')).toBe('live');
  });

  it('says what it searched and what to try, and exits 1', async () => {
    const input = encodeSamples(transmit('mislabelled'), 'cf32_le');
    const folder = scratchFolder();
    // Read four times too slowly, the frame would pass for one of 31.25 kHz.
    const search = '--sf 7,8 --bandwidth 62.5k,125k,250k';
    const line = `decode - --format cu8 --sample-rate 250k ${search} --payload-out got`;
    const { status, stdout, stderr } = await runInProcess(folder, line, input);
    expect([status, stdout, readdirSync(folder)]).toEqual([1, '', []]);
    expect(stderr).toMatch(/searched SF 7, 8; bandwidth 62.5 kHz, 125 kHz, 250 kHz/);
    expect(stderr).toMatch(/try --format cf32_le/);
  });

  it('decodes past samples that are NaN, and counts them', async () => {
    const samples = transmit('hello');
    samples.re.fill(Number.NaN, 8000, 8010);
    const input = encodeSamples(samples, 'cf32_le');
    expect(await runInProcess('.', 'decode - --format cf32 --sample-rate 250k', input)).toEqual({
      status: 0,
      stdout: expect.stringMatching(/"hello"/),
      stderr: expect.stringMatching(/10 samples .* NaN/),
    });
  });

  it('asks for the rate that SigMF metadata leaves out', async () => {
    const folder = scratchFolder();
    writeFileSync(join(folder, 'a.sigmf-meta'), '{"global": {"core:datatype": "cf32_le"}}');
    writeFileSync(join(folder, 'a.sigmf-data'), encodeSamples(transmit('hello'), 'cf32_le'));
    const { status, stderr } = await runInProcess(folder, 'decode a.sigmf-meta');
    expect([status, stderr]).toEqual([2, expect.stringMatching(/give --sample-rate/)]);
  });

  it.each([
    ['decode - --format cu8', '', /standard input: the recording is empty/],
    ['decode -', 'samples', /give --format/],
    ['decode - --format cu8', 'samples!', /give --sample-rate/],
    ['decode - --implicit-header --no-crc', '', /needs --length/],
  ])('exits 2 for `%s`', async (line, input, message) => {
    const { status, stderr } = await runInProcess('.', line, Buffer.from(input));
    expect([status, stderr]).toEqual([2, expect.stringMatching(message)]);
  });
});

describe.skipIf(!hasShared)('the test recordings', () => {
  const recordings = (hasShared ? ['synthetic', 'on-air'] : []).flatMap((folder) =>
    JSON.parse(readFileSync(join(SHARED, folder, 'manifest.json'), 'utf8')).recordings.map(
      (recording) => ({ ...recording, folder }),
    ),
  );

  it('are all there', () => expect(recordings.length).toBeGreaterThanOrEqual(14));

  it.each(recordings)('$file decodes from what its owner would know', async (recording) => {
    const { metaFile, file, folder, channelOffsetHz, payloadsHex } = recording;
    const flags = [
      !metaFile && `--format ${recording.datatype} --sample-rate ${recording.sampleRateHz}`,
      folder === 'synthetic' && channelOffsetHz && `--offset ${channelOffsetHz}`,
      !recording.explicitHeader &&
        `--implicit-header --length ${payloadsHex[0].length / 2} --coding-rate ${recording.codingRate}`,
      !recording.explicitHeader && !recording.crc && '--no-crc',
    ];
    const line = ['decode', metaFile ?? file, '--json', ...flags.filter(Boolean)].join(' ');
    const { sf, bandwidthHz, syncWord, invertedIq: invertIq } = recording;
    const crc = recording.crc ? 'ok' : 'none';
    expect(recordsOf((await runInProcess(join(SHARED, folder), line)).stdout)).toMatchObject(
      payloadsHex.map((payloadHex) => ({ payloadHex, crc, sf, bandwidthHz, syncWord, invertIq })),
    );
  });
});
