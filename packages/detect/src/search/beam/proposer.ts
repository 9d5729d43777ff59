import type { BeamSize } from '@selora/dsp/internal';
import { WIDEST } from '../effort.js';
import { EMPTY, type Estimate } from '../estimate.js';
import type { HiddenPairs } from '../hidden-pairs.js';
import { Candidates } from './candidates.js';
import type { Changes } from './changes.js';
import type { Tree } from './tree.js';

/** In units of a lone chirp's peak. They were tuned with the sizes in effort.ts. */
export const COSTS = {
  /** What a slot is expected to lose when a change elsewhere makes it move to another tone. */
  move: 0.2,
  /** The most that a slot is expected to give up to join a hidden pair, since its tone may be stolen. */
  partner: 0.8,
  /** The head start of a symbol that only makes sense together with a change in another slot. */
  headStart: 0.4,
};

/**
 * Picks the symbols worth trying in the tree's next slot. The peaks of the slot's own correlations
 * are not enough: a tone that a neighbour has stolen, or that a neighbour hides, shows no peak. So
 * each `#offer...` method adds symbols for one such case, with the correlation that they would have
 * if the neighbour moved as their priority.
 */
export class Proposer {
  readonly candidates = new Candidates(WIDEST.candidates);

  constructor(
    private readonly estimate: Estimate,
    private readonly tree: Tree,
    private readonly changes: Changes,
  ) {}

  /** Measures the slot, and fills {@link candidates}. The held symbol, if any, comes first. */
  propose(size: BeamSize, pairs: HiddenPairs | undefined): void {
    const { estimate } = this;
    const { row } = estimate.kernel;
    const slot = this.tree.nextSlot;
    const peakSymbol = estimate.measure(slot);
    const held = estimate.symbols[slot];
    const peak = Math.max(estimate.fit[slot], estimate.residualPeak[slot]);
    // Two neighbours on one tone can raise a false peak by up to 1, which must not hide a true one.
    const top = Math.max(Math.min(peak, 1), peak - 1);
    this.candidates.start(held === EMPTY ? peakSymbol : held, size.candidates, top - size.depth);

    if (pairs !== undefined) this.#offerHiddenPairs(estimate, slot, pairs);
    const peakFloor = Math.max(this.candidates.floor, top - size.peakDepth);
    if (estimate.residualPeak[slot] > peakFloor) {
      const { peaks } = estimate.kernel;
      const found = peaks.above(peakFloor);
      for (let i = 0; i < found; i++)
        this.candidates.offer(peaks.indices[i], row[peaks.indices[i]], 0, 0);
    }
    this.#offerFollowUps(estimate, slot);
    if (held !== EMPTY) this.#offerTonesAhead(estimate, slot);
  }

  /** The first half of each hidden pair, with the second half as lookahead. */
  #offerHiddenPairs({ coupling, fit, kernel }: Estimate, slot: number, pairs: HiddenPairs): void {
    const { direction, level, length } = this.tree;
    for (let i = 0; i < pairs.distances.length && level + pairs.distances[i] < length; i++) {
      const partner = slot + direction * pairs.distances[i];
      const earlier = Math.min(slot, partner);
      const at = pairs.indexOf(earlier, i);
      const symbol = coupling.sameTone(earlier, pairs.symbols[at], slot);
      const score = pairs.scores[at] - Math.min(fit[partner], COSTS.partner);
      this.candidates.offer(
        symbol,
        score + COSTS.headStart,
        score - kernel.row[symbol],
        pairs.distances[i],
      );
    }
  }

  /** For each change: the tone that it freed, and the tone that it took, to hide behind. */
  #offerFollowUps({ coupling, symbols, kernel: { row } }: Estimate, slot: number): void {
    const { candidates, changes, tree } = this;
    for (let i = 0; i < changes.count; i++) {
      const other = tree.slot[changes.choice[i]];
      const handicap = Math.min(0, changes.bestPriority[i] + COSTS.headStart);
      const freed = coupling.sameTone(other, symbols[other], slot);
      // G is at most 1, so most offers are ruled out before it is worked out.
      if (row[freed] + handicap + 1 > candidates.floor) {
        const coupled = coupling.between(slot, freed, other, symbols[other]);
        candidates.offer(freed, row[freed] + handicap + coupled, 0, 0);
      }
      const chosen = tree.symbol[changes.choice[i]];
      const taken = coupling.sameTone(other, chosen, slot);
      if (row[taken] + handicap + 1 > candidates.floor) {
        candidates.offer(
          taken,
          row[taken] + handicap - coupling.between(slot, taken, other, chosen),
          0,
          0,
        );
      }
    }
  }

  /**
   * A slot ahead may hold this slot's tone, or a tone that only this slot's chirp explains. Either
   * way a change here harms it less than it now seems, because it can move when its turn comes.
   */
  #offerTonesAhead({ coupling, symbols, kernel: { row } }: Estimate, slot: number): void {
    const { candidates } = this;
    const { direction, level, length } = this.tree;
    const ahead = Math.min(length - 1 - level, coupling.reach);
    let partnerLookahead = 0;
    let partnerDistance = 0;
    for (let distance = 1; distance <= ahead; distance++) {
      const other = slot + direction * distance;
      if (symbols[other] === EMPTY) break;
      const symbol = coupling.sameTone(other, symbols[other], slot);
      const coupled = coupling.between(slot, symbol, other, symbols[other]);
      if (symbol !== symbols[slot]) {
        const lookahead = coupled - COSTS.move;
        if (lookahead > 0) candidates.offer(symbol, row[symbol] + lookahead, lookahead, distance);
      } else if (-coupled - COSTS.move > partnerLookahead) {
        partnerLookahead = -coupled - COSTS.move;
        partnerDistance = distance;
      }
    }
    if (partnerLookahead > 0) candidates.addLookaheadToOthers(partnerLookahead, partnerDistance);
  }
}
