import type { ComplexBuffer } from '../complex.js';
import type { Arena } from './arena.js';
import type { WasmFunctions } from './wasm-functions.js';
import { fillDechirp } from './wide-chirp-spectrum.js';

export interface SweepSettings {
  readonly sf: number;
  /** Whole or not. */
  readonly samplesPerChip: number;
  readonly segments: number;
  /** A multiple of 4. */
  readonly segmentLength: number;
}

/** Correlates samples, segment by segment, with an up-chirp that never folds, however long. */
export class SweepCorrelator {
  static words({ segments, segmentLength }: SweepSettings): number {
    return 2 * segments * (segmentLength + 1) + 256;
  }

  readonly #wasm: WasmFunctions | null;
  readonly #segmentLength: number;
  readonly #weights: ComplexBuffer;
  readonly #sums: ComplexBuffer;

  constructor(arena: Arena, { sf, samplesPerChip, segments, segmentLength }: SweepSettings) {
    this.#wasm = arena.wasm;
    this.#segmentLength = segmentLength;
    this.#weights = arena.complex(segments * segmentLength);
    this.#sums = arena.complex(segments);
    fillDechirp(this.#weights, 2 ** sf, samplesPerChip);
  }

  /**
   * Each segment's sum, valid until the next call, over this arena's samples from `offset` on. The
   * chirp passes through frequency 0 in their middle.
   */
  correlate({ re, im }: ComplexBuffer, offset: number): ComplexBuffer {
    const [weights, sums] = [this.#weights, this.#sums];
    if (offset < 0 || offset + weights.re.length > re.length) {
      throw new RangeError(`a sweep from sample ${offset} leaves the ${re.length} that there are`);
    }
    if (this.#wasm) {
      this.#wasm.segmentSums(
        sums.re.byteOffset,
        sums.im.byteOffset,
        re.byteOffset + 4 * offset,
        im.byteOffset + 4 * offset,
        weights.re.byteOffset,
        weights.im.byteOffset,
        sums.re.length,
        this.#segmentLength,
      );
      return sums;
    }
    sums.re.fill(0);
    sums.im.fill(0);
    for (let n = 0; n < weights.re.length; n++) {
      const segment = Math.floor(n / this.#segmentLength);
      sums.re[segment] += re[offset + n] * weights.re[n] - im[offset + n] * weights.im[n];
      sums.im[segment] += re[offset + n] * weights.im[n] + im[offset + n] * weights.re[n];
    }
    return sums;
  }
}
