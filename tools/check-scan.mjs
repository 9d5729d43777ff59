// Feeds `decode --scan` two long streams: a crowded band that keeps changing, to see its memory, and noise.
// Usage: pnpm check:scan [memory | noise], a few minutes of CPU time each
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { Readable } from 'node:stream';
import { text } from 'node:stream/consumers';
import { pipeline } from 'node:stream/promises';
import { createComplexBuffer, NoiseSource, Random } from '../packages/dsp/dist/index.js';
import { encodeSamples, peakMagnitude, scaleToFit } from '../packages/iq/dist/index.js';
import { addFrame, buildFrame } from '../packages/modem/dist/index.js';
import { printCheck } from './print.mjs';
import { CLI_PATH } from './workspace.mjs';

/** On the most threads that this rate gets by default. */
const CROWD = { sampleRateHz: 10e6, seconds: 80, threads: 3, maxBytes: 500e6 };
const NOISE = { sampleRateHz: 2.048e6, seconds: 600 };

/** Each lasts a second, and fills the band with channels of one kind. With two layers, frames collide. */
const SCENES = [
  { sf: 12, bandwidthHz: 250e3, channels: 32, layers: 2 },
  { sf: 7, bandwidthHz: 62.5e3, channels: 140, layers: 1 },
  { sf: 11, bandwidthHz: 125e3, channels: 72, layers: 1 },
  { sf: 9, bandwidthHz: 500e3, channels: 16, layers: 2 },
  { sf: 10, bandwidthHz: 250e3, channels: 12, layers: 1, overlap: 6 },
];

/** Has the command print its peak memory as it ends. */
const PEAK_PROBE = `data:text/javascript,import { isMainThread } from 'node:worker_threads';
if (isMainThread) process.on('exit', () => console.error('peak', process.resourceUsage().maxRSS));`;

const random = new Random(1);
const noise = new NoiseSource();

/** @param {(typeof SCENES)[number]} scene */
function recordScene({ channels, layers, ...settings }) {
  const { sampleRateHz } = CROWD;
  const samples = createComplexBuffer(sampleRateHz);
  const samplesPerChip = sampleRateHz / settings.bandwidthHz;
  for (let layer = 0; layer < layers; layer++) {
    const frame = buildFrame(new Uint8Array(8).fill(layer), settings);
    const { re, im } = createComplexBuffer(Math.ceil(frame.layout.totalChips * samplesPerChip));
    addFrame({ re, im }, frame, { samplesPerChip, amplitude: 2 ** layer / samplesPerChip ** 0.5 });
    // Short frames crowd together, so that all channels are busy at once.
    const slack = Math.min(re.length >> 1, sampleRateHz - re.length);
    for (let channel = 0; channel < channels; channel++) {
      const angle = 2 * Math.PI * 0.95 * ((channel + 0.5) / channels - 0.5);
      const [stepRe, stepIm] = [Math.cos(angle), Math.sin(angle)];
      const start = random.integer(slack);
      for (let n = 0, turnRe = 1, turnIm = 0; n < re.length; n++) {
        samples.re[start + n] += re[n] * turnRe - im[n] * turnIm;
        samples.im[start + n] += re[n] * turnIm + im[n] * turnRe;
        const next = turnRe * stepRe - turnIm * stepIm;
        turnIm = turnRe * stepIm + turnIm * stepRe;
        turnRe = next;
      }
    }
  }
  noise.addInto(samples, 1, random);
  return encodeSamples(samples, 'ci8', scaleToFit(peakMagnitude(samples), 'ci8'));
}

function* crowd() {
  const scenes = SCENES.map(recordScene);
  for (let second = 0; second < CROWD.seconds; second++)
    yield scenes[random.integer(scenes.length)];
}

function* noiseAlone() {
  for (let second = 0; second < NOISE.seconds; second++) {
    const samples = createComplexBuffer(NOISE.sampleRateHz);
    noise.addInto(samples, 0.02, random);
    yield encodeSamples(samples, 'ci8', 1);
  }
}

/**
 * @param {Iterable<Uint8Array>} seconds
 * @param {{ sampleRateHz: number, threads?: number }} settings
 */
async function scan(seconds, { sampleRateHz, threads = 1 }) {
  const flags = `--format ci8 --sample-rate ${sampleRateHz} --scan --threads ${threads} --json`;
  const args = ['--import', PEAK_PROBE, CLI_PATH, 'decode', '-', ...flags.split(' ')];
  const child = spawn(process.execPath, args);
  const [[status], output, notes] = await Promise.all([
    once(child, 'close'),
    text(child.stdout),
    text(child.stderr),
    pipeline(Readable.from(seconds, { objectMode: false }), child.stdin),
  ]);
  const peakBytes = 1024 * Number(/^peak (\d+)$/m.exec(notes)?.[1]);
  return { status, frames: output.split('\n').length - 1, peakBytes };
}

const [only] = process.argv.slice(2);
if (only !== 'noise') {
  const { status, frames, peakBytes } = await scan(crowd(), CROWD);
  printCheck(
    status === 0 && peakBytes < CROWD.maxBytes,
    `${CROWD.seconds} s of a crowd on ${CROWD.threads} threads: ${frames} frames, in ${Math.round(peakBytes / 1e6)} MB`,
  );
}
if (only !== 'memory') {
  const { status, frames } = await scan(noiseAlone(), NOISE);
  printCheck(status === 1 && frames === 0, `${NOISE.seconds} s of noise: ${frames} frames`);
}
