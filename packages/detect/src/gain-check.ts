import { type BackendOptions, meanPower, type OverlapGrid, viewComplex } from '@selora/dsp';
import { BurstWorkspace } from '@selora/dsp/kernels';
import { loadBurst } from './burst.js';
import type { Burst } from './detector.js';

/** Enough windows for a steady median. */
const MAX_WINDOWS = 64;
/** A level within this ratio of powers, 3 dB, passes. */
const TOLERANCE = 2;
/** Noise and overlapping chirps may lift a window's peak by this many times their own usual peak. */
const CLUTTER_MARGIN = 1.5;

/**
 * Tells whether a burst's level fits its gain, as it does not when the chirps were scaled to unit
 * energy or the file holds integers. It decides no symbols: a chirp gives a dechirped peak of |h|²,
 * and the largest of M bins of anything else is about (ln M + 1) / M of the samples' power.
 */
export class GainCheck {
  readonly #workspace: BurstWorkspace;

  constructor(
    readonly grid: OverlapGrid,
    options?: BackendOptions,
  ) {
    this.#workspace = new BurstWorkspace(grid, options);
  }

  /** Roughly how much stronger the chirps are than the gain says; 0 if they fit, or noise hides them. */
  mismatchDb(burst: Burst): number {
    const { chips, stepChips } = this.grid;
    const kernel = loadBurst(this.grid, this.#workspace, burst);
    const windows = Math.min(MAX_WINDOWS, burst.known.length + burst.symbolCount);
    if (windows === 0) return 0;
    const peaks = Float32Array.from({ length: windows }, (_, slot) => {
      kernel.correlatePower(slot);
      return kernel.row[kernel.peaks.argmax()];
    });
    const peak = peaks.sort()[windows >> 1];
    const power = meanPower(viewComplex(kernel.samples, 0, (windows - 1) * stepChips + chips));
    const clutter = (power * (Math.log(chips) + 1)) / chips;
    const fits = peak > 1 / TOLERANCE && peak < TOLERANCE + CLUTTER_MARGIN * clutter;
    return fits ? 0 : 10 * Math.log10(peak);
  }
}
