import { MAX_OVERLAP, type OverlapGrid, requireInteger, requireOneOf } from '@selora/dsp';
import { ConventionalDetector } from './conventional.js';
import type { Detector } from './detector.js';
import { SearchDetector, type SearchOptions } from './search/search-detector.js';
import { SicDetector } from './sic.js';
import { TrellisDetector } from './trellis.js';

export const DETECTOR_NAMES = [
  'conventional',
  'non-coherent',
  'sic',
  'search',
  'joint-ml',
] as const;
export type DetectorName = (typeof DETECTOR_NAMES)[number];

const MAKERS: Record<DetectorName, (grid: OverlapGrid, options: SearchOptions) => Detector> = {
  conventional: (grid, options) => new ConventionalDetector(grid, options),
  'non-coherent': (grid, options) =>
    new ConventionalDetector(grid, { ...options, coherent: false }),
  sic: (grid, options) => new SicDetector(grid, options),
  search: (grid, options) => new SearchDetector(grid, options),
  'joint-ml': (grid, options) => new TrellisDetector(grid, options),
};

/** A detector by the name that flags and result files use. Only `search` reads `effort`. */
export function createDetector(
  name: DetectorName,
  grid: OverlapGrid,
  options: SearchOptions = {},
): Detector {
  requireOneOf('detector', name, DETECTOR_NAMES);
  return MAKERS[name](grid, options);
}

/** `search` where chirps overlap. Where they do not, `conventional` is already ML. */
export function defaultDetectorName(grid: OverlapGrid): DetectorName {
  requireInteger("the grid's overlap", grid.overlap, 1, MAX_OVERLAP);
  return grid.overlap > 1 ? 'search' : 'conventional';
}

/** Throws a `JobTooLargeError` if the named detector would refuse bursts of this length. */
export function requireFeasible(name: DetectorName, grid: OverlapGrid, symbolCount: number): void {
  if (name === 'joint-ml') new TrellisDetector(grid).requireFeasible(symbolCount);
}
