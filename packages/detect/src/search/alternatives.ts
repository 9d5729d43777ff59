import type { Alternative } from '../detector.js';
import { SOFT } from './effort.js';
import { hiddenGroups, scoreGroupMoves } from './hidden-groups.js';
import type { Search } from './search.js';
import { type Stretch, split } from './stretch.js';

const MAX_ALTERNATIVES = 8;
/** Keeps log-likelihoods finite when there is no noise. */
const MIN_NOISE_POWER = 1e-6;

/**
 * Each slot's likeliest other symbols, by the best whole sequence seen that holds each: from a
 * broad pass each way, and from moving each hidden group. The passes may yet improve the estimate.
 */
export function findAlternatives(search: Search, all: Stretch): Alternative[][] {
  const { estimate, beam } = search;
  const { coupling, symbols } = estimate;
  const bySlot = Array.from({ length: all.to - all.from }, () => new Map<number, number>());
  const note = (slot: number, symbol: number, score: number): void => {
    const seen = bySlot[slot - all.from];
    if (score > (seen.get(symbol) ?? -Infinity)) seen.set(symbol, score);
  };

  for (const piece of split(all, coupling.reach)) {
    beam.scanPairs(piece);
    for (const direction of [1, -1] as const) {
      beam.pass(piece, direction, SOFT, true);
      beam.visitChoices(note);
    }
  }

  const scores = new Float64Array(coupling.grid.chips);
  for (const slots of hiddenGroups(estimate, all)) {
    scoreGroupMoves(estimate, slots, scores);
    const floor = scores.toSorted().at(-MAX_ALTERNATIVES - 1) ?? -Infinity;
    for (const [symbol, score] of scores.entries()) {
      if (score < floor) continue;
      for (const slot of slots) note(slot, coupling.sameTone(slots[0], symbol, slot), score);
    }
  }

  const natsPerPeak = (2 * coupling.grid.chips) / Math.max(MIN_NOISE_POWER, search.noisePower);
  return bySlot.map((seen, index) =>
    [...seen]
      .filter(([symbol]) => symbol !== symbols[all.from + index])
      .sort((a, b) => b[1] - a[1])
      .slice(0, MAX_ALTERNATIVES)
      .map(([symbol, score]) => ({ symbol, logLikelihood: natsPerPeak * Math.min(0, score) })),
  );
}
