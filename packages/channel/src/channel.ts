import {
  type Complex,
  type ComplexBuffer,
  concatComplex,
  type Random,
  requireComplexBuffer,
  requireOptions,
} from '@selora/dsp';
import { Chain } from './chain.js';
import { carrier } from './stages/carrier.js';
import { clipping } from './stages/clip.js';
import { givenGain } from './stages/fading.js';
import { runningNoise } from './stages/noise.js';
import { timing } from './stages/timing.js';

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

const OPTION_KEYS = [
  'sampleRateHz',
  'bandwidthHz',
  'chirpPower',
  'delaySamples',
  'clockPpm',
  'gain',
  'cfoHz',
  'snrDb',
  'clipLevel',
] as const;

/**
 * A short {@link Chain} for one stream and a given gain, which leaves its input alone. The noise is
 * the same however the stream is cut into chunks, and runs on from one signal to the next.
 */
export class Channel {
  readonly #chain: Chain;

  constructor(options: ChannelOptions, random: Random) {
    requireOptions('Channel', options, OPTION_KEYS);
    const { sampleRateHz, bandwidthHz, chirpPower, gain } = options;
    const { delaySamples, clockPpm, cfoHz, snrDb = Number.POSITIVE_INFINITY, clipLevel } = options;
    this.#chain = new Chain(
      { delaySamples, clockPpm, cfoHz, clipLevel },
      { sampleRateHz, bandwidthHz, chirpPower },
      { stages: [timing, givenGain(gain), carrier, runningNoise(random), clipping] },
    );
    this.#chain.snrDb = snrDb;
  }

  /** The output that this chunk completes, in a new buffer. */
  push(chunk: ComplexBuffer): ComplexBuffer {
    requireComplexBuffer('the samples', chunk);
    return this.#chain.push(concatComplex([chunk]))[0];
  }

  /** The last of the output, once the input has ended. The next push starts another signal. */
  flush(): ComplexBuffer {
    return concatComplex(this.#chain.flush());
  }

  /** Pushes a whole signal and flushes. */
  apply(samples: ComplexBuffer): ComplexBuffer {
    return concatComplex([this.push(samples), this.flush()]);
  }
}
