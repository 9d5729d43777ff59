import type { OverlapGrid } from './grid.js';

const ROTATION_TURNS = 0.381966;

/**
 * The phase, in turns, at which the chirp of `slot` starts when it carries `symbol`. Slots count
 * from 0 at the first chirp of the burst, known or not. At K = 1 the phase is 0 under either law.
 */
export function chirpPhaseTurns(grid: OverlapGrid, slot: number, symbol: number): number {
  if (grid.phaseLaw === 'paper' || grid.overlap === 1) return 0;
  const period = 2 * grid.chips;
  const start = (slot * grid.stepChips) % period;
  const beta = (start * (start - 2 * symbol + grid.chips)) % period;
  return (ROTATION_TURNS * slot - beta / period) % 1;
}
