import { type ComplexBuffer, createComplexBuffer } from '../complex.js';
import type { Arena } from './arena.js';
import { FftKernel, type FftWeights, fftKernelWords } from './fft-kernel.js';
import type { WasmFunctions } from './wasm-functions.js';

/** How a spectrum joins a running sum: sum = `decay` sum + min(a pair of powers, `cap`). */
export interface PairAccumulation {
  readonly decay: number;
  readonly cap: number;
  readonly threshold: number;
}

/**
 * Fills `weights` with what turns an endless up-chirp into a tone, of the frequency that the chirp
 * has in their middle. White noise of unit power then gives unit power over one symbol.
 */
export function fillDechirp(weights: ComplexBuffer, chips: number, samplesPerChip: number): void {
  const { re, im } = weights;
  const scale = 1 / Math.sqrt(chips * samplesPerChip);
  for (let n = 0; n < re.length; n++) {
    const angle = (-Math.PI * ((n - re.length / 2) / samplesPerChip) ** 2) / chips;
    re[n] = scale * Math.cos(angle);
    im[n] = scale * Math.sin(angle);
  }
}

/**
 * Dechirps one symbol's time of a band that is several bandwidths wide. A chirp of the right slope,
 * at any frequency, leaves two tones 2^SF bins apart: one from before its fold, and one from after.
 */
export class WideChirpSpectrum {
  static words(size: number): number {
    return 4 * size + fftKernelWords(size) + 256;
  }

  readonly size: number;
  readonly #chips: number;
  readonly #bins: ComplexBuffer;
  readonly #wasm: WasmFunctions | null;
  readonly #fft: FftKernel;
  readonly #weights: FftWeights;

  /** @param samplesPerChip A power of two. */
  constructor(arena: Arena, sf: number, samplesPerChip: number) {
    const size = samplesPerChip * 2 ** sf;
    const weights = createComplexBuffer(size);
    const fft = new FftKernel(arena, size);
    fillDechirp(weights, 2 ** sf, samplesPerChip);
    this.size = size;
    this.#chips = 2 ** sf;
    this.#bins = arena.complex(size);
    this.#wasm = arena.wasm;
    this.#fft = fft;
    this.#weights = fft.storeWeights(weights);
  }

  /** Takes the spectrum of this arena's samples from `offset` on. */
  transform(samples: ComplexBuffer, offset: number): void {
    this.#fft.forward(samples, this.#bins, offset, this.#weights);
  }

  /** The power in a bin, counted round the circle. */
  powerAt(bin: number): number {
    const k = bin & (this.size - 1);
    return this.#bins.re[k] ** 2 + this.#bins.im[k] ** 2;
  }

  /** Adds bins k and k + 2^SF to `sums[k]`, of this arena, and tells whether any reaches the threshold. */
  accumulatePairsInto(sums: Float32Array, { decay, cap, threshold }: PairAccumulation): boolean {
    const { size } = this;
    const chips = this.#chips;
    if (this.#wasm) {
      const [re, im] = [this.#bins.re.byteOffset, this.#bins.im.byteOffset];
      return (
        this.#wasm.accumulatePairs(sums.byteOffset, re, im, size, chips, decay, cap, threshold) !==
        0
      );
    }
    let reached = false;
    for (let k = 0; k < size; k++) {
      sums[k] = decay * sums[k] + Math.min(cap, this.powerAt(k) + this.powerAt(k + chips));
      reached ||= sums[k] >= threshold;
    }
    return reached;
  }
}
