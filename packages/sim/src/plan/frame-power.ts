import { type ComplexBuffer, meanPower, Random, viewComplex } from '@selora/dsp';
import { buildFrame, type FrameOptions, modulateFrame } from '@selora/modem';
import { RateChanger } from '../link/rate-changer.js';
import { SHAPED_SAMPLES_PER_CHIP } from '../link/schemes/coded-frame.js';

/** The power of a frame, in dB over that of one chirp. */
export interface FramePower {
  /** Over the whole airtime, preamble and header included. */
  readonly meanPowerDb: number;
  /** Of the highest sample of a typical frame. No frame exceeds 20 log10 K by much. */
  readonly peakPowerDb: number;
}

/** What an envelope does to a burst inside the band, against the power of one linear chirp. */
export interface Reshaping {
  /** What is left of a chirp's power. */
  readonly chirpPower: number;
  readonly distortionPower: number;
}

const UNSHAPED: Reshaping = { chirpPower: 1, distortionPower: 0 };

const FRAMES = 5;
/** Peaks fall between the chips. */
const SAMPLES_PER_CHIP = 2;

/** A shaped frame's peak is fixed, so fewer frames will do: as many as fill this. */
const SHAPED_CHIPS = 2 ** 15;

let filter: RateChanger | undefined;

function* randomPayloads(payloadBytes: number): Generator<Uint8Array> {
  const random = new Random(1);
  for (let i = 0; i < FRAMES; i++) {
    yield Uint8Array.from({ length: payloadBytes }, () => random.integer(256));
  }
}

function powerOf(samples: ComplexBuffer): FramePower {
  const { re, im } = samples;
  let peak = 0;
  for (let n = 0; n < re.length; n++) peak = Math.max(peak, re[n] ** 2 + im[n] ** 2);
  return { meanPowerDb: 10 * Math.log10(meanPower(samples)), peakPowerDb: 10 * Math.log10(peak) };
}

function reshapingOf(shaped: ComplexBuffer, linear: ComplexBuffer, startChips: number): Reshaping {
  const [x, y] = [linear, shaped].map((samples) => {
    filter ??= new RateChanger(SHAPED_SAMPLES_PER_CHIP, 1);
    return filter.apply(viewComplex(samples, SHAPED_SAMPLES_PER_CHIP * startChips));
  });
  const product = x.re.reduce((sum, re, n) => sum + re * y.re[n] + x.im[n] * y.im[n], 0);
  const chirpPower = (product / x.re.length / meanPower(x)) ** 2;
  return { chirpPower, distortionPower: meanPower(y) - chirpPower * meanPower(x) };
}

/** Measures the real waveform: the mean over some frames with random payloads. */
export function measureFrames(payloadBytes: number, options: FrameOptions): FramePower & Reshaping {
  const measures: (FramePower & Reshaping)[] = [];
  for (const payload of randomPayloads(payloadBytes)) {
    const frame = buildFrame(payload, options);
    const { overlap, burstStartChips, totalChips } = frame.layout;
    if (overlap === 1) return { meanPowerDb: 0, peakPowerDb: 0, ...UNSHAPED };
    if (frame.settings.envelope === undefined) {
      measures.push({ ...powerOf(modulateFrame(frame, SAMPLES_PER_CHIP)), ...UNSHAPED });
      continue;
    }
    const [shaped, linear] = [frame, buildFrame(payload, { ...options, envelope: 'linear' })].map(
      (each) => modulateFrame(each, SHAPED_SAMPLES_PER_CHIP),
    );
    measures.push({ ...powerOf(shaped), ...reshapingOf(shaped, linear, burstStartChips) });
    if (measures.length * totalChips >= SHAPED_CHIPS) break;
  }
  const mean = (key: keyof (FramePower & Reshaping)): number =>
    measures.reduce((sum, measure) => sum + measure[key] / measures.length, 0);
  return {
    meanPowerDb: mean('meanPowerDb'),
    peakPowerDb: mean('peakPowerDb'),
    chirpPower: mean('chirpPower'),
    distortionPower: mean('distortionPower'),
  };
}
