import type { Alternative } from '../detector.js';
import { SOFT } from './effort.js';
import { hiddenGroups, scoreGroupMoves } from './hidden-groups.js';
import type { Search } from './search.js';
import { type Stretch, split } from './stretch.js';

const MAX_ALTERNATIVES = 8;
/** Keeps log-likelihoods finite when there is no noise. */
const MIN_NOISE_POWER = 1e-6;

interface Rival {
  readonly symbol: number;
  readonly score: number;
}

/**
 * Each slot's likeliest other symbols, by the best whole sequence seen that holds each: from a
 * broad pass each way, and from moving each hidden group. The passes may yet improve the estimate.
 */
export function findAlternatives(search: Search, all: Stretch): Alternative[][] {
  const { estimate, beam } = search;
  const { coupling, symbols } = estimate;
  const bySlot = Array.from({ length: all.to - all.from }, (): Rival[] => []);
  const note = (slot: number, symbol: number, score: number): void =>
    enter(bySlot[slot - all.from], symbol, score);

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
    for (let symbol = 0; symbol < scores.length; symbol++) {
      if (scores[symbol] < floor) continue;
      for (const slot of slots)
        note(slot, coupling.sameTone(slots[0], symbol, slot), scores[symbol]);
    }
  }

  const natsPerPeak = (2 * coupling.grid.chips) / Math.max(MIN_NOISE_POWER, search.noisePower);
  return Array.from(bySlot, (rivals, index) => {
    const alternatives: Alternative[] = [];
    for (const { symbol, score } of rivals) {
      if (symbol === symbols[all.from + index] || alternatives.length === MAX_ALTERNATIVES)
        continue;
      alternatives.push({ symbol, logLikelihood: natsPerPeak * Math.min(0, score) });
    }
    return alternatives;
  });
}

/** Keeps a slot's best symbols in order, each once. One of them will be the decision itself. */
function enter(rivals: Rival[], symbol: number, score: number): void {
  let place = 0;
  while (place < rivals.length && rivals[place].symbol !== symbol) place++;
  place = Math.min(place, MAX_ALTERNATIVES);
  if (!(score > (place < rivals.length ? rivals[place].score : -Infinity))) return;
  for (; place > 0 && score > rivals[place - 1].score; place--) rivals[place] = rivals[place - 1];
  rivals[place] = { symbol, score };
}
