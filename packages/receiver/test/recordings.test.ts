import { existsSync, readFileSync } from 'node:fs';
import { fromInterleaved } from '@selora/dsp';
import { describe, expect, test } from 'vitest';
import { hex, receive } from './air.js';

const FOLDER = new URL('../../../../shared/lora/', import.meta.url);
const present = existsSync(FOLDER);
if (!present)
  console.warn('Skipped the receiver’s tests on recordings: ../shared/lora is missing.');

const VALUES = { cf32_le: Float32Array, ci16_le: Int16Array, ci8: Int8Array, cu8: Uint8Array };

const recordings = (present ? ['synthetic', 'on-air'] : []).flatMap((kind) =>
  JSON.parse(readFileSync(new URL(`${kind}/manifest.json`, FOLDER), 'utf8')).recordings.map(
    (recording) => ({ ...recording, kind }),
  ),
);

/** Left unscaled, and cu8 with its zero at 127.5: the receiver must cope with both. */
function samplesOf({ kind, file, datatype }) {
  const bytes = new Uint8Array(readFileSync(new URL(`${kind}/${file}`, FOLDER)));
  return fromInterleaved(new VALUES[datatype](bytes.buffer));
}

describe.skipIf(!present)('recordings', () => {
  test('two of a real radio, added 15 dB apart, both decode', () => {
    const [short, long] = recordings.filter(({ kind }) => kind === 'on-air');
    const [weak, sum] = [samplesOf(short), samplesOf(long)];
    for (const part of ['re', 'im']) {
      for (let n = 0; n < weak.re.length; n++)
        sum[part][n + 501_234] += (weak[part][n] - 127.5) / 5.6;
    }
    const frames = receive(sum, { sampleRateHz: long.sampleRateHz, sf: 11, bandwidthHz: 500e3 });
    const payloads = frames.map(({ payload }) => hex(payload));
    expect(payloads.sort()).toEqual([...short.payloadsHex, ...long.payloadsHex].sort());
  });

  test('there are fourteen', () => expect(recordings).toHaveLength(14));

  test.each(recordings)('$file decodes with no settings given', (truth) => {
    const { kind, sampleRateHz, codingRate, crc, payloadsHex } = truth;
    const samples = samplesOf(truth);
    const length = payloadsHex[0].length / 2;
    const frames = receive(samples, {
      sampleRateHz,
      offsetHz: kind === 'on-air' ? 0 : truth.channelOffsetHz,
      implicitHeader: truth.explicitHeader ? undefined : { length, codingRate, crc },
    });
    expect(frames.map(({ payload }) => hex(payload))).toEqual(payloadsHex);
    for (const [i, frame] of frames.entries()) {
      expect(frame).toMatchObject({
        crc: crc ? 'ok' : 'none',
        truncated: false,
        sf: truth.sf,
        bandwidthHz: truth.bandwidthHz,
        codingRate,
        ldro: truth.lowDataRate,
        syncWord: truth.syncWord,
        invertIq: truth.invertedIq,
        preambleLength: truth.preambleLength,
        overlap: 1,
      });
      if (kind === 'on-air') continue;
      const chipSamples = sampleRateHz / truth.bandwidthHz;
      expect(Math.abs(frame.startSample - truth.frames[i].startSample)).toBeLessThan(
        chipSamples + 1,
      );
      expect(Math.abs(frame.cfoHz - truth.cfoHz)).toBeLessThan(20);
      expect(Math.abs(frame.clockPpm - truth.sampleClockPpm)).toBeLessThan(12);
      if (truth.snrDb !== null) expect(Math.abs(frame.snrDb - truth.snrDb)).toBeLessThan(1);
    }
  });
});
