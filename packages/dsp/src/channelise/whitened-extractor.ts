import type { CoarseFft, CoarseTransform } from '../coarse/fft.js';
import {
  COARSE_ONE,
  type CoarseBuffer,
  roundInto,
  takeCoarse,
  takeShorts,
  viewCoarse,
} from '../coarse/samples.js';
import { type ComplexBuffer, createComplexBuffer } from '../complex.js';
import type { Arena } from '../kernels/arena.js';
import type { WasmFunctions } from '../kernels/wasm-functions.js';
import { unpackPlain } from './bin-packer.js';
import { GROUP_BINS, OVERLAP, type ShortTimeSpectra } from './short-time-spectra.js';
import { swapParts } from './swap-parts.js';

export interface WhitenedSettings {
  /** The size of the inverse transform, a power of two from 64. It sets the output's rate. */
  readonly size: number;
  /** The most slices that one call asks for. */
  readonly maxSlices: number;
  /** How many bins are kept: an even number of groups. More than a slice has go round again. */
  readonly passedBins: number;
  /** The noise has the density of a white stream of this power, at the output's rate. */
  readonly power: number;
}

/** The integer that stands for 1 in the window. */
const WINDOW_ONE = 2 ** 15 - 1;

/**
 * Cuts a part of the band out of short-time spectra as an `Extractor` does, but whitened, and so in
 * coarse samples. It keeps nothing between calls.
 */
export class WhitenedExtractor {
  static words({ size, maxSlices }: WhitenedSettings): number {
    return (maxSlices + 6) * size + 256;
  }

  /** How many samples a slice gives. */
  readonly hop: number;
  /** Output n of slice s is at the time of the input's sample s × its hop, if n is this. */
  readonly origin: number;
  readonly #spectra: ShortTimeSpectra;
  readonly #wasm: WasmFunctions | null;
  readonly #packed: Int32Array;
  readonly #gains: Float32Array;
  readonly #scale: number;
  /** With the parts swapped, the forward transform is the inverse. */
  readonly #swappedBins: CoarseBuffer;
  /** The middle of the bins. The rest stays 0. */
  readonly #passed: CoarseBuffer;
  readonly #transform: CoarseTransform;
  readonly #slice: CoarseBuffer;
  readonly #window: Int16Array;
  readonly #output: CoarseBuffer;
  #unpacked: ComplexBuffer | undefined;

  constructor(arena: Arena, fft: CoarseFft, spectra: ShortTimeSpectra, settings: WhitenedSettings) {
    const { size, maxSlices, passedBins, power } = settings;
    const bins = takeCoarse(arena, size);
    const ones = createComplexBuffer(size);
    ones.re.fill(1);
    this.origin = OVERLAP * size;
    this.hop = size - this.origin;
    this.#spectra = spectra;
    this.#wasm = arena.wasm;
    this.#packed = arena.ints(passedBins);
    this.#gains = arena.floats(passedBins / GROUP_BINS);
    this.#scale = COARSE_ONE * Math.sqrt((1 - OVERLAP) * power);
    this.#swappedBins = swapParts(bins);
    this.#passed = viewCoarse(bins, (size - passedBins) / 2, (size + passedBins) / 2);
    this.#transform = fft.transformWith(ones);
    this.#slice = swapParts(fft.bins);
    this.#window = takeShorts(arena, size);
    roundInto(this.#window, spectra.synthesisWindow(size), WINDOW_ONE);
    this.#output = takeCoarse(arena, (maxSlices + 1) * size);
  }

  /**
   * The samples of some slices, valid until the next call. Slices before 0 are silent.
   *
   * @param centreBins A whole number of groups.
   */
  extract(centreBins: number, firstSlice: number, sliceCount: number): CoarseBuffer {
    const [output, slice] = [this.#output, this.#slice];
    // The slice before the first reaches into it.
    for (let i = 0; i <= sliceCount; i++) {
      this.#whiten(firstSlice + i - 1, centreBins - this.#packed.length / 2);
      this.#transform(this.#swappedBins, 0);
      this.#overlap(output.re, slice.re, i * this.hop);
      this.#overlap(output.im, slice.im, i * this.hop);
    }
    return viewCoarse(output, this.hop, (sliceCount + 1) * this.hop);
  }

  #whiten(slice: number, firstBin: number): void {
    const packed = this.#packed;
    const gains = this.#gains;
    const { re, im } = this.#passed;
    this.#spectra.readBinsInto(packed, slice, firstBin);
    this.#spectra.readGainsInto(gains, slice, firstBin / GROUP_BINS);
    if (this.#wasm) {
      this.#wasm.whitenBins(
        re.byteOffset,
        im.byteOffset,
        packed.byteOffset,
        gains.byteOffset,
        packed.length,
        this.#scale,
      );
      return;
    }
    this.#unpacked ??= createComplexBuffer(packed.length);
    unpackPlain(packed, this.#unpacked);
    for (let k = 0; k < packed.length; k++) {
      const gain = this.#scale * gains[Math.floor(k / GROUP_BINS)];
      re[k] = Math.round(gain * this.#unpacked.re[k]);
      im[k] = Math.round(gain * this.#unpacked.im[k]);
    }
  }

  /** Lays one part of a slice, under its window, on the end of the slice before. */
  #overlap(output: Int16Array, slice: Int16Array, at: number): void {
    const window = this.#window;
    if (this.#wasm) {
      const to = output.byteOffset + 2 * at;
      this.#wasm.overlapCoarse(to, slice.byteOffset, window.byteOffset, window.length, this.origin);
      return;
    }
    for (let n = 0; n < window.length; n++) {
      const before = n < this.origin ? output[at + n] : 0;
      output[at + n] = before + Math.round((slice[n] * window[n]) / WINDOW_ONE);
    }
  }
}
