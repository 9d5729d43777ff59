import type { Candidates } from './candidates.js';
import { WIDEST } from './effort.js';
import type { Stretch } from './stretch.js';

/** 1 sweeps from the first slot to the last, and -1 the other way. */
export type Direction = 1 | -1;

/**
 * The hypotheses of one sweep. A node at level n stands for a whole sequence: the choices on its
 * path in the first n slots of the sweep, and the held symbols everywhere else. Node 0 is the root,
 * and each level's first node is its likeliest.
 */
export class Tree {
  /** The number of slots done, which is the level of the leaves. */
  level = 0;
  length = 0;
  direction: Direction = 1;
  #firstSlot = 0;

  /** By level: where its nodes start, and its node on the path that the estimate holds. */
  readonly firstNode: Int32Array;
  readonly heldNode: Int32Array;

  /** By node. `gap` is its log-likelihood less its level's best, in units of a peak. */
  readonly parent: Int32Array;
  readonly choice: Int32Array;
  readonly gap: Float64Array;
  nodeCount = 0;

  /** By choice, which is one candidate of one slot. The credit holds below level `creditUntil`. */
  readonly slot: Int32Array;
  readonly symbol: Int32Array;
  readonly credit: Float64Array;
  readonly creditUntil: Int32Array;
  /** The gain in log-likelihood from making this choice and no other change. */
  readonly loneGain: Float64Array;
  choiceCount = 0;

  constructor(maxSlots: number) {
    this.firstNode = new Int32Array(maxSlots + 1);
    this.heldNode = new Int32Array(maxSlots + 1);
    const nodes = 1 + maxSlots * WIDEST.width;
    this.parent = new Int32Array(nodes);
    this.choice = new Int32Array(nodes);
    this.gap = new Float64Array(nodes);
    const choices = maxSlots * WIDEST.candidates;
    this.slot = new Int32Array(choices);
    this.symbol = new Int32Array(choices);
    this.credit = new Float64Array(choices);
    this.creditUntil = new Int32Array(choices);
    this.loneGain = new Float64Array(choices);
  }

  start({ from, to }: Stretch, direction: Direction): void {
    this.level = 0;
    this.length = to - from;
    this.direction = direction;
    this.#firstSlot = direction > 0 ? from : to - 1;
    this.nodeCount = 1;
    this.choiceCount = 0;
  }

  /** The slot that the next level decides. */
  get nextSlot(): number {
    return this.#firstSlot + this.direction * this.level;
  }

  /** Records the next slot's candidates, whose correlations less `fit` are their lone gains. */
  addChoices(candidates: Candidates, row: Float32Array, fit: number): number {
    const first = this.choiceCount;
    const slot = this.nextSlot;
    for (let i = 0; i < candidates.count; i++) {
      this.slot[first + i] = slot;
      this.symbol[first + i] = candidates.symbol[i];
      this.credit[first + i] = candidates.credit[i];
      this.creditUntil[first + i] = this.level + candidates.creditSlots[i];
      this.loneGain[first + i] = row[candidates.symbol[i]] - fit;
    }
    this.choiceCount += candidates.count;
    return first;
  }

  addLevel(): void {
    this.firstNode[++this.level] = this.nodeCount;
    this.heldNode[this.level] = -1;
  }

  addNode(parent: number, choice: number, gap: number): void {
    const node = this.nodeCount++;
    this.parent[node] = parent;
    this.choice[node] = choice;
    this.gap[node] = gap;
  }

  /** For each choice, the gap of the likeliest sequence seen that makes it. */
  bestGaps(): Float64Array {
    const byChoice = this.loneGain.slice(0, this.choiceCount);
    const byNode = this.gap.slice(0, this.nodeCount);
    for (let node = this.nodeCount - 1; node > 0; node--) {
      byNode[this.parent[node]] = Math.max(byNode[this.parent[node]], byNode[node]);
      byChoice[this.choice[node]] = Math.max(byChoice[this.choice[node]], byNode[node]);
    }
    return byChoice;
  }
}
