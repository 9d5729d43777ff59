import { WIDEST } from '../effort.js';
import type { Tree } from './tree.js';

/** Four for each leaf of the widest beam. Two leaves that share one may miss being merged. */
const HASH_BUCKETS = 1024;
/** 2^32 over the golden ratio: Knuth's multiplicative hash. */
const HASH_FACTOR = 0x9e3779b1;

/**
 * Where each leaf of the tree differs from the held sequence, in the slots that overlap the next.
 * Leaves share most of their changes, so each distinct one is listed once.
 */
export class Changes {
  /** The distinct changes: the choice made, and the best priority of a leaf that makes it. */
  count = 0;
  readonly choice: Int32Array;
  readonly bestPriority: Float64Array;

  /** Leaf i makes the changes `list[start[i]]` up to `list[start[i + 1]]`. */
  readonly list: Int32Array;
  readonly start = new Int32Array(WIDEST.width + 1);
  /** A leaf's score plus the lookaheads still to come; minus infinity if it was merged away. */
  readonly priority = new Float64Array(WIDEST.width);

  /** By choice, its place in `choice`; by hash bucket, a leaf. Old entries are told by checking. */
  readonly #place: Int32Array;
  readonly #bucketLeaf = new Int32Array(HASH_BUCKETS);
  readonly #hash = new Int32Array(WIDEST.width);

  constructor(
    private readonly tree: Tree,
    private readonly reach: number,
  ) {
    this.choice = new Int32Array(reach * WIDEST.candidates);
    this.bestPriority = new Float64Array(reach * WIDEST.candidates);
    this.list = new Int32Array(reach * WIDEST.width);
    this.#place = new Int32Array(tree.symbol.length);
  }

  update(): void {
    const { list, start, bestPriority } = this;
    const { level, parent, choice, heldNode, score, lookahead, lookaheadUntil, nodeCount } =
      this.tree;
    const firstLeaf = this.tree.firstNode[level];
    const oldest = Math.max(0, level - this.reach);
    this.count = 0;
    let end = 0;
    for (let leaf = 0; leaf < nodeCount - firstLeaf; leaf++) {
      let priority = score[firstLeaf + leaf];
      let hash = 0;
      let node = firstLeaf + leaf;
      for (let at = level; at > oldest && node !== heldNode[at]; at--, node = parent[node]) {
        const made = choice[node];
        if (made === choice[heldNode[at]]) continue;
        list[end++] = this.#placeOf(made);
        if (lookaheadUntil[made] > level) priority += lookahead[made];
        hash = Math.imul(hash ^ (made + 1), HASH_FACTOR);
        hash ^= hash >>> 15;
      }
      start[leaf + 1] = end;
      for (let i = start[leaf]; i < end; i++)
        if (priority > bestPriority[list[i]]) bestPriority[list[i]] = priority;
      this.priority[leaf] = priority;
      this.#merge(firstLeaf, leaf, hash);
    }
  }

  #placeOf(made: number): number {
    const known = this.#place[made];
    if (known < this.count && this.choice[known] === made) return known;
    this.choice[this.count] = made;
    this.bestPriority[this.count] = -Infinity;
    this.#place[made] = this.count;
    return this.count++;
  }

  /** Two leaves with the same changes have the same future, so only the likelier goes on. */
  #merge(firstLeaf: number, leaf: number, hash: number): void {
    const { score } = this.tree;
    const bucket = hash & (HASH_BUCKETS - 1);
    const other = this.#bucketLeaf[bucket];
    this.#hash[leaf] = hash;
    if (other < leaf && this.#hash[other] === hash) {
      const loser = score[firstLeaf + other] >= score[firstLeaf + leaf] ? leaf : other;
      this.priority[loser] = -Infinity;
      if (loser === leaf) return;
    }
    this.#bucketLeaf[bucket] = leaf;
  }
}
