import { createChirp } from '../chirp.js';
import { type Complex, type ComplexBuffer, copyComplexInto } from '../complex.js';
import type { Arena, LocatedBuffer } from './arena.js';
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

/** The most segments that are summed in one call. */
const MAX_SEGMENTS = 16;

/** Correlates the samples of one symbol with one chirp. */
export class ChirpCorrelator {
  static words(sf: number): number {
    return 10 * 2 ** sf + 2 * MAX_SEGMENTS + 320;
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
  readonly #segments: ComplexBuffer;
  /** Asking an array for its address is a call that V8 does not inline. */
  readonly #at: Readonly<
    Record<'samples' | 'up' | 'segments', LocatedBuffer> &
      Record<'downIm' | 'ramp' | 'sums', number>
  >;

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
    this.#segments = arena.complex(MAX_SEGMENTS);
    this.#at = {
      samples: arena.locate(this.samples),
      up: arena.locate(this.#up),
      segments: arena.locate(this.#segments),
      downIm: arena.address(this.#downIm),
      ramp: arena.address(this.#ramp),
      sums: arena.address(this.#sums),
    };
    copyComplexInto(chirp, this.#up);
    copyComplexInto(chirp, this.#up, chips);
    for (let n = 0; n < chips; n++) {
      this.#downIm[n] = -chirp.im[n];
      this.#ramp[n] = (n + 0.5) / chips - 0.5;
    }
    this.#downIm.copyWithin(chips, 0, chips);
    this.#ramp.copyWithin(chips, 0, chips);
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
    const count = segments.re.length;
    const length = this.#chips / count;
    if (this.#wasm && count <= MAX_SEGMENTS) {
      const { re, im } = this.#segments;
      const at = this.#at;
      const energy = this.#wasm.segmentSumsAndEnergy(
        at.segments.re,
        at.segments.im,
        at.samples.re,
        at.samples.im,
        at.up.re,
        down ? at.up.im : at.downIm,
        count,
        length,
      );
      for (let i = 0; i < count; i++) {
        segments.re[i] = re[i];
        segments.im[i] = im[i];
      }
      return energy;
    }
    let energy = 0;
    for (let i = 0; i < count; i++) {
      const sums = this.#sum(0, down, i * length, (i + 1) * length);
      segments.re[i] = sums[0];
      segments.im[i] = sums[1];
      energy += sums[6];
    }
    return energy;
  }

  /** Takes off the samples the up-chirp of shift `symbol` that has this correlation with them. */
  subtract(symbol: number, correlation: Complex): void {
    const { re, im } = this.samples;
    const up = this.#up;
    const chips = this.#chips;
    const gainRe = -(correlation.re * up.re[symbol] + correlation.im * up.im[symbol]) / chips;
    const gainIm = -(correlation.im * up.re[symbol] - correlation.re * up.im[symbol]) / chips;
    if (this.#wasm) {
      const at = this.#at;
      const fromRe = at.up.re + 4 * symbol;
      const fromIm = at.up.im + 4 * symbol;
      this.#wasm.addScaled(at.samples.re, at.samples.im, fromRe, fromIm, chips, gainRe, gainIm);
      return;
    }
    for (let n = 0; n < chips; n++) {
      re[n] += gainRe * up.re[n + symbol] - gainIm * up.im[n + symbol];
      im[n] += gainRe * up.im[n + symbol] + gainIm * up.re[n + symbol];
    }
  }

  #sum(symbol: number, down: boolean, start: number, end: number): Float32Array {
    const { samples } = this;
    const weightRe = this.#up.re;
    const weightIm = down ? this.#up.im : this.#downIm;
    const ramp = this.#ramp;
    const sums = this.#sums;
    if (this.#wasm) {
      const at = this.#at;
      const shifted = 4 * (start + symbol);
      this.#wasm.weightedSums(
        at.sums,
        at.samples.re + 4 * start,
        at.samples.im + 4 * start,
        at.up.re + shifted,
        (down ? at.up.im : at.downIm) + shifted,
        at.ramp + 4 * start,
        at.ramp + shifted,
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
