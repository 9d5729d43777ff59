import type { Complex, ComplexBuffer, OverlapGrid } from '@selora/dsp';

/** All that a detector may see: what a synchronised receiver has. */
export interface Burst {
  /**
   * One sample a chip, from the start of the first chirp, known or not, to the end of the last:
   * `burstChips(grid, known.length + symbolCount)` of them.
   */
  readonly samples: ComplexBuffer;
  /** h: what the channel multiplied each unit chirp by. */
  readonly gain: Complex;
  /** The symbols that lead the burst and are known. There may be any number, or none. */
  readonly known: ArrayLike<number>;
  /** How many unknown symbols follow them. */
  readonly symbolCount: number;
  /** σ²: the mean of |noise|² in one sample. A detector that needs it estimates it if absent. */
  readonly noisePower?: number;
}

export interface Detector {
  /** The `symbolCount` unknown symbols, in a new array. The burst is left as it was. */
  detect(burst: Burst): ArrayLike<number>;
  /** The same, into an array of `symbolCount`, where a new one would cost a share of the time. */
  detectInto?(burst: Burst, symbols: Uint16Array): void;
}

/** Makes a detector for one grid. The detector is then used for many bursts. */
export type DetectorFactory = (grid: OverlapGrid) => Detector;

/** A symbol that a slot may hold instead of the one decided. */
export interface Alternative {
  readonly symbol: number;
  /**
   * The natural logarithm of the likelihood of the best sequence found with this symbol in the
   * slot, over that of the decided sequence: at most 0.
   */
  readonly logLikelihood: number;
}

export interface SoftDecisions {
  readonly symbols: Uint16Array;
  /** For each unknown slot, its likeliest other symbols, best first. The rest are less likely. */
  readonly alternatives: readonly (readonly Alternative[])[];
}

export interface SoftDetector extends Detector {
  detectSoft(burst: Burst): SoftDecisions;
}
