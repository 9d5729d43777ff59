import { createComplexBuffer, NoiseSource, Random } from '@selora/dsp';
import { addFrame, buildFrame } from '@selora/modem';
import { Receiver } from '../dist/index.js';

const noise = new NoiseSource();
const STEADY = [1, 0];

export function randomBytes(length, seed = 1) {
  const random = new Random(seed, length);
  return Uint8Array.from({ length }, () => random.integer(256));
}

export const hex = (bytes) => Buffer.from(bytes).toString('hex');

/** Multiplies sample n by exp(j2π turnsAt(n)). */
export function rotate({ re, im }, turnsAt) {
  for (let n = 0; n < re.length; n++) {
    const angle = 2 * Math.PI * turnsAt(n);
    const cos = Math.cos(angle);
    const sin = Math.sin(angle);
    const next = re[n] * cos - im[n] * sin;
    im[n] = re[n] * sin + im[n] * cos;
    re[n] = next;
  }
}

/**
 * A recording of some frames. Each has the modem's options, a `payload`, and if it likes `start`
 * (in its own symbols), `amplitude`, `cfoHz`, `clockPpm` `wander(seconds)`, a phase in turns,
 * and `fade(seconds)`, a complex gain as [re, im]. An echo is the same frame again, a little later.
 * The SNR is that of an amplitude of 1 in the first frame's bandwidth.
 */
export function record(sampleRateHz, sent, { snrDb, seed = 1 } = {}) {
  const placed = sent.map(({ payload, start = 3.37, clockPpm = 0, ...options }) => {
    const frame = buildFrame(payload, options);
    const samplesPerChip = sampleRateHz / frame.settings.bandwidthHz / (1 + clockPpm * 1e-6);
    const startSample = start * 2 ** options.sf * samplesPerChip;
    const end = startSample + (frame.layout.totalChips + 2 ** options.sf) * samplesPerChip;
    return { ...options, frame, samplesPerChip, startSample, end };
  });
  const length = Math.ceil(Math.max(...placed.map(({ end }) => end)));
  const samples = createComplexBuffer(length);
  for (const { frame, cfoHz = 0, wander = () => 0, fade, ...placement } of placed) {
    const own = createComplexBuffer(length);
    addFrame(own, frame, placement);
    rotate(own, (n) => 0.3 + (cfoHz * n) / sampleRateHz + wander(n / sampleRateHz));
    for (let n = 0; n < length; n++) {
      const [re, im] = fade?.(n / sampleRateHz) ?? STEADY;
      samples.re[n] += re * own.re[n] - im * own.im[n];
      samples.im[n] += re * own.im[n] + im * own.re[n];
    }
  }
  if (snrDb !== undefined) {
    noise.addInto(samples, placed[0].samplesPerChip / 10 ** (snrDb / 10), new Random(seed));
  }
  return samples;
}

export function receive(samples, options) {
  const receiver = new Receiver(options);
  return [...receiver.push(samples), ...receiver.flush()];
}

/** Records frames and receives them, with nothing but the sample rate given unless `options` does. */
export function overTheAir(sampleRateHz, sent, { snrDb, seed, ...options } = {}) {
  return receive(record(sampleRateHz, sent, { snrDb, seed }), { sampleRateHz, ...options });
}
