import { appendFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Awgn, applyCarrierOffset, noisePowerFor } from '@selora/channel';
import { createComplexBuffer, Random } from '@selora/dsp';
import { encodeSamples } from '@selora/iq';
import { addFrame, buildFrame, frameLayout } from '@selora/modem';
import type { Comparison, Probe } from './comparison.js';
import { runNode } from './probes.js';

const SF = 7;
const PAYLOAD_BYTES = 20;
const SAMPLES_PER_CHIP = 4;
const SAMPLE_RATE_HZ = 125_000 * SAMPLES_PER_CHIP;

/** Of the weakest frame: 10 dB above what Semtech gives for SF7. */
const SNR_DB = 2.5;

/** Each radio's crystal is off by up to this, in both its clock and its carrier. */
const [MAX_ERROR, CARRIER_HZ] = [10e-6, 868e6];

/** The frames of a group start within this part of a frame's length, so they all overlap. */
const SPREAD = 0.7;

/** Writes groups of frames, one at each level, and returns their payloads. */
function writeGroups(path: string, levelsDb: readonly number[], groups: number): Set<string> {
  const [random, awgn] = [new Random(1), new Awgn()];
  const length = frameLayout(PAYLOAD_BYTES, { sf: SF }).totalChips * SAMPLES_PER_CHIP;
  const sent = new Set<string>();
  writeFileSync(path, '');
  for (let group = 0; group < groups; group++) {
    const samples = createComplexBuffer(2 * length);
    for (const levelDb of levelsDb) {
      const payload = Uint8Array.from({ length: PAYLOAD_BYTES }, () => random.integer(256));
      const error = MAX_ERROR * (2 * random.uniform() - 1);
      const cfoHz = error * CARRIER_HZ;
      // Turning the others away and back again gives this frame alone the offset.
      applyCarrierOffset(samples, { cfoHz: -cfoHz, sampleRateHz: SAMPLE_RATE_HZ });
      addFrame(samples, buildFrame(payload, { sf: SF }), {
        samplesPerChip: SAMPLES_PER_CHIP / (1 + error),
        startSample: (0.2 + SPREAD * random.uniform()) * length,
        amplitude: 10 ** (levelDb / 20),
      });
      applyCarrierOffset(samples, { cfoHz, sampleRateHz: SAMPLE_RATE_HZ });
      sent.add(Buffer.from(payload).toString('hex'));
    }
    awgn.addInto(samples, noisePowerFor(SNR_DB, { samplesPerChip: SAMPLES_PER_CHIP }), random);
    appendFileSync(path, encodeSamples(samples, 'cf32_le'));
  }
  return sent;
}

/** What cancelling costs and what it brings, against `--no-cancel` on the same recording. */
export function collisions({ folder }: { readonly folder: string }): Comparison[] {
  const row = (work: string, levelsDb: number[], groups: number, target?: number): Comparison => {
    const path = join(folder, `${levelsDb.join('-')}.cf32`);
    const told = ['--sample-rate', `${SAMPLE_RATE_HZ}`, '--sf', `${SF}`, '--bandwidth', '125k'];
    let sent: Set<string> | undefined;
    const decoding =
      (...flags: string[]): Probe =>
      ({ cli }) => {
        sent ??= writeGroups(path, levelsDb, groups);
        const payloads = sent;
        const { seconds, peakMiB, stdout } = runNode([
          cli,
          'decode',
          path,
          '--json',
          ...told,
          ...flags,
        ]);
        const frames = stdout.split('\n').flatMap((line) => (line ? [JSON.parse(line)] : []));
        const sound = frames.filter(({ crc }) => crc === 'ok');
        const right = sound.filter(({ payloadHex }) => payloads.has(payloadHex)).length;
        const evidence = `${right}/${payloads.size} frames, ${sound.length - right} false`;
        return { seconds, peakMiB, evidence };
      };
    const against = '--no-cancel';
    return {
      work,
      against,
      kind: 'time',
      target,
      subject: decoding(),
      baseline: decoding(against),
    };
  };
  return [
    row('decode, no collisions', [12], 1000, 1.1),
    row('decode, pairs 6 dB apart', [0, 6], 200),
    row('decode, threes 5 dB apart', [0, 5, 10], 200),
    row('decode, fives 3 dB apart', [0, 3, 6, 9, 12], 200),
  ];
}
