import { type ComplexBuffer, viewComplex } from '../complex.js';
import type { Arena } from '../kernels/arena.js';
import { createFftKernel, type FftKernel, fftKernelWords } from '../kernels/fft-kernel.js';
import type { WasmFunctions } from '../kernels/wasm-functions.js';
import { Mixer } from '../resample/mixer.js';
import { BinPacker } from './bin-packer.js';
import { GROUP_BINS, OVERLAP, type ShortTimeSpectra, sliceWindow } from './short-time-spectra.js';
import { Taper } from './taper.js';

export interface ExtractorSettings {
  /** The size of the inverse transform, a power of two from 128. It sets the output's rate. */
  readonly size: number;
  /** The most slices that one call asks for. */
  readonly maxSlices: number;
  /**
   * Asks for a whitened channel of this many bins, a multiple of 32. Its noise has the density of
   * a white stream of unit power at the output's rate.
   */
  readonly whitenedBins?: number;
  /** What the output's power is multiplied by; 1 by default. */
  readonly powerGain?: number;
}

/** A true channel is flat over this part of its rate, and fades to nothing at its edges. */
const FLAT_PART = 0.85;

/** Moved by a multiple of this many bins, a slice needs no turn of phase to join the one before. */
const SEAMLESS_BINS = 1 / OVERLAP;

/**
 * The other half of an FFT channeliser: cuts a channel at any frequency out of short-time spectra,
 * at a cost that depends only on the channel's own rate. It keeps nothing between calls, so one
 * serves all channels of its size, and any stretch that the spectra still hold.
 */
export class Extractor {
  static words({ size, maxSlices }: ExtractorSettings): number {
    return (2 * (maxSlices + 1) + 8) * size + fftKernelWords(size) + 512;
  }

  /** How many samples a slice gives. */
  readonly hop: number;
  /** Output n of slice s is at the time of the input's sample s × its hop, if n is this. */
  readonly origin: number;
  readonly #spectra: ShortTimeSpectra;
  readonly #wasm: WasmFunctions | null;
  readonly #fft: FftKernel;
  readonly #mixer: Mixer;
  readonly #bins: ComplexBuffer;
  /** The middle of `#bins`. The rest stays 0. */
  readonly #passed: ComplexBuffer;
  readonly #packer: BinPacker;
  readonly #gains: Float32Array | undefined;
  readonly #response: Taper | undefined;
  readonly #samples: ComplexBuffer;
  /** With the parts swapped, the forward transform is the inverse. */
  readonly #swapped: readonly [ComplexBuffer, ComplexBuffer];
  readonly #rise: Taper;
  readonly #rest: Taper;
  readonly #output: ComplexBuffer;

  constructor(arena: Arena, spectra: ShortTimeSpectra, settings: ExtractorSettings) {
    const { size, maxSlices, whitenedBins, powerGain = 1 } = settings;
    const passedBins = Math.min(whitenedBins ?? size, spectra.size);
    const gain = Math.sqrt(powerGain * (whitenedBins ? (1 - OVERLAP) / size : 1));
    // The window is laid on the times of the input's, whose samples may be closer together.
    const shift = (size / spectra.size - 1) / 2;
    // The channel's centre lies in the middle bin, and turning every other sample brings it to 0.
    const weightAt = (n: number): number => gain * (n % 2 ? -1 : 1) * sliceWindow(size, n + shift);
    this.origin = OVERLAP * size;
    this.hop = size - this.origin;
    this.#spectra = spectra;
    this.#wasm = arena.wasm as WasmFunctions | null;
    this.#fft = createFftKernel(arena, size);
    this.#mixer = new Mixer(arena);
    this.#bins = arena.complex(size);
    this.#passed = viewComplex(this.#bins, (size - passedBins) / 2, (size + passedBins) / 2);
    this.#packer = new BinPacker(arena, this.#passed);
    this.#samples = arena.complex(size);
    this.#swapped = [swap(this.#bins), swap(this.#samples)];
    this.#rise = new Taper(arena, this.origin, weightAt);
    this.#rest = new Taper(arena, this.hop, (n) => weightAt(this.origin + n));
    this.#output = arena.complex((maxSlices + 1) * size);
    if (whitenedBins) this.#gains = arena.floats(passedBins / GROUP_BINS);
    else if (size < spectra.size) this.#response = new Taper(arena, size, responseOf(size));
  }

  /**
   * The channel's samples for some slices, valid until the next call. Slices before 0 are silent.
   *
   * @param centreBins Its centre, which need not be whole.
   */
  extract(centreBins: number, firstSlice: number, sliceCount: number): ComplexBuffer {
    const { hop, origin } = this;
    const output = this.#output;
    const step = this.#gains ? GROUP_BINS : SEAMLESS_BINS;
    const middleBin = step * Math.round(centreBins / step);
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
    const passed = this.#passed;
    const firstBin = middleBin - passed.re.length / 2;
    if (slice < 0) {
      this.#samples.re.fill(0);
      this.#samples.im.fill(0);
      return;
    }
    this.#spectra.readBinsInto(this.#packer.packed, slice, firstBin);
    this.#packer.unpack();
    this.#response?.applyInto(passed, 0, passed, 0);
    if (this.#gains) {
      this.#spectra.readGainsInto(this.#gains, slice, firstBin / GROUP_BINS);
      this.#whiten(this.#gains);
    }
    this.#fft.forward(this.#swapped[0], this.#swapped[1]);
  }

  #whiten(gains: Float32Array): void {
    const { re, im } = this.#passed;
    if (this.#wasm) {
      this.#wasm.scaleGroups(re.byteOffset, im.byteOffset, gains.byteOffset, gains.length);
      return;
    }
    for (let k = 0; k < re.length; k++) {
      re[k] *= gains[Math.floor(k / GROUP_BINS)];
      im[k] *= gains[Math.floor(k / GROUP_BINS)];
    }
  }
}

function swap({ re, im }: ComplexBuffer): ComplexBuffer {
  return { re: im, im: re };
}

/** A raised cosine. */
function responseOf(size: number): (bin: number) => number {
  const fadeBins = ((1 - FLAT_PART) * size) / 2;
  return (bin) => Math.sin((Math.PI / 2) * Math.min(1, Math.min(bin, size - bin) / fadeBins)) ** 2;
}
