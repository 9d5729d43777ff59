import type { Alternative } from '../detector.js';
import { SOFT } from './effort.js';
import { groupMoveGains, hiddenGroups } from './hidden-groups.js';
import type { Search } from './search.js';
import { type Stretch, split } from './stretch.js';

const MAX_ALTERNATIVES = 8;
/** Keeps log-likelihoods finite when there is no noise. */
const MIN_NOISE_POWER = 1e-6;

/**
 * Each slot's likeliest other symbols, by the best whole sequence seen that holds each: from a
 * broad sweep each way, and from moving each hidden group. The sweeps may yet improve the estimate.
 */
export function findAlternatives(search: Search, all: Stretch): Alternative[][] {
  const { estimate, beam, pairs } = search;
  const { coupling, symbols } = estimate;
  const gaps = Array.from({ length: all.to - all.from }, () => new Map<number, number>());
  const note = (slot: number, symbol: number, gap: number): void => {
    const seen = gaps[slot - all.from];
    if (gap > (seen.get(symbol) ?? -Infinity)) seen.set(symbol, gap);
  };

  for (const piece of split(all, coupling.reach)) {
    pairs.scan(estimate, piece);
    for (const direction of [1, -1] as const) {
      beam.sweep(estimate, piece, direction, SOFT, pairs);
      for (const [choice, gap] of beam.tree.bestGaps().entries()) {
        note(beam.tree.slot[choice], beam.tree.symbol[choice], gap);
      }
    }
  }

  const gains = new Float64Array(coupling.grid.chips);
  for (const slots of hiddenGroups(estimate, all)) {
    groupMoveGains(estimate, slots, gains);
    const floor = gains.toSorted().at(-MAX_ALTERNATIVES - 1) ?? -Infinity;
    for (const [symbol, gain] of gains.entries()) {
      if (gain < floor) continue;
      for (const slot of slots) note(slot, coupling.sameTone(slots[0], symbol, slot), gain);
    }
  }

  const natsPerPeak = (2 * coupling.grid.chips) / Math.max(MIN_NOISE_POWER, search.noisePower);
  return gaps.map((seen, index) =>
    [...seen]
      .filter(([symbol]) => symbol !== symbols[all.from + index])
      .sort((a, b) => b[1] - a[1])
      .slice(0, MAX_ALTERNATIVES)
      .map(([symbol, gap]) => ({ symbol, logLikelihood: natsPerPeak * Math.min(0, gap) })),
  );
}
