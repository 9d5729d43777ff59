import ndarray, { type NdArray } from 'ndarray';
import {
  type ComplexBuffer,
  copyComplexInto,
  createComplexBuffer,
  viewComplex,
} from './complex.js';
import { requireInteger } from './require.js';
import { requireComplexBuffer } from './require-arrays.js';
import { spectrogram } from './spectra.js';

/** Each call of `spectrogram` plans an FFT, so this many windows are gathered for it. */
const BLOCK_WINDOWS = 2048;
/** Keeps the decibels of silence finite. */
const FLOOR_POWER = 1e-20;

type Picture = { powerDb: NdArray<Float32Array>; sampleCount: number };

/** A spectrogram of a stream of any length in fixed memory: windows are averaged as it grows. */
export class RunningSpectrogram {
  readonly #size: number;
  readonly #block: ComplexBuffer;
  /** Summed power, as rows by bins. */
  readonly #sums: Float64Array;
  #blockSamples = 0;
  #windows = 0;
  #windowsPerRow = 1;

  /** `size` is the number of bins, a power of two. The result has at most `maxWindows` windows. */
  constructor({ size, maxWindows }: { readonly size: number; readonly maxWindows: number }) {
    requireInteger('size', size, 2, 4096);
    requireInteger('maxWindows', maxWindows, 2, 2 ** 16);
    this.#size = size;
    this.#block = createComplexBuffer(((BLOCK_WINDOWS + 1) * size) / 2);
    this.#sums = new Float64Array((maxWindows & ~1) * size);
  }

  push(samples: ComplexBuffer): void {
    requireComplexBuffer('samples', samples);
    const block = this.#block;
    for (let start = 0; start < samples.re.length; ) {
      const piece = viewComplex(samples, start, start + block.re.length - this.#blockSamples);
      copyComplexInto(piece, block, this.#blockSamples);
      start += piece.re.length;
      this.#blockSamples += piece.re.length;
      if (this.#blockSamples < block.re.length) continue;
      this.#addWindows(block);
      this.#blockSamples = this.#size / 2;
      copyComplexInto(viewComplex(block, -this.#blockSamples), block);
    }
  }

  /**
   * Ends the stream, and leaves the object as new. `powerDb` is laid out as by {@link spectrogram},
   * and its windows, all of one length, cover `sampleCount` samples.
   */
  flush(): Picture {
    const picture = this.#draw();
    for (const values of [this.#sums, this.#block.re, this.#block.im]) values.fill(0);
    [this.#blockSamples, this.#windows, this.#windowsPerRow] = [0, 0, 1];
    return picture;
  }

  /** What {@link flush} would give, with the stream left open for more. */
  finish(): Picture {
    const [sums, windows, windowsPerRow] = [this.#sums.slice(), this.#windows, this.#windowsPerRow];
    const picture = this.#draw();
    this.#sums.set(sums);
    [this.#windows, this.#windowsPerRow] = [windows, windowsPerRow];
    return picture;
  }

  #draw(): Picture {
    const size = this.#size;
    const end = this.#windows === 0 ? Math.max(size, this.#blockSamples) : this.#blockSamples;
    this.#addWindows(viewComplex(this.#block, 0, end));
    const rows = Math.ceil(this.#windows / this.#windowsPerRow);
    const values = Float32Array.from(this.#sums.subarray(0, rows * size), (sum, i) => {
      const left = this.#windows - Math.floor(i / size) * this.#windowsPerRow;
      return 10 * Math.log10(sum / Math.min(left, this.#windowsPerRow) + FLOOR_POWER);
    });
    const sampleCount = ((rows * this.#windowsPerRow + 1) * size) / 2;
    return { powerDb: ndarray(values, [rows, size]), sampleCount };
  }

  #addWindows(samples: ComplexBuffer): void {
    const size = this.#size;
    const sums = this.#sums;
    const { data } = spectrogram(samples, { size });
    for (let start = 0; start < data.length; start += size) {
      if ((this.#windows / this.#windowsPerRow) * size === sums.length) this.#halveRows();
      const row = Math.floor(this.#windows++ / this.#windowsPerRow) * size;
      for (let bin = 0; bin < size; bin++) {
        if (Number.isFinite(data[start + bin])) sums[row + bin] += data[start + bin];
      }
    }
  }

  #halveRows(): void {
    const sums = this.#sums;
    for (let i = 0; i < sums.length / 2; i++) {
      const source = 2 * i - (i % this.#size);
      sums[i] = sums[source] + sums[source + this.#size];
    }
    sums.fill(0, sums.length / 2);
    this.#windowsPerRow *= 2;
  }
}
