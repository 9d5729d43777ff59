import type { Coupling } from '@selora/dsp/kernels';
import { Departures } from './departures.js';
import { type Breadth, WIDEST } from './effort.js';
import { type Estimate, VACANT } from './estimate.js';
import type { HiddenPairs } from './hidden-pairs.js';
import { Proposer } from './proposer.js';
import { maxSweepSlots, type Stretch } from './stretch.js';
import { type Direction, Tree } from './tree.js';

const MAX_CHILDREN = WIDEST.width * WIDEST.candidates;
const BUCKETS = 64;

/**
 * A beam search over changes to the held sequence. Every hypothesis has its exact log-likelihood,
 * and the likeliest always survives, so a sweep over filled slots never makes the estimate worse.
 * The others survive by hope: their likelihood plus the credit that slots ahead should pay back.
 */
export class Beam {
  /** The hypotheses of the last sweep. */
  readonly tree: Tree;
  readonly #departures: Departures;
  readonly #proposer: Proposer;
  /** By departure and then candidate: what the departure adds to the candidate's gain. */
  readonly #effects: Float64Array;
  readonly #gains = new Float64Array(WIDEST.candidates);
  /** The children of the leaves, before pruning. */
  readonly #childParent = new Int32Array(MAX_CHILDREN);
  readonly #childChoice = new Int32Array(MAX_CHILDREN);
  readonly #childScore = new Float64Array(MAX_CHILDREN);
  readonly #childHope = new Float64Array(MAX_CHILDREN);
  #childCount = 0;
  readonly #histogram = new Int32Array(BUCKETS + 1);

  constructor(private readonly coupling: Coupling) {
    this.tree = new Tree(maxSweepSlots(coupling.reach));
    this.#departures = new Departures(this.tree, coupling.reach);
    this.#proposer = new Proposer(coupling, this.tree, this.#departures);
    this.#effects = new Float64Array(coupling.reach * WIDEST.candidates ** 2);
  }

  /** Fills the stretch's vacant slots and improves the rest. `pairs` must have scanned it. */
  sweep(
    estimate: Estimate,
    stretch: Stretch,
    direction: Direction,
    breadth: Breadth,
    pairs?: HiddenPairs,
  ): void {
    const { tree } = this;
    tree.start(stretch, direction);
    while (tree.level < tree.length) {
      this.#departures.update();
      this.#proposer.propose(estimate, breadth, pairs);
      const fit = estimate.fit[tree.nextSlot];
      const firstChoice = tree.addChoices(this.#proposer.candidates, estimate.kernel.row, fit);
      this.#findEffects(estimate.symbols);
      this.#prune(this.#expand(firstChoice, breadth.margin), breadth);
      this.#holdBest(estimate);
    }
  }

  /** The row has the held chirps cancelled. A departure puts one back and cancels another. */
  #findEffects(held: Int32Array): void {
    const { coupling, tree } = this;
    const { count, symbol } = this.#proposer.candidates;
    const departures = this.#departures;
    const effects = this.#effects;
    const slot = tree.nextSlot;
    for (let d = 0; d < departures.count; d++) {
      const other = tree.slot[departures.choice[d]];
      const chosen = tree.symbol[departures.choice[d]];
      const at = d * count;
      coupling.fallInto(slot, symbol, count, other, held[other], chosen, effects, at);
      // A leaf's likelihood already counts the effect on the held symbol, which is candidate 0.
      if (held[slot] !== VACANT)
        for (let c = count - 1; c >= 0; c--) effects[at + c] -= effects[at];
    }
  }

  /** Gives every leaf every candidate, and returns the likeliest child. */
  #expand(firstChoice: number, margin: number): number {
    const { gap, loneGain, nodeCount } = this.tree;
    const { count, credit } = this.#proposer.candidates;
    const { list, start, hope } = this.#departures;
    const effects = this.#effects;
    const gains = this.#gains;
    const firstLeaf = this.tree.firstNode[this.tree.level];
    let children = 0;
    let best = 0;
    let bestScore = -Infinity;
    for (let leaf = 0; leaf < nodeCount - firstLeaf; leaf++) {
      if (hope[leaf] === -Infinity) continue;
      for (let c = 0; c < count; c++) gains[c] = loneGain[firstChoice + c];
      for (let i = start[leaf]; i < start[leaf + 1]; i++) {
        const from = list[i] * count;
        for (let c = 0; c < count; c++) gains[c] += effects[from + c];
      }
      for (let c = 0; c < count; c++) {
        const childHope = hope[leaf] + gains[c] + credit[c];
        if (childHope < bestScore - margin) continue;
        const score = gap[firstLeaf + leaf] + gains[c];
        if (score > bestScore) {
          bestScore = score;
          best = children;
        }
        this.#childParent[children] = firstLeaf + leaf;
        this.#childChoice[children] = firstChoice + c;
        this.#childScore[children] = score;
        this.#childHope[children++] = childHope;
      }
    }
    this.#childCount = children;
    return best;
  }

  /** Makes the likeliest child and the most hopeful others the next level. */
  #prune(best: number, { width, margin }: Breadth): void {
    const { tree } = this;
    const bestScore = this.#childScore[best];
    const cutoff =
      this.#childCount > width
        ? this.#cutoff(bestScore - margin, 2 * margin, width)
        : bestScore - margin;
    tree.addLevel();
    const end = tree.nodeCount + width;
    tree.addNode(this.#childParent[best], this.#childChoice[best], 0);
    for (let child = 0; child < this.#childCount && tree.nodeCount < end; child++) {
      if (child === best || this.#childHope[child] < cutoff) continue;
      tree.addNode(
        this.#childParent[child],
        this.#childChoice[child],
        this.#childScore[child] - bestScore,
      );
    }
  }

  /** The least hope, from `low` up, that at most `width` children reach. Cheaper than sorting. */
  #cutoff(low: number, span: number, width: number): number {
    const histogram = this.#histogram;
    for (let bucket = 0; bucket <= BUCKETS; bucket++) histogram[bucket] = 0;
    const scale = BUCKETS / span;
    for (let child = 0; child < this.#childCount; child++) {
      const above = (this.#childHope[child] - low) * scale;
      if (above >= 0) histogram[above < BUCKETS ? above | 0 : BUCKETS]++;
    }
    let bucket = BUCKETS;
    for (let kept = histogram[bucket]; bucket > 0 && kept + histogram[bucket - 1] <= width; ) {
      kept += histogram[--bucket];
    }
    return low + bucket / scale;
  }

  /** Moves the estimate to the likeliest leaf, so that the next row is measured against it. */
  #holdBest(estimate: Estimate): void {
    const { heldNode, parent, choice, slot, symbol, level, firstNode } = this.tree;
    for (
      let at = level, node = firstNode[level];
      node !== heldNode[at];
      at--, node = parent[node]
    ) {
      heldNode[at] = node;
      estimate.set(slot[choice[node]], symbol[choice[node]]);
    }
  }
}
