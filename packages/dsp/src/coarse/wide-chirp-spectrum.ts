import type { Arena } from '../kernels/arena.js';
import type { WasmFunctions } from '../kernels/wasm-functions.js';
import { createDechirp } from './dechirp.js';
import type { CoarseFft, CoarseTransform } from './fft.js';
import { COARSE_ONE, type CoarseBuffer, takeShorts } from './samples.js';

/** The integer that stands for a power of 1. Powers are clipped at about 2,000. */
export const POWER_ONE = 16;

/** So many powers are repeated after the last, for the kernels to read across the end. */
const WRAPPED_POWERS = 32;

const MAX_SHORT = 2 ** 15 - 1;

/**
 * Dechirps one symbol's time of a band that is several bandwidths wide. A chirp of the right slope,
 * at any frequency, leaves two tones 2^SF bins apart: one from before its fold, and one from after.
 * White noise of unit power leaves unit power in each bin.
 */
export class WideChirpSpectrum {
  static words(size: number): number {
    return 2.5 * size + 128;
  }

  readonly size: number;
  readonly chips: number;
  /** @internal In units of `POWER_ONE`. */
  readonly powers: Int16Array;
  /** @internal Room for a list of bins. */
  readonly found: Int32Array;
  readonly #wasm: WasmFunctions | null;
  readonly #bins: CoarseBuffer;
  /** Looking these up takes a third as long as the smallest transform. */
  readonly #addresses: { readonly powers: number; readonly re: number; readonly im: number };
  readonly #transform: CoarseTransform;

  /** @param samplesPerChip A power of two from 2. */
  constructor(arena: Arena, fft: CoarseFft, sf: number, samplesPerChip: number) {
    this.chips = 2 ** sf;
    this.size = samplesPerChip * this.chips;
    this.powers = takeShorts(arena, this.size + WRAPPED_POWERS);
    this.found = arena.ints(this.size);
    this.#wasm = arena.wasm;
    this.#bins = fft.bins;
    const [powers, re, im] = [this.powers, fft.bins.re, fft.bins.im].map((view) => view.byteOffset);
    this.#addresses = { powers, re, im };
    this.#transform = fft.transformWith(createDechirp(this.size, sf, samplesPerChip));
  }

  /** Takes the spectrum of this arena's samples from `offset` on. */
  transform(samples: CoarseBuffer, offset: number): void {
    const { powers, size } = this;
    const { re, im } = this.#bins;
    this.#transform(samples, offset);
    if (this.#wasm) {
      const at = this.#addresses;
      this.#wasm.coarsePowers(at.powers, at.re, at.im, size);
      return;
    }
    for (let k = 0; k < size; k++) {
      const power = (re[k] ** 2 + im[k] ** 2) / COARSE_ONE ** 2;
      powers[k] = Math.min(MAX_SHORT, Math.round(POWER_ONE * power));
    }
  }

  /** The power in a bin, counted round the circle. */
  powerAt(bin: number): number {
    return this.powers[bin & (this.size - 1)] / POWER_ONE;
  }
}
