import {
  type Complex,
  type ComplexBuffer,
  concatComplex,
  createComplexBuffer,
  type Random,
} from '@selora/dsp';
import { Awgn, noisePowerFor } from './awgn.js';
import { applyCarrierOffset, requireCarrierOffset } from './carrier.js';
import { clip } from './clip.js';
import { applyGain } from './fading.js';
import { Retimer } from './timing.js';

/** An impairment that is left out is not applied. They act in the order listed. */
export interface ChannelOptions {
  readonly sampleRateHz: number;
  /** Of the LoRa signal: the band in which the SNR is measured. */
  readonly bandwidthHz: number;
  /** The power of one chirp in the input; 1 by default. */
  readonly chirpPower?: number;
  readonly delaySamples?: number;
  /** Positive when the transmitter's clock is fast. It leaves the carrier alone. */
  readonly clockPpm?: number;
  /** For fading, from `drawGain`. */
  readonly gain?: Complex;
  readonly cfoHz?: number;
  /** One chirp's power, before the gain, over the noise power inside the bandwidth. */
  readonly snrDb?: number;
  readonly clipLevel?: number;
}

const NOISE_BLOCK_SAMPLES = 4096;

/** All the impairments on one stream, with the same noise however the stream is cut into chunks. */
export class Channel {
  readonly #options: ChannelOptions;
  readonly #random: Random;
  readonly #retimer: Retimer | undefined;
  readonly #noisePower: number;
  readonly #awgn = new Awgn();
  readonly #noise = createComplexBuffer(NOISE_BLOCK_SAMPLES);
  #position = 0;

  constructor(options: ChannelOptions, random: Random) {
    const { sampleRateHz, bandwidthHz, chirpPower, snrDb = Number.POSITIVE_INFINITY } = options;
    const { delaySamples = 0, clockPpm = 0, cfoHz = 0 } = options;
    if (!(bandwidthHz > 0 && bandwidthHz <= sampleRateHz)) {
      throw new RangeError(
        `the bandwidth must be above 0 and at most the sample rate (${sampleRateHz} Hz), got ${bandwidthHz}`,
      );
    }
    requireCarrierOffset({ cfoHz, sampleRateHz });
    const samplesPerChip = sampleRateHz / bandwidthHz;
    this.#noisePower = noisePowerFor(snrDb, { chirpPower, samplesPerChip });
    if (!(this.#noisePower >= 0 && Number.isFinite(this.#noisePower))) {
      throw new RangeError(
        `no noise gives an SNR of ${snrDb} dB at chirp power ${chirpPower ?? 1}`,
      );
    }
    this.#options = options;
    this.#random = random;
    this.#retimer =
      delaySamples === 0 && clockPpm === 0
        ? undefined
        : new Retimer({ delaySamples, clockPpm, samplesPerChip });
  }

  /** The output that this chunk completes, in a new buffer. */
  push(chunk: ComplexBuffer): ComplexBuffer {
    return this.#impair(this.#retimer?.push(chunk) ?? concatComplex([chunk]));
  }

  /** The last of the output, once the input has ended. */
  flush(): ComplexBuffer {
    return this.#impair(this.#retimer?.flush() ?? createComplexBuffer(0));
  }

  /** Pushes a whole signal and flushes. */
  apply(samples: ComplexBuffer): ComplexBuffer {
    return concatComplex([this.push(samples), this.flush()]);
  }

  #impair(samples: ComplexBuffer): ComplexBuffer {
    const { gain, cfoHz, sampleRateHz, clipLevel } = this.#options;
    if (gain) applyGain(samples, gain);
    if (cfoHz) applyCarrierOffset(samples, { cfoHz, sampleRateHz, startSample: this.#position });
    if (this.#noisePower > 0) this.#addNoise(samples);
    if (clipLevel !== undefined) clip(samples, clipLevel);
    this.#position += samples.re.length;
    return samples;
  }

  #addNoise({ re, im }: ComplexBuffer): void {
    const noise = this.#noise;
    let next = this.#position % NOISE_BLOCK_SAMPLES;
    for (let n = 0; n < re.length; n++, next = (next + 1) % NOISE_BLOCK_SAMPLES) {
      if (next === 0) {
        noise.re.fill(0);
        noise.im.fill(0);
        this.#awgn.addInto(noise, this.#noisePower, this.#random);
      }
      re[n] += noise.re[next];
      im[n] += noise.im[next];
    }
  }
}
