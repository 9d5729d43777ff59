import { WIDEST } from './effort.js';
import type { Tree } from './tree.js';

const HASH_BUCKETS = 1024;

/**
 * How each leaf of the tree departs from the held sequence, in the slots that reach the next one.
 * Leaves share most of their departures, so each distinct one is listed once.
 */
export class Departures {
  /** The distinct departures: the choice made, and the best hope of a leaf that makes it. */
  count = 0;
  readonly choice: Int32Array;
  readonly bestHope: Float64Array;

  /** Leaf i makes the departures `list[start[i]]` up to `list[start[i + 1]]`. */
  readonly list: Int32Array;
  readonly start = new Int32Array(WIDEST.width + 1);
  /** A leaf's gap plus its open credits; minus infinity if a likelier leaf has the same future. */
  readonly hope = new Float64Array(WIDEST.width);

  /** By choice, its place in `choice`; by hash bucket, a leaf. Old entries are told by checking. */
  readonly #place: Int32Array;
  readonly #bucketLeaf = new Int32Array(HASH_BUCKETS);
  readonly #hash = new Int32Array(WIDEST.width);

  constructor(
    private readonly tree: Tree,
    private readonly reach: number,
  ) {
    this.choice = new Int32Array(reach * WIDEST.candidates);
    this.bestHope = new Float64Array(reach * WIDEST.candidates);
    this.list = new Int32Array(reach * WIDEST.width);
    this.#place = new Int32Array(tree.symbol.length);
  }

  update(): void {
    const { list, start, bestHope } = this;
    const { level, parent, choice, heldNode, gap, credit, creditUntil, nodeCount } = this.tree;
    const firstLeaf = this.tree.firstNode[level];
    const oldest = Math.max(0, level - this.reach);
    this.count = 0;
    let end = 0;
    for (let leaf = 0; leaf < nodeCount - firstLeaf; leaf++) {
      let hope = gap[firstLeaf + leaf];
      let hash = 0;
      let node = firstLeaf + leaf;
      for (let at = level; at > oldest && node !== heldNode[at]; at--, node = parent[node]) {
        const made = choice[node];
        if (made === choice[heldNode[at]]) continue;
        list[end++] = this.#placeOf(made);
        if (creditUntil[made] > level) hope += credit[made];
        hash = Math.imul(hash ^ (made + 1), 0x9e3779b1);
        hash ^= hash >>> 15;
      }
      start[leaf + 1] = end;
      for (let i = start[leaf]; i < end; i++)
        if (hope > bestHope[list[i]]) bestHope[list[i]] = hope;
      this.hope[leaf] = hope;
      this.#merge(firstLeaf, leaf, hash);
    }
  }

  #placeOf(made: number): number {
    const known = this.#place[made];
    if (known < this.count && this.choice[known] === made) return known;
    this.choice[this.count] = made;
    this.bestHope[this.count] = -Infinity;
    this.#place[made] = this.count;
    return this.count++;
  }

  /** Two leaves with the same departures have the same future, so only the likelier goes on. */
  #merge(firstLeaf: number, leaf: number, hash: number): void {
    const { gap } = this.tree;
    const bucket = hash & (HASH_BUCKETS - 1);
    const other = this.#bucketLeaf[bucket];
    this.#hash[leaf] = hash;
    if (other < leaf && this.#hash[other] === hash) {
      const loser = gap[firstLeaf + other] >= gap[firstLeaf + leaf] ? leaf : other;
      this.hope[loser] = -Infinity;
      if (loser === leaf) return;
    }
    this.#bucketLeaf[bucket] = leaf;
  }
}
