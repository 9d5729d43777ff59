import {
  burstChips,
  type Complex,
  describeValue,
  type OverlapGrid,
  requireComplexBuffer,
  requireFiniteSamples,
  requireInteger,
  requireOptions,
  requireSymbols,
} from '@selora/dsp';
import type { BurstKernel, BurstWorkspace } from '@selora/dsp/kernels';
import type { Burst } from './detector.js';

const MAX_SYMBOLS = 2 ** 24;

const BURST_KEYS = ['samples', 'gain', 'known', 'symbolCount', 'noisePower'] as const;

/** Checks a burst against its grid, and returns how many chirps it has, known or not. */
export function requireBurst(grid: OverlapGrid, burst: Burst): number {
  requireOptions('a burst', burst, BURST_KEYS);
  const { samples, known, symbolCount } = burst;
  requireComplexBuffer('samples', samples);
  requireInteger('symbolCount', symbolCount, 0, MAX_SYMBOLS);
  requireSymbols('the known symbols', known, grid.chips);
  const chirpCount = known.length + symbolCount;
  const length = burstChips(grid, chirpCount);
  if (samples.re.length !== length) {
    throw new RangeError(
      `${chirpCount} chirps at SF${grid.sf}, K = ${grid.overlap} take ${length} samples, got ${samples.re.length}`,
    );
  }
  return chirpCount;
}

/** 1/h, which brings every chirp back to unit amplitude and its own phase. */
export function inverseGain({ re, im }: Complex): Complex {
  const power = re * re + im * im;
  if (!(power > 0 && Number.isFinite(power))) {
    throw new RangeError(`the gain must be finite and not zero, got ${re},${im}`);
  }
  return { re: re / power, im: -im / power };
}

/** A kernel that holds the checked burst, divided by its gain. */
export function loadBurst(grid: OverlapGrid, workspace: BurstWorkspace, burst: Burst): BurstKernel {
  const kernel = workspace.kernelFor(requireBurst(grid, burst));
  kernel.load(burst.samples, inverseGain(burst.gain));
  // The samples are read here only if the kernel's quicker look has found one that is not finite.
  if (!kernel.isFinite) requireFiniteSamples('samples', burst.samples);
  return kernel;
}

/** The symbols that the kernel holds for the burst's unknown slots, by default in a new array. */
export function decidedSymbols(
  { symbols }: BurstKernel,
  { known, symbolCount }: Burst,
  decided: Uint16Array = new Uint16Array(symbolCount),
): Uint16Array {
  if (!(decided instanceof Uint16Array) || decided.length !== symbolCount) {
    throw new RangeError(
      `symbols must be a Uint16Array of ${symbolCount}, got ${describeValue(decided)}`,
    );
  }
  for (let i = 0; i < symbolCount; i++) decided[i] = symbols[known.length + i];
  return decided;
}
