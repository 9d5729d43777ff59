// Counts the receiver's mistakes on frames that lack a CRC or a header, for docs/receiver.md.
// Run it as `pnpm receiver:mistakes [FRAMES] [SEED]`.
import { Awgn, applyCarrierOffset, noisePowerFor } from '../packages/channel/dist/index.js';
import { createComplexBuffer, Random } from '../packages/dsp/dist/index.js';
import { addFrame, buildFrame, CODING_RATES } from '../packages/modem/dist/index.js';
import { isSound, Receiver } from '../packages/receiver/dist/index.js';
import { printRow } from './print.mjs';

/** @typedef {import('../packages/modem/dist/index.js').FrameOptions} FrameOptions */
/** @typedef {{ payload: Uint8Array, options: FrameOptions, snrDb: number }} Sent */

const [FRAMES = 1000, SEED = 1] = process.argv.slice(2).map(Number);
const SAMPLES_PER_CHIP = 2;
const BANDWIDTH_HZ = 125_000;
const SAMPLE_RATE_HZ = SAMPLES_PER_CHIP * BANDWIDTH_HZ;
/** 10 ppm at 868 MHz. */
const MAX_CFO_HZ = 8680;
const PAYLOAD_BYTES = 20;

const random = new Random(SEED);
const awgn = new Awgn();

/** @param {number} length */
const randomBytes = (length) => Uint8Array.from({ length }, () => random.integer(256));

/**
 * Receives frames that start within half a frame of each other, each on a carrier of its own.
 * @param {Receiver} receiver
 * @param {Sent[]} sent
 */
function hear(receiver, sent) {
  const frames = sent.map(({ payload, options }) => buildFrame(payload, options));
  const span = frames[0].layout.totalChips * SAMPLES_PER_CHIP;
  const samples = createComplexBuffer(Math.ceil(1.8 * span));
  const shift = (/** @type {number} */ cfoHz) =>
    applyCarrierOffset(samples, { cfoHz, sampleRateHz: SAMPLE_RATE_HZ });
  for (const [i, frame] of frames.entries()) {
    const cfoHz = MAX_CFO_HZ * (2 * random.uniform() - 1);
    shift(-cfoHz);
    addFrame(samples, frame, {
      samplesPerChip: SAMPLES_PER_CHIP,
      startSample: (0.1 + 0.5 * random.uniform()) * span,
      amplitude: 10 ** (sent[i].snrDb / 20),
    });
    shift(cfoHz);
  }
  awgn.addInto(samples, noisePowerFor(0, { samplesPerChip: SAMPLES_PER_CHIP }), random);
  return [...receiver.push(samples), ...receiver.flush()].map((frame) => ({
    frame,
    right: sent.some(({ payload }) => payload.join() === frame.payload.join()),
  }));
}

/**
 * @param {FrameOptions} options
 * @param {number[]} snrsDb Of each frame on the air at once.
 */
function countDoubts(options, snrsDb) {
  const { sf, codingRate = '4/5', overlap = 1 } = options;
  const receiver = new Receiver({ sampleRateHz: SAMPLE_RATE_HZ, bandwidthHz: BANDWIDTH_HZ, sf });
  const count = { right: 0, doubted: 0, wrong: 0, passed: 0 };
  for (let i = 0; i < FRAMES; i += snrsDb.length) {
    const sent = snrsDb.map((snrDb) => ({
      payload: randomBytes(PAYLOAD_BYTES),
      options: { ...options, crc: false },
      snrDb,
    }));
    for (const { frame, right } of hear(receiver, sent)) {
      if (frame.crc !== 'none' || frame.truncated) continue;
      count[right ? 'right' : 'wrong']++;
      if (right === frame.doubtful) count[right ? 'doubted' : 'passed']++;
    }
  }
  printRow(sf, overlap, codingRate, snrsDb.join(' and '), ...Object.values(count));
}

/**
 * @param {number} sf
 * @param {number} snrDb
 * @param {boolean} crc Without one, every length that is found is a chance match.
 */
function countLengths(sf, snrDb, crc) {
  const search = { sampleRateHz: SAMPLE_RATE_HZ, bandwidthHz: BANDWIDTH_HZ, sf };
  const receiver = new Receiver({ ...search, implicitHeader: {} });
  const frames = crc ? FRAMES : 20 * FRAMES;
  const count = { right: 0, wrong: 0 };
  for (let i = 0; i < frames; i++) {
    const codingRate = CODING_RATES[random.integer(CODING_RATES.length)];
    const options = { sf, codingRate, crc, implicitHeader: true };
    const payload = randomBytes(1 + random.integer(2 * PAYLOAD_BYTES));
    for (const { frame, right } of hear(receiver, [{ payload, options, snrDb }])) {
      if (isSound(frame)) count[right && crc ? 'right' : 'wrong']++;
    }
  }
  printRow(sf, snrDb, crc ? 'yes' : 'no', frames, count.right, count.wrong);
}

printRow(
  'SF',
  'K',
  'Rate',
  'SNR dB',
  'Right bytes',
  'of them doubtful',
  'Wrong bytes',
  'of them not doubtful',
);
countDoubts({ sf: 7 }, [-11]);
countDoubts({ sf: 7 }, [-9.5]);
countDoubts({ sf: 7 }, [-7.5]);
countDoubts({ sf: 7, codingRate: '4/8' }, [-12]);
countDoubts({ sf: 9 }, [-16.5]);
countDoubts({ sf: 7, overlap: 6 }, [-10]);
countDoubts({ sf: 7 }, [3, 3]);
countDoubts({ sf: 7 }, [3, 9]);
console.log();
printRow('SF', 'SNR dB', 'CRC', 'Frames', 'Found', 'False');
countLengths(7, -10, true);
countLengths(7, -7.5, true);
countLengths(7, 0, false);
