import type { Arena } from '../kernels/arena.js';
import type { WasmFunctions } from '../kernels/wasm-functions.js';
import { createDechirp } from './dechirp.js';
import { COARSE_ONE, type CoarseBuffer, roundInto, takeCoarse } from './samples.js';

/** The tones that are tried, in bins from the sweep's own: two vectors of them. */
export const FINE_BINS = [-1.225, -0.875, -0.525, -0.175, 0.175, 0.525, 0.875, 1.225];

/** The integer that stands for a weight of 1. A segment's sum then fits 32 bits. */
const WEIGHT_ONE = 64;

export interface SweepSettings {
  readonly sf: number;
  /** Whole or not. */
  readonly samplesPerChip: number;
  /** How many segments the sweep has, and how many of them a chirp fills. */
  readonly segments: number;
  readonly chirpSegments: number;
  /** A whole number of vectors. */
  readonly segmentLength: number;
}

/**
 * Finds where a chirp lies on a sweep: an up-chirp that never folds, however long it is. The samples
 * are dechirped and summed in segments, and each run of segments that could be the chirp is added up.
 */
export class SweepCorrelator {
  static words({ segments, segmentLength }: SweepSettings): number {
    return segments * (segmentLength + 10 + FINE_BINS.length) + 256;
  }

  /**
   * For each segment with which a chirp may begin, its amplitude at each of `FINE_BINS`. White noise
   * of unit power gives a mean square of 1.
   */
  readonly amplitudes: Float32Array;
  readonly #wasm: WasmFunctions | null;
  readonly #settings: SweepSettings;
  readonly #weights: CoarseBuffer;
  readonly #scale: number;
  /** How far a tone of one bin turns back from one segment to the next. */
  readonly #radiansPerBin: number;
  /** Each segment's real and imaginary part in turn. */
  readonly #sums: Float32Array;
  readonly #steps: Float32Array;
  readonly #running: Float32Array;

  constructor(arena: Arena, settings: SweepSettings) {
    const { sf, samplesPerChip, segments, chirpSegments, segmentLength } = settings;
    const symbolLength = samplesPerChip * 2 ** sf;
    const { re, im } = createDechirp(segments * segmentLength, sf, samplesPerChip);
    this.amplitudes = arena.floats((segments - chirpSegments + 1) * FINE_BINS.length);
    this.#wasm = arena.wasm;
    this.#settings = settings;
    this.#weights = takeCoarse(arena, re.length);
    roundInto(this.#weights.re, re, WEIGHT_ONE);
    roundInto(this.#weights.im, im, WEIGHT_ONE);
    this.#scale = 1 / (WEIGHT_ONE * COARSE_ONE * Math.sqrt(chirpSegments * segmentLength));
    this.#radiansPerBin = (-2 * Math.PI * segmentLength) / symbolLength;
    this.#sums = arena.floats(2 * segments);
    this.#steps = arena.floats(2 * FINE_BINS.length);
    const angles = FINE_BINS.map((bins) => bins * this.#radiansPerBin);
    this.#steps.set([...angles.map(Math.cos), ...angles.map(Math.sin)]);
    this.#running = arena.floats(8 * (segments + 1));
  }

  /**
   * Fills {@link amplitudes} from this arena's samples. The sweep starts at sample `start`, whole or
   * not, and passes through frequency 0 in its middle.
   */
  correlate(samples: CoarseBuffer, start: number): void {
    const { segments, chirpSegments, segmentLength, samplesPerChip } = this.#settings;
    const offset = Math.round(start);
    if (offset < 0 || offset + segments * segmentLength > samples.re.length) {
      throw new RangeError(`a sweep from ${offset} leaves the ${samples.re.length} samples`);
    }
    // To read a chirp late is to raise its tone.
    const raisedBins = (offset - start) / samplesPerChip;
    if (!this.#wasm) {
      this.#sumSegments(samples, offset);
      for (const [i, bins] of FINE_BINS.entries()) this.#slide(bins + raisedBins, i);
      return;
    }
    const angle = raisedBins * this.#radiansPerBin;
    this.#wasm.segmentSums(
      this.#sums.byteOffset,
      samples.re.byteOffset + 2 * offset,
      samples.im.byteOffset + 2 * offset,
      this.#weights.re.byteOffset,
      this.#weights.im.byteOffset,
      segments,
      segmentLength,
    );
    this.#wasm.slideSums(
      this.amplitudes.byteOffset,
      this.#sums.byteOffset,
      segments,
      chirpSegments,
      this.#steps.byteOffset,
      Math.cos(angle),
      Math.sin(angle),
      this.#scale,
      this.#running.byteOffset,
    );
  }

  #sumSegments({ re, im }: CoarseBuffer, offset: number): void {
    const [weights, sums] = [this.#weights, this.#sums];
    sums.fill(0);
    for (let n = 0; n < weights.re.length; n++) {
      const at = 2 * Math.floor(n / this.#settings.segmentLength);
      sums[at] += re[offset + n] * weights.re[n] - im[offset + n] * weights.im[n];
      sums[at + 1] += re[offset + n] * weights.im[n] + im[offset + n] * weights.re[n];
    }
  }

  #slide(bins: number, column: number): void {
    const { segments, chirpSegments } = this.#settings;
    const sums = this.#sums;
    const running = [{ re: 0, im: 0 }];
    for (let n = 0; n < segments; n++) {
      const angle = n * bins * this.#radiansPerBin;
      const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
      running.push({
        re: running[n].re + sums[2 * n] * cos - sums[2 * n + 1] * sin,
        im: running[n].im + sums[2 * n] * sin + sums[2 * n + 1] * cos,
      });
    }
    for (let first = 0; first + chirpSegments <= segments; first++) {
      const [from, to] = [running[first], running[first + chirpSegments]];
      const amplitude = this.#scale * Math.hypot(to.re - from.re, to.im - from.im);
      this.amplitudes[first * FINE_BINS.length + column] = amplitude;
    }
  }
}
