import type { ChoiceVisitor } from '@selora/dsp/internal';
import { WIDEST } from '../effort.js';
import type { Stretch } from '../stretch.js';
import type { Candidates } from './candidates.js';

/** 1 runs from the first slot to the last, and -1 the other way. */
export type Direction = 1 | -1;

/**
 * The sequences of one pass. A node at level n stands for a whole sequence: the choices on its
 * path in the first n slots of the pass, and the held symbols everywhere else. Node 0 is the root,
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

  /** By node. `score` is its log-likelihood less its level's best, in units of a peak. */
  readonly parent: Int32Array;
  readonly choice: Int32Array;
  readonly score: Float64Array;
  nodeCount = 0;

  /** By choice, which is one candidate of one slot. The lookahead holds below level `lookaheadUntil`. */
  readonly slot: Int32Array;
  readonly symbol: Int32Array;
  readonly lookahead: Float64Array;
  readonly lookaheadUntil: Int32Array;
  /** The score of the held sequence with this choice, and no other change. */
  readonly choiceScore: Float64Array;
  choiceCount = 0;

  constructor(maxSlots: number) {
    this.firstNode = new Int32Array(maxSlots + 1);
    this.heldNode = new Int32Array(maxSlots + 1);
    const nodes = 1 + maxSlots * WIDEST.width;
    this.parent = new Int32Array(nodes);
    this.choice = new Int32Array(nodes);
    this.score = new Float64Array(nodes);
    const choices = maxSlots * WIDEST.candidates;
    this.slot = new Int32Array(choices);
    this.symbol = new Int32Array(choices);
    this.lookahead = new Float64Array(choices);
    this.lookaheadUntil = new Int32Array(choices);
    this.choiceScore = new Float64Array(choices);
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

  /** Records the next slot's candidates, whose correlations less `fit` are their scores. */
  addChoices(candidates: Candidates, row: Float32Array, fit: number): number {
    const first = this.choiceCount;
    const slot = this.nextSlot;
    for (let i = 0; i < candidates.count; i++) {
      this.slot[first + i] = slot;
      this.symbol[first + i] = candidates.symbol[i];
      this.lookahead[first + i] = candidates.lookahead[i];
      this.lookaheadUntil[first + i] = this.level + candidates.lookaheadSlots[i];
      this.choiceScore[first + i] = row[candidates.symbol[i]] - fit;
    }
    this.choiceCount += candidates.count;
    return first;
  }

  addLevel(): void {
    this.firstNode[++this.level] = this.nodeCount;
    this.heldNode[this.level] = -1;
  }

  addNode(parent: number, choice: number, score: number): void {
    const node = this.nodeCount++;
    this.parent[node] = parent;
    this.choice[node] = choice;
    this.score[node] = score;
  }

  /** Gives each choice, with the score of the likeliest sequence seen that makes it. */
  visitChoices(visit: ChoiceVisitor): void {
    const byChoice = this.choiceScore.slice(0, this.choiceCount);
    const byNode = this.score.slice(0, this.nodeCount);
    for (let node = this.nodeCount - 1; node > 0; node--) {
      byNode[this.parent[node]] = Math.max(byNode[this.parent[node]], byNode[node]);
      byChoice[this.choice[node]] = Math.max(byChoice[this.choice[node]], byNode[node]);
    }
    for (const [at, score] of byChoice.entries()) visit(this.slot[at], this.symbol[at], score);
  }
}
