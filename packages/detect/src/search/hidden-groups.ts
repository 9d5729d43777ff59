import { EMPTY, type Estimate } from './estimate.js';
import type { Stretch } from './stretch.js';

/** The slots of chirps that lie on one tone and partly cancel, so that little shows which tone it is. */
export type HiddenGroup = readonly number[];

/** Chirps that cancel less of each other than this still show among their slots' best. */
export const MIN_CANCELLATION = 0.4;

/** The hidden groups of a stretch: every such pair, and each slot with all later ones on its tone. */
export function hiddenGroups(estimate: Estimate, { from, to }: Stretch): HiddenGroup[] {
  const { coupling, symbols } = estimate;
  const groups: HiddenGroup[] = [];
  const consider = (slots: number[]): void => {
    if (groupCoupling(estimate, slots, symbols[slots[0]]) <= -MIN_CANCELLATION) groups.push(slots);
  };
  const { chips, stepChips } = coupling.grid;
  for (let slot = from; slot < to; slot++) {
    let sharing: number[] | undefined;
    const end = Math.min(to, slot + coupling.reach + 1);
    // `sameTone`, a step at a time.
    for (let other = slot + 1, tone = symbols[slot]; other < end; other++) {
      tone = (tone + stepChips) & (chips - 1);
      if (symbols[other] !== tone) continue;
      sharing ??= [slot];
      sharing.push(other);
      consider([slot, other]);
    }
    if (sharing !== undefined && sharing.length > 2) consider(sharing);
  }
  return groups;
}

/**
 * Fills `scores` with the rise in log-likelihood from moving the whole group to each tone, indexed
 * by the symbol of its first slot.
 */
export function scoreGroupMoves(
  estimate: Estimate,
  slots: readonly number[],
  scores: Float64Array,
): void {
  const { coupling, kernel, symbols } = estimate;
  const first = slots[0];
  for (let symbol = 0; symbol < scores.length; symbol++)
    scores[symbol] = -groupCoupling(estimate, slots, symbol);
  for (const slot of slots) estimate.addChirp(slot, symbols[slot], 1);
  for (const slot of slots) {
    kernel.correlate(slot);
    for (let symbol = 0; symbol < scores.length; symbol++) {
      scores[symbol] += kernel.row[coupling.sameTone(first, symbol, slot)];
    }
  }
  for (const slot of slots) estimate.addChirp(slot, symbols[slot], -1);
  const held = scores[symbols[first]];
  for (let symbol = 0; symbol < scores.length; symbol++) scores[symbol] -= held;
}

/** Moves each hidden group of the stretch to its likeliest tone. `scores` is scratch for M values. */
export function moveGroups(estimate: Estimate, stretch: Stretch, scores: Float64Array): void {
  const { coupling, symbols } = estimate;
  for (const slots of hiddenGroups(estimate, stretch)) {
    const first = slots[0];
    // An earlier move may have taken one of its slots away.
    if (slots.some((slot) => symbols[slot] !== coupling.sameTone(first, symbols[first], slot)))
      continue;
    scoreGroupMoves(estimate, slots, scores);
    let best = symbols[first];
    for (let symbol = 0; symbol < scores.length; symbol++)
      if (scores[symbol] > scores[best]) best = symbol;
    for (const slot of slots) estimate.set(slot, coupling.sameTone(first, best, slot));
  }
}

/** Empties the slots of every hidden group in the stretch. */
export function emptyGroups(estimate: Estimate, stretch: Stretch): void {
  for (const slots of hiddenGroups(estimate, stretch)) {
    for (const slot of slots) estimate.set(slot, EMPTY);
  }
}

/** Σ G over the pairs of `slots`, all on the tone that `symbol` makes in the first. */
function groupCoupling({ coupling }: Estimate, slots: readonly number[], symbol: number): number {
  let sum = 0;
  for (let i = 0; i < slots.length; i++) {
    const own = coupling.sameTone(slots[0], symbol, slots[i]);
    for (let j = i + 1; j < slots.length; j++) {
      sum += coupling.between(
        slots[i],
        own,
        slots[j],
        coupling.sameTone(slots[0], symbol, slots[j]),
      );
    }
  }
  return sum;
}
