import { meanPower, Random } from '@selora/dsp';
import { buildFrame, type FrameOptions, modulateFrame } from '@selora/modem';

/** The power of a frame, in dB over that of one chirp. */
export interface FramePower {
  /** Over the whole airtime, preamble and header included. */
  readonly meanPowerDb: number;
  /** Of the highest sample of a typical frame. No frame exceeds 20 log10 K by much. */
  readonly peakPowerDb: number;
}

const FRAMES = 5;
/** Peaks fall between the chips. */
const SAMPLES_PER_CHIP = 2;

/** Measures the real waveform: the mean, in dB, over some frames with random payloads. */
export function measureFramePower(payloadBytes: number, options: FrameOptions): FramePower {
  if (options.overlap === 1) return { meanPowerDb: 0, peakPowerDb: 0 };
  const random = new Random(1);
  let meanPowerDb = 0;
  let peakPowerDb = 0;
  for (let i = 0; i < FRAMES; i++) {
    const payload = Uint8Array.from({ length: payloadBytes }, () => random.integer(256));
    const samples = modulateFrame(buildFrame(payload, options), SAMPLES_PER_CHIP);
    const { re, im } = samples;
    let peak = 0;
    for (let n = 0; n < re.length; n++) peak = Math.max(peak, re[n] ** 2 + im[n] ** 2);
    meanPowerDb += (10 * Math.log10(meanPower(samples))) / FRAMES;
    peakPowerDb += (10 * Math.log10(peak)) / FRAMES;
  }
  return { meanPowerDb, peakPowerDb };
}
