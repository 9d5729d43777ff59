// Prints the table in docs/receiver.md of what a scan loses beside a receiver that is told the channel.
// Usage, after a build: node tools/scan-losses.mjs [SEED]
import { applyCarrierOffset } from '../packages/channel/dist/index.js';
import { createComplexBuffer, NoiseSource, Random } from '../packages/dsp/dist/index.js';
import { addFrame, buildFrame } from '../packages/modem/dist/index.js';
import { Receiver } from '../packages/receiver/dist/index.js';

const SAMPLE_RATE_HZ = 600_000;
const BANDWIDTH_HZ = 125_000;
const CARRIER_HZ = 868e6;
const MAX_CRYSTAL_ERROR = 10e-6;
const PAYLOAD_BYTES = 16;

/** Pairs of SNRs 0.5 dB apart, from where a told receiver loses about one frame in ten. */
const POINTS = [
  { sf: 7, snrsDb: [-10.7, -10.2], frames: 500 },
  { sf: 10, snrsDb: [-18.9, -18.4], frames: 100 },
];

const random = new Random(Number(process.argv[2] ?? 1));
const noise = new NoiseSource();

/** Uniform from -1 to 1. */
function signedUniform() {
  return random.integer(2 ** 30) / 2 ** 29 - 1;
}

/**
 * How many frames each receiver loses: the told one, then the scan.
 * @param {number} sf
 * @param {number} snrDb
 * @param {number} frames
 */
function countLosses(sf, snrDb, frames) {
  const sampleRateHz = SAMPLE_RATE_HZ;
  const search = { sampleRateHz, sf, bandwidthHz: BANDWIDTH_HZ, invertIq: false };
  const receivers = [new Receiver(search), new Receiver({ ...search, scan: true })];
  const reachHz = (sampleRateHz - BANDWIDTH_HZ) / 2 - MAX_CRYSTAL_ERROR * CARRIER_HZ;
  const lost = [0, 0];
  for (let i = 0; i < frames; i++) {
    const payload = Uint8Array.from({ length: PAYLOAD_BYTES }, () => random.integer(256));
    const frame = buildFrame(payload, { sf });
    const error = MAX_CRYSTAL_ERROR * signedUniform();
    const samplesPerChip = sampleRateHz / BANDWIDTH_HZ / (1 + error);
    const startSample = (6 + signedUniform()) * 2 ** sf * samplesPerChip;
    const length = startSample + (frame.layout.totalChips + 2 ** sf) * samplesPerChip;
    const samples = createComplexBuffer(Math.ceil(length));
    addFrame(samples, frame, { samplesPerChip, startSample });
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

console.log('|  SF | SNR dB | Frames | Lost, told | Lost, scan |');
console.log('| --: | -----: | -----: | ---------: | ---------: |');
for (const { sf, snrsDb, frames } of POINTS) {
  for (const snrDb of snrsDb) {
    const cells = [sf, snrDb, frames, ...countLosses(sf, snrDb, frames)];
    const widths = [3, 6, 6, 10, 10];
    console.log(`| ${cells.map((cell, i) => String(cell).padStart(widths[i])).join(' | ')} |`);
  }
}
