import { type OverlapGrid, requireGrid } from './grid.js';
import { describeValue } from './require.js';

/** Every phase that a chirp can have at a whole chip is a multiple of 1/8192 of a turn. */
export const PHASE_STEPS = 8192;

/** Half a turn is 2^12 steps, so π/M is 2^(12 - SF). */
export const HALF_TURN_BITS = 12;

/**
 * How far the rotated law turns each slot's tone against the slot before: 19/64 of a turn. Slots in
 * phase can swap tones and slots in antiphase can hide each other; at this angle the nearest slots
 * are neither. It is part of the frame format.
 */
export const ROTATION = { count: 19, parts: 64 } as const;
const ROTATION_STEPS = (ROTATION.count * PHASE_STEPS) / ROTATION.parts;

/** Whether the grid's chirps start at any phase but 0. */
export function isRotated(grid: OverlapGrid): boolean {
  return grid.phaseLaw === 'rotated' && grid.overlap > 1;
}

/** {@link chirpPhaseTurns} as a whole number of {@link PHASE_STEPS}. */
export function chirpPhaseSteps(grid: OverlapGrid, slot: number, symbol: number): number {
  if (!isRotated(grid)) return 0;
  const start = Math.imul(slot, grid.stepChips);
  const beta = Math.imul(start, start - 2 * symbol + grid.chips);
  // β/2M turns are β · PHASE_STEPS / 2^(SF + 1) steps.
  return (
    (Math.imul(ROTATION_STEPS, slot) - (beta << (HALF_TURN_BITS - grid.sf))) & (PHASE_STEPS - 1)
  );
}

/**
 * The phase, from 0 to 1 turn, at which the chirp of `slot` starts when it carries `symbol`. Slots
 * count from 0 at the first chirp of the burst, known or not.
 *
 * Under the paper's law it is 0. Dechirped by one periodic down-chirp, slot i is then a tone of
 * phase β/2M, where β = (iλ)² - 2iλs + iλM depends on the data (the paper's eq. 8). The rotated law
 * takes that phase out, and puts in 19i/64 of a turn. At K = 1 the two laws are the same.
 */
export function chirpPhaseTurns(grid: OverlapGrid, slot: number, symbol: number): number {
  requireGrid(grid);
  if (!Number.isInteger(slot) || !Number.isInteger(symbol)) {
    const given = `${describeValue(slot)} and ${describeValue(symbol)}`;
    throw new RangeError(`the slot and the symbol must be integers, got ${given}`);
  }
  return chirpPhaseSteps(grid, slot, symbol) / PHASE_STEPS;
}

let cosines: Float64Array | undefined;

/** The cosine of each whole number of steps. The sine is a quarter of the table earlier. */
export function cosineTable(): Readonly<Float64Array> {
  cosines ??= Float64Array.from({ length: PHASE_STEPS }, (_, step) =>
    Math.cos((2 * Math.PI * step) / PHASE_STEPS),
  );
  return cosines;
}
