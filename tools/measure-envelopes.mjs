// Prints the table in docs/frame-format.md of each envelope's peak and spectrum.
// Run it as `pnpm envelopes`.
import { Random, spectrogram } from '../packages/dsp/dist/index.js';
import { buildFrame, ENVELOPES, modulateFrame } from '../packages/modem/dist/index.js';
import { printRow } from './print.mjs';

const SAMPLES_PER_CHIP = 4;
const PAYLOAD_BYTES = 100;
const FRAMES = 10;
const BINS = 1024;
/** Power further than this from the centre, in bandwidths, counts as splatter. */
const SPLATTER_EDGE = 0.6;
const OCCUPIED_SHARE = 0.99;

/** @param {number} ratio */
const decibels = (ratio) => (10 * Math.log10(ratio)).toFixed(1);

/** @param {import('../packages/modem/dist/index.js').FrameOptions} options */
function measure(options) {
  const random = new Random(1);
  /** The power at each distance from the centre, in bins. */
  const powers = new Float64Array(BINS / 2 + 1);
  let peakPower = 0;
  for (let i = 0; i < FRAMES; i++) {
    const payload = Uint8Array.from({ length: PAYLOAD_BYTES }, () => random.integer(256));
    const samples = modulateFrame(buildFrame(payload, options), SAMPLES_PER_CHIP);
    const { re, im } = samples;
    peakPower += re.reduce((most, x, n) => Math.max(most, x ** 2 + im[n] ** 2), 0) / FRAMES;
    for (const [n, power] of spectrogram(samples, { size: BINS }).data.entries()) {
      powers[Math.abs((n % BINS) - BINS / 2)] += power;
    }
  }
  let sum = 0;
  const within = powers.map((power) => (sum += power));
  const binsABandwidth = BINS / SAMPLES_PER_CHIP;
  const splatter = sum - within[Math.floor(SPLATTER_EDGE * binsABandwidth)];
  const edge = within.findIndex((power) => power >= OCCUPIED_SHARE * sum);
  return [
    decibels(peakPower),
    decibels(splatter / within[binsABandwidth / 2]),
    ((2 * edge + 1) / binsABandwidth).toFixed(2),
  ];
}

printRow('SF', 'K', 'Envelope', 'Peak, dB', 'Splatter, dB', '99% width, bandwidths');
for (const [sf, overlaps] of /** @type {const} */ ([
  [7, [2, 16]],
  [9, [16]],
])) {
  printRow(sf, 1, 'any', ...measure({ sf }));
  for (const overlap of overlaps) {
    for (const envelope of ENVELOPES) {
      printRow(sf, overlap, envelope, ...measure({ sf, overlap, phaseLaw: 'rotated', envelope }));
    }
  }
}
