import { Burst } from '../shared/burst';
import { Candidates } from './candidates';
import { nth } from './records';

/** One candidate of one slot. */
@unmanaged
export class Choice {
  score!: f64;
  lookahead!: f64;
  lookaheadUntil!: i32;
  slot!: i32;
  symbol!: i32;
  /** Counted from 1 in each pass. */
  number!: i32;
  /** The last level at which it was listed as a change, and that `Change`. */
  listedAt!: i32;
  change!: usize;
}

@unmanaged
export class Node {
  score!: f64;
  parent!: Node;
  choice!: Choice;
}

/** The twin of `Tree`. */
@unmanaged
export class Tree {
  level!: i32;
  length!: i32;
  direction!: i32;
  nextSlot!: i32;
  /** By level, its `Node` on the path that the estimate holds. */
  heldNodes!: usize;
  root!: Node;
  firstLeaf!: Node;
  leafCount!: i32;
  choices!: Choice;
  choiceCount!: i32;

  heldNode(level: i32): Node {
    return load<Node>(this.heldNodes + 4 * level);
  }

  hold(level: i32, node: Node): void {
    store<Node>(this.heldNodes + 4 * level, node);
  }

  start(from: i32, to: i32, direction: i32): void {
    this.level = 0;
    this.length = to - from;
    this.direction = direction;
    this.nextSlot = direction > 0 ? from : to - 1;
    this.root.score = 0;
    this.hold(0, this.root);
    this.firstLeaf = this.root;
    this.leafCount = 1;
    this.choiceCount = 0;
  }

  /** Also writes the choices' scores side by side at `scores`. */
  addChoices(candidates: Candidates, burst: Burst, fit: f64, scores: usize): Choice {
    const first = nth(this.choices, this.choiceCount);
    for (let i = 0; i < candidates.count; i++) {
      const choice = nth(first, i);
      const symbol = candidates.symbol(i);
      const score = f64(burst.rowAt(symbol)) - fit;
      store<f64>(scores + 8 * i, score);
      choice.score = score;
      choice.lookahead = load<f64>(candidates.lookaheads + 8 * i);
      choice.lookaheadUntil = this.level + load<i32>(candidates.lookaheadSlots + 4 * i);
      choice.slot = this.nextSlot;
      choice.symbol = symbol;
      choice.number = this.choiceCount + i + 1;
      choice.listedAt = -1;
    }
    this.choiceCount += candidates.count;
    return first;
  }

  /** Returns the new level's first node. The caller fills its nodes and sets `leafCount`. */
  addLevel(): Node {
    this.firstLeaf = nth(this.firstLeaf, this.leafCount);
    this.hold(++this.level, this.root);
    this.nextSlot += this.direction;
    return this.firstLeaf;
  }

  /** Raises each choice's score to that of the likeliest sequence seen that makes it. */
  raiseScores(): void {
    for (
      let node = nth(this.firstLeaf, this.leafCount - 1);
      node !== this.root;
      node = nth(node, -1)
    ) {
      node.parent.score = max(node.parent.score, node.score);
      node.choice.score = max(node.choice.score, node.score);
    }
  }
}
