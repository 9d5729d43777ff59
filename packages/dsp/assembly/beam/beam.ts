import { Burst } from '../shared/burst';
import { larger, smaller } from '../shared/maxima';
import { Candidates } from './candidates';
import { Change, Changes } from './changes';
import { Coupling } from './coupling';
import { EMPTY, Estimate } from './estimate';
import { Proposer } from './proposer';
import { nth } from './records';
import { SlotLink } from './slot-link';
import { Choice, Node, Tree } from './tree';

export const BUCKETS = 64;

@unmanaged
export class Child {
  score!: f64;
  priority!: f64;
  parent!: Node;
  choice!: Choice;
}

/** The twin of `Beam`. */
@unmanaged
export class Beam {
  burst!: Burst;
  coupling!: Coupling;
  estimate!: Estimate;
  tree!: Tree;
  changes!: Changes;
  candidates!: Candidates;
  proposer!: Proposer;
  /** By the distance of the other slot, from 1. */
  links!: SlotLink;
  /** How many levels it has made in all its passes. */
  levels!: i64;
  /** By candidate, as doubles: its score alone, and what it adds to the score of the leaf in hand. */
  choiceScores!: usize;
  steps!: usize;
  children!: Child;
  childrenEnd!: Child;
  histogram!: usize;

  findEffects(): void {
    const coupling = this.coupling;
    const symbols = this.candidates.symbols;
    const count = this.candidates.count;
    const slot = this.tree.nextSlot;
    const links = this.links;
    const isHeld = this.burst.symbolAt(slot) !== EMPTY;
    const distinct = this.changes.distinct;
    const changeCount = this.changes.count;
    const stamp = ++this.levels;
    for (let i = 0; i < changeCount; i++) {
      const change = nth(distinct, i);
      const choice = change.choice;
      const link = nth(links, abs(choice.slot - slot) - 1);
      if (link.setFor !== stamp) {
        link.setFor = stamp;
        link.set(coupling, slot, symbols, count, choice.slot);
      }
      link.fallInto(coupling, symbols, count, choice.symbol, change.effects, isHeld);
    }
  }

  expand(firstChoice: Choice, margin: f64): Child {
    const tree = this.tree;
    const bytes: usize = 8 * this.candidates.count;
    const lookaheads = this.candidates.lookaheads;
    let child = this.children;
    let best = child;
    let bestScore: f64 = -Infinity;
    let floor: f64 = -Infinity;
    let listEnd = this.changes.list;
    const leaves = this.changes.leaves;
    const firstLeaf = tree.firstLeaf;
    const leafCount = tree.leafCount;
    for (let index = 0; index < leafCount; index++) {
      const leaf = nth(leaves, index);
      const listStart = listEnd;
      listEnd = leaf.listEnd;
      const leafPriority = leaf.priority;
      if (leafPriority === -Infinity) continue;
      const steps = this.addEffects(listStart, listEnd, bytes);
      const node = nth(firstLeaf, index);
      const leafScore = node.score;
      let choice = firstChoice;
      for (let at: usize = 0; at < bytes; at += 8, choice = nth(choice, 1)) {
        const step = load<f64>(steps + at);
        const priority = leafPriority + step + load<f64>(lookaheads + at);
        const score = leafScore + step;
        const isKept = !(priority < floor);
        if (score > bestScore && isKept) {
          bestScore = score;
          floor = score - margin;
          best = child;
        }
        // Written in any case, and then kept or not: a branch here would often be mispredicted.
        child.score = score;
        child.priority = priority;
        child.parent = node;
        child.choice = choice;
        child = nth(child, i32(isKept));
      }
    }
    this.childrenEnd = child;
    return best;
  }

  /** Returns where the choices' scores lie, with the effects of these changes added. */
  @inline
  addEffects(listStart: usize, listEnd: usize, bytes: usize): usize {
    const steps = this.steps;
    let sums = this.choiceScores;
    for (let entry = listStart; entry < listEnd; entry += 4) {
      const effects = load<Change>(entry).effects;
      for (let at: usize = 0; at < bytes; at += 16) {
        v128.store(steps + at, f64x2.add(v128.load(sums + at), v128.load(effects + at)));
      }
      sums = steps;
    }
    return sums;
  }

  prune(best: Child, width: i32, margin: f64): void {
    const bestScore = best.score;
    const end = changetype<usize>(this.childrenEnd);
    const isCrowded = end > changetype<usize>(nth(this.children, width));
    const cutoff = isCrowded
      ? this.cutoff(bestScore - margin, 2 * margin, width)
      : bestScore - margin;
    const first = this.tree.addLevel();
    first.score = 0;
    first.parent = best.parent;
    first.choice = best.choice;
    let count = 1;
    for (
      let child = this.children;
      changetype<usize>(child) < end && count < width;
      child = nth(child, 1)
    ) {
      const node = nth(first, count);
      node.score = child.score - bestScore;
      node.parent = child.parent;
      node.choice = child.choice;
      count += i32(child !== best) & i32(!(child.priority < cutoff));
    }
    this.tree.leafCount = count;
  }

  cutoff(low: f64, span: f64, width: i32): f64 {
    // Bucket -1 takes those below `low`.
    const histogram = this.histogram + 4;
    for (let bucket = 0; bucket <= BUCKETS; bucket += 4)
      v128.store(histogram + 4 * bucket, i32x4.splat(0));
    const scale = f64(BUCKETS) / span;
    for (let child = this.children; child !== this.childrenEnd; child = nth(child, 1)) {
      const above = smaller(larger(-1, (child.priority - low) * scale), f64(BUCKETS));
      const at = histogram + 4 * i32(floor(above));
      store<i32>(at, load<i32>(at) + 1);
    }
    let bucket = BUCKETS;
    for (let kept = load<i32>(histogram + 4 * bucket); bucket > 0; bucket--) {
      kept += load<i32>(histogram + 4 * (bucket - 1));
      if (kept > width) break;
    }
    return low + f64(bucket) / scale;
  }

  holdBest(): void {
    const tree = this.tree;
    let node = tree.firstLeaf;
    for (let level = tree.level; level > 0 && node !== tree.heldNode(level); level--) {
      tree.hold(level, node);
      this.estimate.set(node.choice.slot, node.choice.symbol);
      node = node.parent;
    }
  }
}
