import { appendFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { applyCarrierOffset } from '@selora/channel';
import {
  type ComplexBuffer,
  concatComplex,
  createComplexBuffer,
  NoiseSource,
  Random,
} from '@selora/dsp';
import { encodeSamples, peakMagnitude, scaleToFit } from '@selora/iq';
import { addFrame, buildFrame } from '@selora/modem';
import type { Comparison, Probe } from './comparison.js';
import { runNode } from './probes.js';

const PAYLOAD_BYTES = 20;
const FORMAT = 'ci8';

/** A crystal's error at 868 MHz is within this. */
const MAX_CARRIER_ERROR_HZ = 9000;

interface Sender {
  readonly sf: number;
  readonly bandwidthHz: number;
  readonly offsetHz: number;
  readonly snrDb: number;
  /** The part of the time that it sends, or once a round if that is more. */
  readonly duty: number;
}

interface BandPlan {
  readonly name: string;
  readonly sampleRateHz: number;
  readonly senders: readonly Sender[];
  /** The same frames come again each round, in new noise. */
  readonly roundSeconds: number;
  readonly rounds: number;
  /** What `decode --scan` is told. */
  readonly flags: readonly string[];
}

/** Eight senders of all kinds on no grid, each 3 dB above the SNR that Semtech gives for its SF. */
const MIXED: BandPlan = {
  name: 'mixed',
  sampleRateHz: 2_048_000,
  senders: [
    [7, 125, -812],
    [12, 125, -627],
    [9, 125, -405],
    [8, 62.5, -263],
    [11, 250, -21],
    [10, 125, 248],
    [7, 250, 517],
    [8, 125, 793],
  ].map(([sf, bandwidthKhz, offsetKhz]) => ({
    sf,
    bandwidthHz: 1000 * bandwidthKhz,
    offsetHz: 1000 * offsetKhz,
    snrDb: 13 - 2.5 * sf,
    duty: 0,
  })),
  roundSeconds: 2.5,
  rounds: 24,
  flags: [],
};

/** A mesh network's channels of 250 kHz, side by side. */
const BUSY: BandPlan = {
  name: 'busy',
  sampleRateHz: 10_000_000,
  senders: Array.from({ length: 32 }, (_, i) => ({
    sf: 7 + (i % 5),
    bandwidthHz: 250_000,
    offsetHz: 250_000 * (i - 15.5),
    snrDb: 0,
    duty: 0.7,
  })),
  roundSeconds: 1,
  rounds: 10,
  flags: ['--bandwidth', '250k', '--sf', '7:11'],
};

/** Adds a sender's frames to a round whose noise has unit power, and returns their payloads. */
function addSender(round: ComplexBuffer, plan: BandPlan, sender: Sender, random: Random): string[] {
  const { sampleRateHz } = plan;
  const { sf, bandwidthHz, offsetHz, snrDb, duty } = sender;
  const samplesPerChip = sampleRateHz / bandwidthHz;
  const amplitude = Math.sqrt(10 ** (snrDb / 10) / samplesPerChip);
  const chips = buildFrame(new Uint8Array(PAYLOAD_BYTES), { sf, bandwidthHz }).layout.totalChips;
  const length = Math.ceil(chips * samplesPerChip);
  const count = Math.max(1, Math.round((duty * round.re.length) / length));
  const slot = Math.floor(round.re.length / count);
  return Array.from({ length: count }, (_, i) => {
    const payload = Uint8Array.from({ length: PAYLOAD_BYTES }, () => random.integer(256));
    const own = createComplexBuffer(length);
    addFrame(own, buildFrame(payload, { sf, bandwidthHz }), { samplesPerChip, amplitude });
    const errorHz = random.integer(2 * MAX_CARRIER_ERROR_HZ) - MAX_CARRIER_ERROR_HZ;
    applyCarrierOffset(own, { sampleRateHz, cfoHz: offsetHz + errorHz });
    const start = i * slot + random.integer(slot - length);
    for (let n = 0; n < length; n++) {
      round.re[start + n] += own.re[n];
      round.im[start + n] += own.im[n];
    }
    return Buffer.from(payload).toString('hex');
  });
}

/** Writes the recording, and returns the payloads of a round. */
function writeBand(path: string, plan: BandPlan): Set<string> {
  const random = new Random(1);
  const noise = new NoiseSource();
  const round = createComplexBuffer(plan.roundSeconds * plan.sampleRateHz);
  const payloads = plan.senders.flatMap((sender) => addSender(round, plan, sender, random));
  writeFileSync(path, '');
  for (let i = 0; i < plan.rounds; i++) {
    const samples = concatComplex([round]);
    noise.addInto(samples, 1, random);
    appendFileSync(
      path,
      encodeSamples(samples, FORMAT, scaleToFit(peakMagnitude(samples), FORMAT)),
    );
  }
  return new Set(payloads);
}

/** A maker of probes of `decode --scan`, in seconds a second of signal. The file is made on first use. */
function scanning(folder: string, plan: BandPlan): (threads: number, by: 'cpu' | 'clock') => Probe {
  const path = join(folder, `${plan.name}.iq`);
  const recording = [path, '--format', FORMAT, '--sample-rate', `${plan.sampleRateHz}`];
  let sent: Set<string> | undefined;
  return (threads, by) =>
    ({ cli }) => {
      sent ??= writeBand(path, plan);
      const search = ['--scan', ...plan.flags, '--threads', `${threads}`];
      const startMs = performance.now();
      const run = runNode([cli, 'decode', ...recording, ...search, '--json']);
      const seconds = by === 'cpu' ? run.seconds : (performance.now() - startMs) / 1000;
      const frames = run.stdout.split('\n').flatMap((line) => (line ? [JSON.parse(line)] : []));
      const good = frames.filter(({ payloadHex }) => sent?.has(payloadHex)).length;
      return {
        seconds: seconds / (plan.rounds * plan.roundSeconds),
        peakMiB: run.peakMiB,
        evidence: `${good}/${plan.rounds * sent.size} frames`,
      };
    };
}

export function band({ folder }: { readonly folder: string }): Comparison[] {
  const [mixed, busy] = [MIXED, BUSY].map((plan) => scanning(folder, plan));
  const realTime = { kind: 'speed' as const, baseline: () => ({ seconds: 1 }) };
  return [
    {
      ...realTime,
      work: 'Scan, told nothing, 2.048 MS/s, one thread',
      against: 'real time',
      target: 1.5,
      subject: mixed(1, 'cpu'),
    },
    {
      work: 'Scan, told nothing, 2.048 MS/s, two threads',
      against: 'one, by the clock',
      kind: 'speed',
      target: 1.7,
      subject: mixed(2, 'clock'),
      baseline: mixed(1, 'clock'),
    },
    {
      ...realTime,
      work: 'Scan, 32 busy channels, 10 MS/s, two threads',
      against: 'real time, by the clock',
      target: 1,
      subject: busy(2, 'clock'),
    },
  ];
}
