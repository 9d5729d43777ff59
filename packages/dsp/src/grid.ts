import { describeValue, requireCount, requireInteger, requireOneOf } from './require.js';
import { requireOptions } from './require-options.js';

export const MIN_SF = 5;
export const MAX_SF = 12;
export const MAX_OVERLAP = 64;

/** The rules that give each overlapped chirp its starting phase; see {@link chirpPhaseTurns}. */
export const PHASE_LAWS = ['paper', 'rotated'] as const;
export type PhaseLaw = (typeof PHASE_LAWS)[number];

/** Where the chirps of a burst lie: the chirp of slot i starts at chip `i * stepChips`. */
export interface OverlapGrid {
  readonly sf: number;
  /** K: how many chirps start in one symbol time. 1 is plain LoRa. */
  readonly overlap: number;
  readonly phaseLaw: PhaseLaw;
  /** M = 2^SF: the length of a chirp, and the number of different symbols. */
  readonly chips: number;
  /** λ = floor(M / K). */
  readonly stepChips: number;
}

export interface OverlapGridOptions {
  /** 5 to 12. Values from 2 are allowed too, for toy cases that exhaustive search can solve. */
  readonly sf: number;
  /** 1 (the default) to 64, and at most 2^SF. */
  readonly overlap?: number;
  /** `paper` by default. */
  readonly phaseLaw?: PhaseLaw;
}

const GRID_OPTIONS = ['sf', 'overlap', 'phaseLaw'] as const;

export function createOverlapGrid(options: OverlapGridOptions): OverlapGrid {
  requireOptions('a grid', options, GRID_OPTIONS);
  const { sf, overlap = 1, phaseLaw = 'paper' } = options;
  requireInteger('sf', sf, 2, MAX_SF);
  const chips = 2 ** sf;
  requireInteger(`overlap at SF${sf}`, overlap, 1, Math.min(MAX_OVERLAP, chips));
  requireOneOf('phase law', phaseLaw, PHASE_LAWS);
  // The literal compares by identity in hot loops; a string from a file or a worker would not.
  const law = PHASE_LAWS[PHASE_LAWS.indexOf(phaseLaw)];
  return { sf, overlap, phaseLaw: law, chips, stepChips: Math.floor(chips / overlap) };
}

/** Throws a TypeError for what is not a grid, such as the options that would make one. */
export function requireGrid(grid: OverlapGrid): void {
  if (grid?.chips > 0 && grid.stepChips > 0) return;
  throw new TypeError(`the grid must come from createOverlapGrid, got ${describeValue(grid)}`);
}

/** The length in chips of a burst of `chirpCount` chirps: (count - 1) λ + M. */
export function burstChips(grid: OverlapGrid, chirpCount: number): number {
  requireGrid(grid);
  requireCount('chirpCount', chirpCount);
  return chirpCount === 0 ? 0 : (chirpCount - 1) * grid.stepChips + grid.chips;
}
