import type { Arena } from '../kernels/arena.js';
import type { WasmFunctions } from '../kernels/wasm-functions.js';
import { takeShorts } from './samples.js';
import { POWER_ONE, type WideChirpSpectrum } from './wide-chirp-spectrum.js';

/** How a spectrum joins the sums: sum = `decay` sum + min(a pair of powers, `cap`). */
export interface PairAccumulation {
  /** A multiple of 1/64. */
  readonly decay: number;
  /** At most 64 (1 - `decay`), so that a sum fits its 16 bits. */
  readonly cap: number;
  readonly threshold: number;
}

/** The integer that stands for a decay of 1. */
const DECAY_ONE = 64;

/**
 * For each bin k of a {@link WideChirpSpectrum}, a decaying sum of the powers in k and k + 2^SF. The
 * sums may move along the bins, to follow a tone that drifts.
 */
export class PairSums {
  static words(size: number): number {
    return size / 2 + 32;
  }

  /** The mean of a sum in noise. */
  readonly noiseSum: number;
  readonly #wasm: WasmFunctions | null;
  readonly #spectrum: WideChirpSpectrum;
  readonly #sums: Int16Array;
  readonly #addresses: { readonly sums: number; readonly powers: number; readonly found: number };
  readonly #decay: number;
  readonly #cap: number;
  readonly #floor: number;
  /** The bin of the first sum. */
  #shift = 0;

  constructor(arena: Arena, spectrum: WideChirpSpectrum, accumulation: PairAccumulation) {
    this.noiseSum = 2 / (1 - accumulation.decay);
    this.#wasm = arena.wasm;
    this.#spectrum = spectrum;
    this.#sums = takeShorts(arena, spectrum.size);
    const views = [this.#sums, spectrum.powers, spectrum.found];
    const [sums, powers, found] = views.map((view) => view.byteOffset);
    this.#addresses = { sums, powers, found };
    this.#decay = DECAY_ONE * accumulation.decay;
    this.#cap = Math.round(POWER_ONE * accumulation.cap);
    this.#floor = Math.round(POWER_ONE * accumulation.threshold);
    this.reset();
  }

  reset(): void {
    this.#sums.fill(POWER_ONE * this.noiseSum);
  }

  /**
   * Adds the spectrum as it now stands, and counts the sums that reach the threshold.
   * {@link foundAt} gives them, until the spectrum is next used.
   *
   * @param shift How many whole bins the sums have moved in all.
   */
  add(shift: number): number {
    const { powers, found, size, chips } = this.#spectrum;
    const sums = this.#sums;
    this.#shift = shift & (size - 1);
    if (this.#wasm) {
      return this.#wasm.accumulatePairs(
        this.#addresses.sums,
        this.#addresses.powers,
        size,
        this.#shift,
        this.#shift + chips,
        this.#decay,
        this.#cap,
        this.#floor,
        this.#addresses.found,
      );
    }
    let count = 0;
    for (let k = 0; k < size; k++) {
      const pair = powers[(k + shift) & (size - 1)] + powers[(k + shift + chips) & (size - 1)];
      const sum = Math.floor((sums[k] * this.#decay) / DECAY_ONE) + Math.min(this.#cap, pair);
      if (sum >= this.#floor) found[count++] = k;
      sums[k] = sum;
    }
    return count;
  }

  /** The lower bin of one of the pairs that {@link add} counted. */
  foundAt(index: number): number {
    const { found, size } = this.#spectrum;
    return (found[index] + this.#shift) & (size - 1);
  }

  /** The sum of the pair whose lower bin this is, counted round the circle. */
  sumAt(bin: number): number {
    return this.#sums[(bin - this.#shift) & (this.#sums.length - 1)] / POWER_ONE;
  }
}
