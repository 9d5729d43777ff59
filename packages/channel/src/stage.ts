import { type Complex, type ComplexBuffer, createComplexBuffer, type Random } from '@selora/dsp';
import type { Setting } from './setting.js';

/** What a chain knows of the signal that it is given. */
export interface Signal {
  readonly sampleRateHz: number;
  /** Of the LoRa signal: the band in which the SNR is measured. */
  readonly bandwidthHz: number;
  /** The power of one chirp, which an SNR or an SIR refers to; 1 by default. */
  readonly chirpPower?: number;
  /** What a back-off refers to: K times the chirp power in a burst, and once it by default. */
  readonly meanPower?: number;
  /** An interferer has this SF unless it is given its own; 7 by default. */
  readonly sf?: number;
}

/** What a stage knows of its surroundings. Powers may change from one signal to the next. */
export interface StageContext extends Required<Signal> {
  /** The mean |noise|² of one sample at the chain's SNR. */
  readonly noisePower: number;
  /** The power that is expected at this stage: `meanPower`, and what earlier stages add. */
  readonly inputPower: number;
}

/** One term of y[n] = Σ gainAt(n) x(n - delaySamples). */
export interface Path {
  readonly delaySamples: number;
  /** Whether the gain changes with time. */
  readonly moves: boolean;
  gainAt(sample: number): Complex;
}

/** What a stage did to the signal. Powers are means of |x|² at its output. */
export interface Effect {
  /** The linear part. Left out, it is one path with no delay and a gain of 1. */
  readonly paths?: readonly Path[];
  readonly noisePower?: number;
  /** What is neither the linear part nor noise: an amplifier's products, an image, rounding. */
  readonly distortionPower?: number;
  readonly interferencePower?: number;
}

/** One impairment of one antenna's stream. Its output does not depend on how the input is cut. */
export interface Stage {
  /**
   * Draws whatever is random, for a signal that starts with the next sample. `shared` gives every
   * antenna the same numbers, and `random` gives each its own.
   */
  reset(random: Random, shared: Random): void;
  /** The output that this chunk completes. It may be the chunk itself, changed in place. */
  push(chunk: ComplexBuffer): ComplexBuffer;
  /** The last of the output. The next sample is the first of another signal, with the same draws. */
  flush(): ComplexBuffer;
  /** Of the signal so far, or of the last one after a flush. */
  effect(): Effect;
}

/** Where stages act, in order. The receiver's filter lies between `air` and `receiver`. */
export const PLACES = ['transmitter', 'air', 'receiver'] as const;
export type Place = (typeof PLACES)[number];

/** A kind of stage: all that a chain, a scenario file and the command line need to know of it. */
export interface StageKind<Spec extends object = object> {
  readonly place: Place;
  readonly settings: readonly Setting<Extract<keyof Spec, string>>[];
  /** Throws a RangeError for settings that are each in range, and together make no sense. */
  check?(spec: Spec, signal: Signal): void;
  /** The fewest samples a chip at which the stage is true to its model; 1 if left out. */
  samplesPerChip?(spec: Spec, bandwidthHz: number): number;
  /** The stage, or undefined if the spec does not ask for it. */
  create(spec: Spec, context: StageContext): Stage | undefined;
}

export const NO_SAMPLES = createComplexBuffer(0);

/** A stage that changes each sample where it lies, and holds none back. */
export abstract class InPlaceStage implements Stage {
  #position = 0;

  reset(random: Random, shared: Random): void {
    this.#position = 0;
    this.draw?.(random, shared);
  }

  push(chunk: ComplexBuffer): ComplexBuffer {
    if (chunk.re.length > 0) this.change(chunk, this.#position);
    this.#position += chunk.re.length;
    return chunk;
  }

  flush(): ComplexBuffer {
    this.#position = 0;
    return NO_SAMPLES;
  }

  effect(): Effect {
    return {};
  }

  /** Draws whatever is random; see {@link Stage.reset}. */
  protected draw?(random: Random, shared: Random): void;

  /** @param startSample The index of the chunk's first sample in the signal. */
  protected abstract change(chunk: ComplexBuffer, startSample: number): void;
}

export function fixedPath(gain: Complex, delaySamples = 0): Path {
  return { delaySamples, moves: false, gainAt: () => gain };
}

export function phasor(radians: number, amplitude = 1): Complex {
  return { re: amplitude * Math.cos(radians), im: amplitude * Math.sin(radians) };
}

export function fromDb(db: number): number {
  return 10 ** (db / 10);
}

/** A key for a generator of a stage's own, so that it takes no more from `random` as it runs. */
export function drawKey(random: Random): number[] {
  return [random.uint32(), random.uint32()];
}
