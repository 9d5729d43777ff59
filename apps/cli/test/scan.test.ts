import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { applyCarrierOffset } from '@selora/channel';
import { encodeSamples } from '@selora/iq';
import { describe, expect, it } from 'vitest';
import { Pace } from '../dist/decode/pace.js';
import { framesOf } from './frames.js';
import { scratchFolder } from './run-cli.js';
import { runInProcess } from './run-in-process.js';

/** Decodes a file of one frame, of 125 kHz at 500 kS/s, that lies `cfoHz` from the centre. */
async function decode(cfoHz, line = '', options = {}) {
  const cwd = scratchFolder();
  const samples = framesOf(['far from centre'], { samplesPerChip: 4, gap: 3000, ...options });
  applyCarrierOffset(samples, { cfoHz, sampleRateHz: 500e3 });
  writeFileSync(join(cwd, 'x.cs16'), encodeSamples(samples, 'ci16_le', 0.5));
  const args = `decode x.cs16 --sample-rate 500k --sf 7 --json ${line}`.trim().split(' ');
  const { status, stdout, stderr } = await runInProcess(cwd, args);
  return { status, stderr, frames: stdout.split('\n').filter(Boolean).map(JSON.parse) };
}

const payloadHex = Buffer.from('far from centre').toString('hex');

describe('decode', () => {
  it('scans unasked when the centre has no sound frame, says so, and gives only the true one', async () => {
    const { status, frames, stderr } = await decode(62_500, '', { crc: false, invertIq: true });
    expect(frames).toMatchObject([{ payloadHex, offsetHz: expect.closeTo(62_500, -2) }]);
    expect(stderr).toMatch(/no sound frame at the centre: scanning the whole band/);
    expect(status).toBe(0);
  });

  it('does not scan when the centre has a sound frame', async () => {
    const { frames, stderr } = await decode(2000);
    expect(frames).toMatchObject([{ payloadHex, offsetHz: 0 }]);
    expect(stderr).not.toMatch(/scanning/);
  });

  it.each(['--offset 0', '--no-scan'])(
    'keeps to the centre with %s, and suggests a scan',
    async (line) => {
      const { status, frames, stderr } = await decode(-170e3, line);
      expect([status, frames]).toEqual([1, []]);
      expect(stderr).toMatch(/try --scan/);
    },
  );

  it('scans on threads, and gives the frequency on the air', async () => {
    const { frames } = await decode(-170e3, '--scan --threads 2 --frequency 868.3M');
    expect(frames).toMatchObject([{ payloadHex, frequencyHz: expect.closeTo(868.13e6, -2) }]);
  });

  it('takes offsets as frequencies on the air, where the centre is known', async () => {
    const { frames } = await decode(-170e3, '--offset 868.13M,100k --frequency 868.3M');
    expect(frames).toMatchObject([{ payloadHex, offsetHz: -170e3, frequencyHz: 868.13e6 }]);
    const { status, stderr } = await decode(-170e3, '--offset 868.13M');
    expect(stderr).toMatch(/give --frequency/);
    expect(status).toBe(2);
  });
});

describe('the pace of a stream', () => {
  /** Chunks of 100 ms of signal, each taking `busyMs` and followed by a wait. */
  const firstWarning = (busyMs, waitMs) => {
    const pace = new Pace(1000);
    const starts = Array.from({ length: 100 }, (_, i) => i * (busyMs + waitMs));
    return starts.map((at) => pace.count(100, at, at + busyMs)).find(Boolean);
  };

  it('is too slow only if decoding is what holds it back', () => {
    expect(firstWarning(200, 0)).toBeCloseTo(0.5);
    expect(firstWarning(90, 10)).toBeUndefined();
    expect(firstWarning(20, 0)).toBeUndefined();
    expect(firstWarning(50, 400)).toBeUndefined();
  });
});
