import { type ComplexBuffer, viewComplex } from '../complex.js';
import type { Arena } from '../kernels/arena.js';
import { createFftKernel, type FftKernel, fftKernelWords } from '../kernels/fft-kernel.js';
import { Mixer } from '../resample/mixer.js';
import { BinPacker } from './bin-packer.js';
import { OVERLAP, type ShortTimeSpectra } from './short-time-spectra.js';
import { swapParts } from './swap-parts.js';
import { Taper } from './taper.js';

export interface ExtractorSettings {
  /** The size of the inverse transform, a power of two from 128. It sets the output's rate. */
  readonly size: number;
  /** The most slices that one call asks for. */
  readonly maxSlices: number;
}

/** A channel is flat over this part of its rate, and fades to nothing at its edges. */
const FLAT_PART = 0.85;

/**
 * The other half of an FFT channeliser: cuts a channel at any frequency out of short-time spectra,
 * at a cost that depends only on the channel's own rate. It keeps nothing between calls, so one
 * serves all channels of its size, and any stretch that the spectra still hold.
 */
export class Extractor {
  /** Moved by a multiple of this many bins, a slice needs no turn of phase to join the one before. */
  static readonly seamlessBins = 1 / OVERLAP;

  static words({ size, maxSlices }: ExtractorSettings): number {
    return (2 * (maxSlices + 1) + 8) * size + fftKernelWords(size) + 512;
  }

  /** How many samples a slice gives. */
  readonly hop: number;
  /** Output n of slice s is at the time of the input's sample s × its hop, if n is this. */
  readonly origin: number;
  readonly #spectra: ShortTimeSpectra;
  readonly #fft: FftKernel;
  readonly #mixer: Mixer;
  readonly #bins: ComplexBuffer;
  readonly #packer: BinPacker;
  readonly #response: Taper | undefined;
  readonly #samples: ComplexBuffer;
  /** With the parts swapped, the forward transform is the inverse. */
  readonly #swapped: readonly [ComplexBuffer, ComplexBuffer];
  readonly #rise: Taper;
  readonly #rest: Taper;
  readonly #output: ComplexBuffer;

  constructor(arena: Arena, spectra: ShortTimeSpectra, settings: ExtractorSettings) {
    const { size, maxSlices } = settings;
    const window = spectra.synthesisWindow(size);
    this.origin = OVERLAP * size;
    this.hop = size - this.origin;
    this.#spectra = spectra;
    this.#fft = createFftKernel(arena, size);
    this.#mixer = new Mixer(arena);
    this.#bins = arena.complex(size);
    this.#packer = new BinPacker(arena, this.#bins);
    this.#samples = arena.complex(size);
    this.#swapped = [swapParts(this.#bins), swapParts(this.#samples)];
    this.#rise = new Taper(arena, window.subarray(0, this.origin));
    this.#rest = new Taper(arena, window.subarray(this.origin));
    this.#output = arena.complex((maxSlices + 1) * size);
    if (size < spectra.size) this.#response = new Taper(arena, responseOf(size));
  }

  /**
   * The channel's samples for some slices, valid until the next call. Slices before 0 are silent.
   *
   * @param centreBins Its centre, which need not be whole.
   */
  extract(centreBins: number, firstSlice: number, sliceCount: number): ComplexBuffer {
    const { hop, origin } = this;
    const output = this.#output;
    const middleBin = Extractor.seamlessBins * Math.round(centreBins / Extractor.seamlessBins);
    // The slice before the first reaches into it.
    for (let i = 0; i <= sliceCount; i++) {
      this.#invert(firstSlice + i - 1, middleBin);
      if (i > 0) this.#rise.addInto(this.#samples, 0, output, i * hop);
      this.#rest.applyInto(this.#samples, origin, output, i * hop + origin);
    }
    const channel = viewComplex(output, hop, (sliceCount + 1) * hop);
    const turnsPerSample = (middleBin - centreBins) / (hop + origin);
    const phaseTurns = (turnsPerSample * (firstSlice * hop - origin)) % 1;
    if (turnsPerSample !== 0) {
      this.#mixer.mixInto(channel, channel, { phaseTurns, turnsPerSample, conjugate: false });
    }
    return channel;
  }

  #invert(slice: number, middleBin: number): void {
    const bins = this.#bins;
    this.#spectra.readBinsInto(this.#packer.packed, slice, middleBin - bins.re.length / 2);
    this.#packer.unpack();
    this.#response?.applyInto(bins, 0, bins, 0);
    this.#fft.forward(this.#swapped[0], this.#swapped[1]);
  }
}

/** A raised cosine. */
function responseOf(size: number): Float32Array {
  const fadeBins = ((1 - FLAT_PART) * size) / 2;
  return new Float32Array(size).map(
    (_, bin) => Math.sin((Math.PI / 2) * Math.min(1, Math.min(bin, size - bin) / fadeBins)) ** 2,
  );
}
