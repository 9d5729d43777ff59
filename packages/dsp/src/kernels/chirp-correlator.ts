import { createChirp } from '../chirp.js';
import { type Complex, type ComplexBuffer, copyComplexInto } from '../complex.js';
import type { Arena } from './arena.js';
import type { WasmFunctions } from './wasm-functions.js';

/** Sums over z, the samples times the conjugate of a chirp that starts at phase 0. */
export interface ChirpSums {
  /** Σ z: the correlation. */
  readonly plain: Complex;
  /** Σ z r, with r the time from the middle of the chirp, in symbols. It shows a carrier error. */
  readonly byTime: Complex;
  /** Σ z g, with g the frequency of the up-chirp in cycles a chip. It shows a timing error. */
  readonly byFrequency: Complex;
  /** Σ |z|². */
  readonly energy: number;
}

/** Correlates the samples of one symbol with one chirp. */
export class ChirpCorrelator {
  static words(sf: number): number {
    return 10 * 2 ** sf + 256;
  }

  /** The symbol to be correlated. It lies in the arena, for other kernels to fill and read. */
  readonly samples: ComplexBuffer;
  readonly #wasm: WasmFunctions | null;
  readonly #chips: number;
  /** Two periods of each: but for a constant, the chirp of shift s is the base chirp from chip s. */
  readonly #up: ComplexBuffer;
  readonly #downIm: Float32Array;
  readonly #ramp: Float32Array;
  readonly #sums: Float32Array;

  constructor(arena: Arena, sf: number) {
    const chips = 2 ** sf;
    const chirp = createChirp({ sf });
    this.#wasm = arena.wasm;
    this.#chips = chips;
    this.samples = arena.complex(chips);
    this.#up = arena.complex(2 * chips);
    this.#downIm = arena.floats(2 * chips);
    this.#ramp = arena.floats(2 * chips);
    this.#sums = arena.floats(7);
    copyComplexInto(chirp, this.#up);
    copyComplexInto(chirp, this.#up, chips);
    for (let n = 0; n < 2 * chips; n++) {
      this.#downIm[n] = -this.#up.im[n];
      this.#ramp[n] = ((n % chips) + 0.5) / chips - 0.5;
    }
  }

  /** The sums over chips `start` to `end`, both multiples of 4, of the chirp of shift `symbol`. */
  correlate(symbol: number, down: boolean, start = 0, end = this.#chips): ChirpSums {
    const sums = this.#sum(symbol, down, start, end);
    const turnRe = this.#up.re[symbol];
    const turnIm = (down ? this.#up.im : this.#downIm)[symbol];
    const unturned = (at: number): Complex => ({
      re: sums[at] * turnRe + sums[at + 1] * turnIm,
      im: sums[at + 1] * turnRe - sums[at] * turnIm,
    });
    return { plain: unturned(0), byTime: unturned(2), byFrequency: unturned(4), energy: sums[6] };
  }

  /** Fills `segments` with Σ z over equal parts of the unshifted chirp, and returns Σ |z|². */
  segmentsInto(down: boolean, segments: ComplexBuffer): number {
    const length = this.#chips / segments.re.length;
    let energy = 0;
    for (let i = 0; i < segments.re.length; i++) {
      const sums = this.#sum(0, down, i * length, (i + 1) * length);
      segments.re[i] = sums[0];
      segments.im[i] = sums[1];
      energy += sums[6];
    }
    return energy;
  }

  #sum(symbol: number, down: boolean, start: number, end: number): Float32Array {
    const { samples } = this;
    const weightRe = this.#up.re;
    const weightIm = down ? this.#up.im : this.#downIm;
    const ramp = this.#ramp;
    const sums = this.#sums;
    if (this.#wasm) {
      const shifted = 4 * (start + symbol);
      this.#wasm.weightedSums(
        sums.byteOffset,
        samples.re.byteOffset + 4 * start,
        samples.im.byteOffset + 4 * start,
        weightRe.byteOffset + shifted,
        weightIm.byteOffset + shifted,
        ramp.byteOffset + 4 * start,
        ramp.byteOffset + shifted,
        end - start,
      );
    } else {
      sums.fill(0);
      for (let n = start; n < end; n++) {
        const re = samples.re[n] * weightRe[n + symbol] - samples.im[n] * weightIm[n + symbol];
        const im = samples.re[n] * weightIm[n + symbol] + samples.im[n] * weightRe[n + symbol];
        sums[0] += re;
        sums[1] += im;
        sums[2] += re * ramp[n];
        sums[3] += im * ramp[n];
        sums[4] += re * ramp[n + symbol];
        sums[5] += im * ramp[n + symbol];
        sums[6] += re * re + im * im;
      }
    }
    return sums;
  }
}
