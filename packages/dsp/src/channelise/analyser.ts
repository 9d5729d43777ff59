import { type ComplexBuffer, copyComplexInto, viewComplex } from '../complex.js';
import type { Arena } from '../kernels/arena.js';
import { createFftKernel, type FftKernel, fftKernelWords } from '../kernels/fft-kernel.js';
import { BinPacker } from './bin-packer.js';
import { type ShortTimeSpectra, sliceWindow } from './short-time-spectra.js';
import { Taper } from './taper.js';
import { Whitener } from './whitener.js';

/**
 * The shared half of an FFT channeliser: one transform of each slice of a stream, from which an
 * `Extractor` cuts any number of channels. The bins are divided by the slice's size.
 */
export class Analyser {
  static words(size: number): number {
    return 6 * size + fftKernelWords(size) + Whitener.words(size) + 256;
  }

  readonly #spectra: ShortTimeSpectra;
  readonly #fft: FftKernel;
  readonly #window: Taper;
  readonly #whitener: Whitener;
  readonly #samples: ComplexBuffer;
  readonly #bins: ComplexBuffer;
  readonly #packer: BinPacker;
  #slice = 0;

  constructor(arena: Arena, spectra: ShortTimeSpectra) {
    const { size } = spectra;
    this.#spectra = spectra;
    this.#fft = createFftKernel(arena, size);
    this.#window = new Taper(
      arena,
      sliceWindow(size).map((weight) => weight / size),
    );
    this.#whitener = new Whitener(arena, size);
    this.#samples = arena.complex(size);
    this.#bins = arena.complex(size);
    this.#packer = new BinPacker(arena, this.#bins);
  }

  /** Takes the next samples, a whole number of hops, and writes the slices that they complete. */
  push(block: ComplexBuffer): void {
    const { size, hop } = this.#spectra;
    const [samples, bins] = [this.#samples, this.#bins];
    for (let start = 0; start < block.re.length; start += hop, this.#slice++) {
      samples.re.copyWithin(0, hop);
      samples.im.copyWithin(0, hop);
      copyComplexInto(viewComplex(block, start, start + hop), samples, size - hop);
      this.#window.applyInto(samples, 0, bins, 0);
      this.#fft.forward(bins, bins);
      this.#packer.pack();
      this.#spectra.write(
        this.#slice,
        this.#packer.packed,
        this.#whitener.gainsOf(bins, this.#slice),
      );
    }
  }

  reset(): void {
    this.#slice = 0;
    this.#samples.re.fill(0);
    this.#samples.im.fill(0);
  }
}
