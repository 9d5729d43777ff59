import type { Coupling } from '@selora/dsp/kernels';
import { Candidates } from './candidates.js';
import type { Departures } from './departures.js';
import { type Breadth, WIDEST } from './effort.js';
import { type Estimate, VACANT } from './estimate.js';
import type { HiddenPairs } from './hidden-pairs.js';
import type { Tree } from './tree.js';

/** What a slot is expected to lose when a change elsewhere makes it move to another tone. */
const EVICTION_COST = 0.2;
/** The most that a slot is expected to give up to join a hidden pair, since its tone may be stolen. */
const PARTNER_COST = 0.8;
/** The head start of a symbol that only makes sense together with a change in another slot. */
const HEAD_START = 0.4;

/** Picks the symbols worth trying in the tree's next slot. */
export class Proposer {
  readonly candidates = new Candidates(WIDEST.candidates);

  constructor(
    private readonly coupling: Coupling,
    private readonly tree: Tree,
    private readonly departures: Departures,
  ) {}

  /** Measures the slot, and fills {@link candidates}. The held symbol, if any, comes first. */
  propose(estimate: Estimate, breadth: Breadth, pairs: HiddenPairs | undefined): void {
    const slot = this.tree.nextSlot;
    const row = estimate.measure(slot);
    const held = estimate.symbols[slot];
    const peak = Math.max(estimate.fit[slot], estimate.rival[slot]);
    // Two neighbours on one tone can raise a false peak by up to 1, which must not hide a true one.
    const top = Math.max(Math.min(peak, 1), peak - 1);
    this.candidates.start(
      held === VACANT ? estimate.rivalSymbol : held,
      breadth.candidates,
      top - breadth.depth,
    );

    if (pairs !== undefined) this.#offerHiddenPairs(estimate, slot, pairs);
    const loneFloor = Math.max(this.candidates.floor, top - breadth.loneDepth);
    if (estimate.rival[slot] > loneFloor) {
      const { peaks } = estimate.kernel;
      const found = peaks.above(loneFloor);
      for (let i = 0; i < found; i++)
        this.candidates.offer(peaks.indices[i], row[peaks.indices[i]], 0, 0);
    }
    this.#offerFollowUps(estimate, slot);
    if (held !== VACANT) this.#offerTonesAhead(estimate, slot);
  }

  /** The first half of each hidden pair, with the second half as credit. */
  #offerHiddenPairs({ fit, kernel }: Estimate, slot: number, pairs: HiddenPairs): void {
    const { direction, level, length } = this.tree;
    for (let i = 0; i < pairs.distances.length && level + pairs.distances[i] < length; i++) {
      const partner = slot + direction * pairs.distances[i];
      const earlier = Math.min(slot, partner);
      const symbol = this.coupling.sameTone(earlier, pairs.symbol(earlier, i), slot);
      const promise = pairs.worth(earlier, i) - Math.min(fit[partner], PARTNER_COST);
      this.candidates.offer(
        symbol,
        promise + HEAD_START,
        promise - kernel.row[symbol],
        pairs.distances[i],
      );
    }
  }

  /** For each departure: the tone that it freed, and the tone that it took, to hide behind. */
  #offerFollowUps({ symbols, kernel: { row } }: Estimate, slot: number): void {
    const { coupling, candidates, departures, tree } = this;
    for (let i = 0; i < departures.count; i++) {
      const other = tree.slot[departures.choice[i]];
      const hope = Math.min(0, departures.bestHope[i] + HEAD_START);
      const freed = coupling.sameTone(other, symbols[other], slot);
      if (row[freed] + hope + 1 > candidates.floor) {
        const coupled = coupling.between(slot, freed, other, symbols[other]);
        candidates.offer(freed, row[freed] + hope + coupled, 0, 0);
      }
      const chosen = tree.symbol[departures.choice[i]];
      const taken = coupling.sameTone(other, chosen, slot);
      if (row[taken] + hope + 1 > candidates.floor) {
        candidates.offer(
          taken,
          row[taken] + hope - coupling.between(slot, taken, other, chosen),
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
  #offerTonesAhead({ symbols, kernel: { row } }: Estimate, slot: number): void {
    const { coupling, candidates } = this;
    const { direction, level, length } = this.tree;
    const ahead = Math.min(length - 1 - level, coupling.reach);
    let partnerCredit = 0;
    let partnerDistance = 0;
    for (let distance = 1; distance <= ahead; distance++) {
      const other = slot + direction * distance;
      if (symbols[other] === VACANT) break;
      const symbol = coupling.sameTone(other, symbols[other], slot);
      const coupled = coupling.between(slot, symbol, other, symbols[other]);
      if (symbol !== symbols[slot]) {
        const credit = coupled - EVICTION_COST;
        if (credit > 0) candidates.offer(symbol, row[symbol] + credit, credit, distance);
      } else if (-coupled - EVICTION_COST > partnerCredit) {
        partnerCredit = -coupled - EVICTION_COST;
        partnerDistance = distance;
      }
    }
    if (partnerCredit > 0) candidates.creditOthers(partnerCredit, partnerDistance);
  }
}
