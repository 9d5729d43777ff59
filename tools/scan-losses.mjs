// Prints the table in docs/receiver.md of what a scan loses beside a receiver that is given the offset.
// Usage: pnpm receiver:scan-losses [SEED]
import { applyCarrierOffset, Chain } from '../packages/channel/dist/index.js';
import { createComplexBuffer, NoiseSource, Random } from '../packages/dsp/dist/index.js';
import { addFrame, buildFrame } from '../packages/modem/dist/index.js';
import { Receiver } from '../packages/receiver/dist/index.js';
import { printRow } from './print.mjs';

const BANDWIDTH_HZ = 125_000;
const SAMPLE_RATE_HZ = 600_000;
const CARRIER_HZ = 868e6;
const MAX_CRYSTAL_ERROR = 10e-6;
const PAYLOAD_BYTES = 16;

/** Pairs of SNRs 0.5 dB apart, from where about one frame in ten is lost with the offset given. */
const POINTS = [
  { sf: 5, driftHzPerSecond: 0, snrsDb: [-5.3, -4.8], frames: 1000 },
  { sf: 7, driftHzPerSecond: 0, snrsDb: [-10.7, -10.2], frames: 1000 },
  { sf: 10, driftHzPerSecond: 0, snrsDb: [-18.9, -18.4], frames: 200 },
  { sf: 12, driftHzPerSecond: 400, snrsDb: [-24, -23.5], frames: 60 },
];

const random = new Random(Number(process.argv[2] ?? 1));
const noise = new NoiseSource();

/** Uniform from -1 to 1. */
function signedUniform() {
  return random.integer(2 ** 30) / 2 ** 29 - 1;
}

/**
 * How many frames each receiver loses: the one that is given the offset, then the scan.
 * @param {(typeof POINTS)[number]} point
 * @param {number} snrDb
 */
function countLosses({ sf, driftHzPerSecond, frames }, snrDb) {
  const sampleRateHz = SAMPLE_RATE_HZ;
  const search = { sampleRateHz, sf, bandwidthHz: BANDWIDTH_HZ, invertIq: false };
  const receivers = [new Receiver(search), new Receiver({ ...search, scan: true })];
  const reachHz = (sampleRateHz - BANDWIDTH_HZ) / 2 - MAX_CRYSTAL_ERROR * CARRIER_HZ;
  const drift = new Chain({ driftHzPerSecond }, { sampleRateHz, bandwidthHz: BANDWIDTH_HZ });
  const lost = [0, 0];
  for (let i = 0; i < frames; i++) {
    const payload = Uint8Array.from({ length: PAYLOAD_BYTES }, () => random.integer(256));
    const frame = buildFrame(payload, { sf });
    const error = MAX_CRYSTAL_ERROR * signedUniform();
    const samplesPerChip = sampleRateHz / BANDWIDTH_HZ / (1 + error);
    const startSample = (6 + signedUniform()) * 2 ** sf * samplesPerChip;
    const length = startSample + (frame.layout.totalChips + 2 ** sf) * samplesPerChip;
    const sent = createComplexBuffer(Math.ceil(length));
    addFrame(sent, frame, { samplesPerChip, startSample });
    const [samples] = drift.apply(sent);
    noise.addInto(samples, samplesPerChip / 10 ** (snrDb / 10), random);
    // The scan hears the same samples, moved to anywhere in the band.
    for (const [which, cfoHz] of [error * CARRIER_HZ, reachHz * signedUniform()].entries()) {
      applyCarrierOffset(samples, { cfoHz, sampleRateHz });
      const heard = [...receivers[which].push(samples), ...receivers[which].flush()];
      if (!heard.some((each) => each.payload.join() === payload.join())) lost[which]++;
    }
  }
  return lost;
}

printRow('SF', 'Drift Hz/s', 'SNR dB', 'Frames', 'Lost, offset given', 'Lost, scan');
printRow(...Array(6).fill('--:'));
for (const point of POINTS) {
  const { sf, driftHzPerSecond, snrsDb, frames } = point;
  for (const snrDb of snrsDb) {
    printRow(sf, driftHzPerSecond, snrDb, frames, ...countLosses(point, snrDb));
  }
}
