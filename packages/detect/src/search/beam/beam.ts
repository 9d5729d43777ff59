import {
  BeamKernel,
  type BeamLimits,
  type BeamSize,
  type ChoiceVisitor,
} from '@selora/dsp/internal';
import type { Coupling } from '@selora/dsp/kernels';
import { WIDEST } from '../effort.js';
import { EMPTY, type Estimate } from '../estimate.js';
import type { HiddenPairs } from '../hidden-pairs.js';
import { maxPassSlots, type Stretch } from '../stretch.js';
import { Changes } from './changes.js';
import { COSTS, Proposer } from './proposer.js';
import { type Direction, Tree } from './tree.js';

const MAX_CHILDREN = WIDEST.width * WIDEST.candidates;
/** The steps in which pruning tells priorities apart. */
const BUCKETS = 64;

function limits({ reach }: Coupling): BeamLimits {
  return { maxSlots: maxPassSlots(reach), maxSize: WIDEST };
}

/**
 * A beam search over changes to the held sequence. A pass takes the slots of a stretch in turn, tries
 * a few symbols in each, and keeps a few whole sequences. A sequence's score is its exact
 * log-likelihood less the best one's, in units of a lone chirp's peak.
 *
 * The likeliest always survives, so a pass over filled slots never makes the estimate worse. The
 * others survive by priority: their score plus a lookahead, which is what slots ahead should win back
 * by moving. Without that no theft could be undone, since taking a tone back from a slot ahead looks
 * like a loss of 1 until that slot lets go of it.
 */
export class Beam {
  /** The words that it takes of the kernel's arena. */
  static words(coupling: Coupling): number {
    return BeamKernel.words(coupling, limits(coupling));
  }

  readonly #fast: BeamKernel | null;
  readonly #tree: Tree;
  readonly #changes: Changes;
  readonly #proposer: Proposer;
  /** By change and then candidate: what the change adds to the candidate's score. */
  readonly #effects: Float64Array;
  /** By candidate: what it adds to the score of the leaf in hand. */
  readonly #steps = new Float64Array(WIDEST.candidates);
  /** The children of the leaves, before pruning. */
  readonly #childParent = new Int32Array(MAX_CHILDREN);
  readonly #childChoice = new Int32Array(MAX_CHILDREN);
  readonly #childScore = new Float64Array(MAX_CHILDREN);
  readonly #childPriority = new Float64Array(MAX_CHILDREN);
  #childCount = 0;
  readonly #histogram = new Int32Array(BUCKETS + 1);

  constructor(
    private readonly estimate: Estimate,
    private readonly pairs: HiddenPairs,
  ) {
    const { kernel, coupling } = estimate;
    this.#fast = BeamKernel.create(kernel, coupling, {
      estimate,
      pairs,
      costs: COSTS,
      ...limits(coupling),
    });
    this.#tree = new Tree(maxPassSlots(coupling.reach));
    this.#changes = new Changes(this.#tree, coupling.reach);
    this.#proposer = new Proposer(estimate, this.#tree, this.#changes);
    this.#effects = new Float64Array(coupling.reach * WIDEST.candidates ** 2);
  }

  /** Finds the hidden pairs of a stretch, for the next passes over it to try. */
  scanPairs(stretch: Stretch): void {
    this.pairs.scan(stretch, this.#fast);
  }

  /**
   * Fills the stretch's empty slots and improves the rest.
   * @param withPairs Whether to try what {@link scanPairs} found.
   */
  pass(stretch: Stretch, direction: Direction, size: BeamSize, withPairs = false): void {
    if (this.#fast) {
      this.#fast.pass(stretch.from, stretch.to, direction, size, withPairs);
      return;
    }
    const { estimate } = this;
    const tree = this.#tree;
    tree.start(stretch, direction);
    while (tree.level < tree.length) {
      this.#changes.update();
      this.#proposer.propose(size, withPairs ? this.pairs : undefined);
      const fit = estimate.fit[tree.nextSlot];
      const firstChoice = tree.addChoices(this.#proposer.candidates, estimate.kernel.row, fit);
      this.#findEffects();
      this.#prune(this.#expand(firstChoice, size.margin), size);
      this.#holdBest();
    }
  }

  /** Gives each symbol that the last pass tried, with the best score of a sequence that holds it. */
  visitChoices(visit: ChoiceVisitor): void {
    if (this.#fast) this.#fast.visitChoices(visit);
    else this.#tree.visitChoices(visit);
  }

  /** The row has the held chirps cancelled. A change puts one back and cancels another. */
  #findEffects(): void {
    const { coupling, symbols: held } = this.estimate;
    const tree = this.#tree;
    const { count, symbol } = this.#proposer.candidates;
    const changes = this.#changes;
    const effects = this.#effects;
    const slot = tree.nextSlot;
    for (let d = 0; d < changes.count; d++) {
      const other = tree.slot[changes.choice[d]];
      const chosen = tree.symbol[changes.choice[d]];
      const at = d * count;
      coupling.fallInto(slot, symbol, count, other, held[other], chosen, effects, at);
      // A leaf's likelihood already counts the effect on the held symbol, which is candidate 0.
      if (held[slot] !== EMPTY) for (let c = count - 1; c >= 0; c--) effects[at + c] -= effects[at];
    }
  }

  /** Gives every leaf every candidate, and returns the likeliest child. */
  #expand(firstChoice: number, margin: number): number {
    const { score, choiceScore, nodeCount } = this.#tree;
    const { count, lookahead } = this.#proposer.candidates;
    const { list, start, priority } = this.#changes;
    const effects = this.#effects;
    const steps = this.#steps;
    const firstLeaf = this.#tree.firstNode[this.#tree.level];
    let children = 0;
    let best = 0;
    let bestScore = -Infinity;
    for (let leaf = 0; leaf < nodeCount - firstLeaf; leaf++) {
      if (priority[leaf] === -Infinity) continue;
      for (let c = 0; c < count; c++) steps[c] = choiceScore[firstChoice + c];
      for (let i = start[leaf]; i < start[leaf + 1]; i++) {
        const from = list[i] * count;
        for (let c = 0; c < count; c++) steps[c] += effects[from + c];
      }
      for (let c = 0; c < count; c++) {
        const childPriority = priority[leaf] + steps[c] + lookahead[c];
        if (childPriority < bestScore - margin) continue;
        const childScore = score[firstLeaf + leaf] + steps[c];
        if (childScore > bestScore) {
          bestScore = childScore;
          best = children;
        }
        this.#childParent[children] = firstLeaf + leaf;
        this.#childChoice[children] = firstChoice + c;
        this.#childScore[children] = childScore;
        this.#childPriority[children++] = childPriority;
      }
    }
    this.#childCount = children;
    return best;
  }

  /** Makes the likeliest child and the others of highest priority the next level. */
  #prune(best: number, { width, margin }: BeamSize): void {
    const tree = this.#tree;
    const bestScore = this.#childScore[best];
    const cutoff =
      this.#childCount > width
        ? this.#cutoff(bestScore - margin, 2 * margin, width)
        : bestScore - margin;
    tree.addLevel();
    const end = tree.nodeCount + width;
    tree.addNode(this.#childParent[best], this.#childChoice[best], 0);
    for (let child = 0; child < this.#childCount && tree.nodeCount < end; child++) {
      if (child === best || this.#childPriority[child] < cutoff) continue;
      tree.addNode(
        this.#childParent[child],
        this.#childChoice[child],
        this.#childScore[child] - bestScore,
      );
    }
  }

  /** The least priority, from `low` up, that at most `width` children reach. Cheaper than sorting. */
  #cutoff(low: number, span: number, width: number): number {
    const histogram = this.#histogram;
    for (let bucket = 0; bucket <= BUCKETS; bucket++) histogram[bucket] = 0;
    const scale = BUCKETS / span;
    for (let child = 0; child < this.#childCount; child++) {
      const above = (this.#childPriority[child] - low) * scale;
      if (above >= 0) histogram[above < BUCKETS ? above | 0 : BUCKETS]++;
    }
    let bucket = BUCKETS;
    for (let kept = histogram[bucket]; bucket > 0 && kept + histogram[bucket - 1] <= width; ) {
      kept += histogram[--bucket];
    }
    return low + bucket / scale;
  }

  /** Moves the estimate to the likeliest leaf, so that the next row is measured astepst it. */
  #holdBest(): void {
    const { heldNode, parent, choice, slot, symbol, level, firstNode } = this.#tree;
    for (
      let at = level, node = firstNode[level];
      node !== heldNode[at];
      at--, node = parent[node]
    ) {
      heldNode[at] = node;
      this.estimate.set(slot[choice[node]], symbol[choice[node]]);
    }
  }
}
