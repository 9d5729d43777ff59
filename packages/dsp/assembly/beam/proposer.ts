import { indicesAbove } from '../peaks';
import { Burst } from '../shared/burst';
import { larger, smaller } from '../shared/maxima';
import { Candidates } from './candidates';
import { Changes } from './changes';
import { Coupling } from './coupling';
import { EMPTY, Estimate } from './estimate';
import { HiddenPairs } from './hidden-pairs';
import { nth } from './records';
import { Tree } from './tree';

/** The twin of `Proposer`. */
@unmanaged
export class Proposer {
  moveCost!: f64;
  partnerCost!: f64;
  headStart!: f64;
  burst!: Burst;
  coupling!: Coupling;
  estimate!: Estimate;
  tree!: Tree;
  changes!: Changes;
  candidates!: Candidates;
  peakSymbols!: usize;
  pairs!: HiddenPairs;

  /** `pairsFrom` is the first slot that was scanned for hidden pairs, or -1 if none was. */
  propose(limit: i32, depth: f64, peakDepth: f64, pairsFrom: i32): void {
    const burst = this.burst;
    const estimate = this.estimate;
    const candidates = this.candidates;
    const slot = this.tree.nextSlot;
    const peakSymbol = estimate.measure(slot);
    const held = burst.symbolAt(slot);
    const peak = larger(estimate.fit(slot), estimate.residualPeak(slot));
    const top = larger(smaller(peak, 1), peak - 1);
    candidates.start(held === EMPTY ? peakSymbol : held, limit, top - depth);

    if (pairsFrom >= 0) this.offerHiddenPairs(slot, pairsFrom);
    const peakFloor = larger(candidates.floor, top - peakDepth);
    if (estimate.residualPeak(slot) > peakFloor) {
      const found = indicesAbove(burst.row, burst.chips, f32(peakFloor), this.peakSymbols);
      for (let i = 0; i < found; i++) {
        const symbol = load<i32>(this.peakSymbols + 4 * i);
        candidates.offer(symbol, burst.rowAt(symbol), 0, 0);
      }
    }
    this.offerFollowUps(slot);
    if (held !== EMPTY) this.offerTonesAhead(slot);
  }

  offerHiddenPairs(slot: i32, pairsFrom: i32): void {
    const pairs = this.pairs;
    const tree = this.tree;
    for (let i = 0; i < pairs.distanceCount; i++) {
      const distance = pairs.distance(i);
      if (tree.level + distance >= tree.length) break;
      const partner = slot + tree.direction * distance;
      const earlier = min(slot, partner);
      const at = 4 * ((earlier - pairsFrom) * pairs.distanceCount + i);
      const symbol = this.coupling.sameTone(earlier, load<i32>(pairs.symbols + at), slot);
      const score =
        f64(load<f32>(pairs.scores + at)) - smaller(this.estimate.fit(partner), this.partnerCost);
      this.candidates.offer(
        symbol,
        score + this.headStart,
        score - this.burst.rowAt(symbol),
        distance,
      );
    }
  }

  offerFollowUps(slot: i32): void {
    const burst = this.burst;
    const coupling = this.coupling;
    const candidates = this.candidates;
    // Read once, since V8 would read them again after every store.
    const distinct = this.changes.distinct;
    const count = this.changes.count;
    const row = burst.row;
    const last = burst.chips - 1;
    for (let i = 0; i < count; i++) {
      const change = nth(distinct, i);
      const other = change.choice.slot;
      const handicap = smaller(0, change.bestPriority + this.headStart);
      const held = burst.symbolAt(other);
      const apart = (slot - other) * burst.stepChips;
      const freed = (held + apart) & last;
      const freedPriority = f64(load<f32>(row + 4 * freed)) + handicap;
      if (freedPriority + 1 > candidates.floor) {
        candidates.offer(freed, freedPriority + coupling.between(slot, freed, other, held), 0, 0);
      }
      const chosen = change.choice.symbol;
      const taken = (chosen + apart) & last;
      const takenPriority = f64(load<f32>(row + 4 * taken)) + handicap;
      if (takenPriority + 1 > candidates.floor) {
        candidates.offer(taken, takenPriority - coupling.between(slot, taken, other, chosen), 0, 0);
      }
    }
  }

  offerTonesAhead(slot: i32): void {
    const burst = this.burst;
    const coupling = this.coupling;
    const tree = this.tree;
    const ahead = min(tree.length - 1 - tree.level, coupling.reach);
    let partnerLookahead: f64 = 0;
    let partnerDistance = 0;
    for (let distance = 1; distance <= ahead; distance++) {
      const other = slot + tree.direction * distance;
      const held = burst.symbolAt(other);
      if (held === EMPTY) break;
      const symbol = coupling.sameTone(other, held, slot);
      const coupled = coupling.between(slot, symbol, other, held);
      if (symbol !== burst.symbolAt(slot)) {
        const lookahead = coupled - this.moveCost;
        const priority = f64(burst.rowAt(symbol)) + lookahead;
        // One branch, which is rarely taken: the sign alone would be mispredicted half the time.
        if (i32(lookahead > 0) & i32(priority > this.candidates.floor)) {
          this.candidates.offer(symbol, priority, lookahead, distance);
        }
      } else if (-coupled - this.moveCost > partnerLookahead) {
        partnerLookahead = -coupled - this.moveCost;
        partnerDistance = distance;
      }
    }
    if (partnerLookahead > 0)
      this.candidates.addLookaheadToOthers(partnerLookahead, partnerDistance);
  }
}
