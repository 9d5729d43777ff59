import { larger } from '../shared/maxima';
import { nth } from './records';
import { Choice, Node, Tree } from './tree';

export const HASH_BUCKETS = 1024;

@unmanaged
export class Change {
  bestPriority!: f64;
  choice!: Choice;
  /** By candidate, the doubles that it adds to their scores. */
  effects!: usize;
}

@unmanaged
export class Leaf {
  priority!: f64;
  /** Its changes lie in the list from the end of the leaf's before it. */
  listEnd!: usize;
  hash!: i32;
}

/** The twin of `Changes`. */
@unmanaged
export class Changes {
  tree!: Tree;
  reach!: i32;
  count!: i32;
  distinct!: Change;
  list!: usize;
  leaves!: Leaf;
  bucketLeaves!: usize;

  update(): void {
    const tree = this.tree;
    const level = tree.level;
    const newest = tree.heldNodes + 4 * level;
    const oldest = tree.heldNodes + 4 * max(0, level - this.reach);
    let count = 0;
    const distinct = this.distinct;
    let end = this.list;
    const firstLeaf = tree.firstLeaf;
    const leafCount = tree.leafCount;
    for (let index = 0; index < leafCount; index++) {
      const start = end;
      let node = nth(firstLeaf, index);
      let priority = node.score;
      let hash: u32 = 0;
      for (let at = newest; at > oldest; at -= 4, node = node.parent) {
        const held = load<Node>(at);
        if (node === held) break;
        const made = node.choice;
        if (made === held.choice) continue;
        // The next record is filled in any case, and then kept or not: a branch would be mispredicted.
        const isNew = i32(made.listedAt !== level);
        const spare = nth(distinct, count);
        spare.choice = made;
        spare.bestPriority = -Infinity;
        const change = made.change + ((changetype<usize>(spare) - made.change) & -isNew);
        count += isNew;
        made.listedAt = level;
        made.change = change;
        store<usize>(end, change);
        end += 4;
        if (made.lookaheadUntil > level) priority += made.lookahead;
        hash = (hash ^ made.number) * 0x9e3779b1;
        hash ^= hash >>> 15;
      }
      for (let at = start; at < end; at += 4) {
        const change = load<Change>(at);
        change.bestPriority = larger(change.bestPriority, priority);
      }
      const leaf = nth(this.leaves, index);
      leaf.priority = priority;
      leaf.listEnd = end;
      leaf.hash = hash;
      this.merge(index, leaf);
    }
    this.count = count;
  }

  @inline
  merge(index: i32, leaf: Leaf): void {
    const bucket = this.bucketLeaves + 4 * (leaf.hash & (HASH_BUCKETS - 1));
    const otherIndex = load<i32>(bucket);
    const other = nth(this.leaves, otherIndex);
    if (i32(otherIndex < index) & i32(other.hash === leaf.hash)) {
      const firstLeaf = this.tree.firstLeaf;
      if (nth(firstLeaf, otherIndex).score >= nth(firstLeaf, index).score) {
        leaf.priority = -Infinity;
        return;
      }
      other.priority = -Infinity;
    }
    store<i32>(bucket, index);
  }
}
