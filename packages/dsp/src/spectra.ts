import ndarray, { type NdArray } from 'ndarray';
import { type ComplexBuffer, createComplexBuffer } from './complex.js';
import { Fft } from './fft.js';
import { type OverlapGrid, requireGrid } from './grid.js';
import { BurstWorkspace } from './kernels/burst-workspace.js';
import { requireInteger } from './require.js';
import { requireComplexBuffer, requireFiniteSamples } from './require-arrays.js';
import { requireOptions } from './require-options.js';

/**
 * The coherent spectrum of every whole window of a burst, as windows by bins. Entry (i, u) is the
 * real part of the paper's V[u] for slot i: a lone unit chirp gives √M at its symbol.
 */
export function dechirpedSpectra(grid: OverlapGrid, samples: ComplexBuffer): NdArray<Float32Array> {
  requireGrid(grid);
  requireFiniteSamples('samples', samples);
  const { chips, stepChips } = grid;
  const windows = Math.max(0, Math.floor((samples.re.length - chips) / stepChips) + 1);
  const kernel = new BurstWorkspace(grid).kernelFor(windows + 1);
  kernel.load(samples, { re: Math.sqrt(chips), im: 0 });
  const values = new Float32Array(windows * chips);
  for (let slot = 0; slot < windows; slot++) {
    kernel.correlate(slot);
    values.set(kernel.row, slot * chips);
  }
  return ndarray(values, [windows, chips]);
}

export interface SpectrogramOptions {
  /** The samples in a window. Unless `bins` is given, also the number of bins: a power of two. */
  readonly size: number;
  /** The samples from one window to the next; half of `size` by default. */
  readonly hop?: number;
  /** A power of two above `size` pads each window with zeros, for a smoother picture. */
  readonly bins?: number;
}

/**
 * Power in Hann windows, as windows by bins. Bin 0 is minus half the sample rate, and the
 * middle one is 0 Hz. A unit tone in the middle of a bin gives 1. Recordings do hold NaN
 * samples, so one is no error: it makes its own windows NaN.
 */
export function spectrogram(
  samples: ComplexBuffer,
  options: SpectrogramOptions,
): NdArray<Float32Array> {
  requireComplexBuffer('samples', samples);
  requireOptions('spectrogram', options, ['size', 'hop', 'bins']);
  const { size, hop = size / 2, bins = size } = options;
  const fft = new Fft(bins);
  requireInteger('size', size, 1, bins);
  requireInteger('hop', hop, 1, Number.MAX_SAFE_INTEGER);
  const hann = Float64Array.from(
    { length: size },
    (_, n) => (1 - Math.cos((2 * Math.PI * n) / size)) / size,
  );
  const windows = Math.max(0, Math.floor((samples.re.length - size) / hop) + 1);
  const power = new Float32Array(windows * bins);
  const work = createComplexBuffer(bins);
  for (let window = 0; window < windows; window++) {
    for (let n = 0; n < size; n++) {
      work.re[n] = hann[n] * samples.re[window * hop + n];
      work.im[n] = hann[n] * samples.im[window * hop + n];
    }
    work.re.fill(0, size);
    work.im.fill(0, size);
    fft.forwardInto(work, work);
    for (let k = 0; k < bins; k++) {
      power[window * bins + (k ^ (bins / 2))] = work.re[k] ** 2 + work.im[k] ** 2;
    }
  }
  return ndarray(power, [windows, bins]);
}
