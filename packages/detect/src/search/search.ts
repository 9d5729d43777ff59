import type { BeamSize } from '@selora/dsp/internal';
import type { BurstKernel, Coupling } from '@selora/dsp/kernels';
import { Beam } from './beam/beam.js';
import type { Direction } from './beam/tree.js';
import type { EffortPlan } from './effort.js';
import { EMPTY, Estimate } from './estimate.js';
import { hiddenGroups, moveGroups } from './hidden-groups.js';
import { HiddenPairs } from './hidden-pairs.js';
import { markedStretches, type Stretch, split } from './stretch.js';

/** Settling and repairing nearly always end sooner. The limits keep the time linear in the length. */
const MAX_SETTLE_ROUNDS = 6;
const MAX_REPAIR_ROUNDS = 3;
/** A misfit of this many standard deviations is no longer noise: the estimate is wrong. */
const CERTAIN_SIGMAS = 5;
/** The noise assumed at least, so that rounding and a slightly wrong gain put no slot in doubt. */
const MIN_DEVIATION = 0.02;
/** A stretch in doubt takes in this share of the overlapping slots, on each side. */
const DOUBT_REACH = 0.75;
/** Keeps the taper finite, in units of one chirp's power. */
const MIN_TAPER_NOISE = 1e-5;

/**
 * The stages of the search, from cheap to dear. Each spends its effort only where the last left doubt.
 *
 * 1. Build: a narrow beam fills the burst, from its first slot to its last.
 * 2. Settle: it runs back and forth over whatever has changed.
 * 3. Repair: a broader beam, which also tries hidden pairs, runs over the slots that fit badly.
 * 4. Rebuild: stretches that still fit badly are emptied and filled afresh, if that does better.
 */
export class Search {
  /** The words that it takes of a kernel's arena. */
  static words(coupling: Coupling, maxChirps: number): number {
    return Estimate.words(coupling, maxChirps) + HiddenPairs.words(coupling) + Beam.words(coupling);
  }

  readonly estimate: Estimate;
  readonly beam: Beam;
  /** σ² over |h|², as given or as estimated in the last run. */
  noisePower = 0;
  readonly #scores: Float64Array;
  readonly #doubts: Int32Array;

  constructor(
    kernel: BurstKernel,
    coupling: Coupling,
    private readonly plan: EffortPlan,
  ) {
    this.estimate = new Estimate(kernel, coupling);
    this.beam = new Beam(this.estimate, new HiddenPairs(this.estimate));
    this.#scores = new Float64Array(coupling.grid.chips);
    this.#doubts = new Int32Array(kernel.maxChirps);
  }

  /** Fills the empty slots, `all`, with the likeliest symbols that it can find. */
  run(all: Stretch, noisePower: number | undefined): void {
    const { estimate, plan } = this;
    for (const piece of split(all, this.#coupling.reach)) this.beam.pass(piece, 1, plan.build);
    this.#settle(all, -1, plan.settle);
    this.noisePower = noisePower ?? estimate.noisePower(all);
    this.#repair(all);
    for (const [round, size] of plan.rebuilds.entries()) {
      const direction = round % 2 === 0 ? -1 : 1;
      this.#rebuild(all, plan.rebuildSigmas, (stretch) => {
        this.beam.pass(stretch, direction, size);
        this.#settle(stretch, direction > 0 ? -1 : 1, plan.repair);
      });
    }
    this.#rebuild(all, CERTAIN_SIGMAS, (stretch) => {
      this.#fillCausally(stretch);
      this.#settle(stretch, -1, plan.repair);
    });
  }

  get #coupling(): Coupling {
    return this.estimate.coupling;
  }

  /** Passes back and forth over whatever has changed, until nothing does. */
  #settle(within: Stretch, first: Direction, size: BeamSize): void {
    const { estimate } = this;
    let direction = first;
    for (let round = 0; round < MAX_SETTLE_ROUNDS; round++) {
      const stretches = markedStretches(estimate.stale, within, 0, this.#coupling.reach);
      if (stretches.length === 0) return;
      for (const stretch of stretches) this.beam.pass(stretch, direction, size);
      direction = direction > 0 ? -1 : 1;
    }
  }

  /** Looks for hidden chirps, with a broader beam, around the slots in doubt. */
  #repair(within: Stretch): void {
    const { estimate, plan } = this;
    let changed = (_: Stretch): boolean => true;
    for (let round = 0; round < MAX_REPAIR_ROUNDS && changed(within); round++) {
      const changedInThisRound = this.#watch(within);
      moveGroups(estimate, within, this.#scores);
      this.#markMisfits(within, plan.repairSigmas);
      // A hidden group is in doubt however well it fits, since it would fit on any tone.
      for (const slots of hiddenGroups(estimate, within)) {
        for (const slot of slots) this.#doubts[slot] = 1;
      }
      for (const stretch of this.#doubtful(within).filter(changed)) {
        this.beam.scanPairs(stretch);
        this.beam.pass(stretch, 1, plan.repair, true);
        this.beam.pass(stretch, -1, plan.repair, true);
      }
      this.#settle(within, 1, plan.settle);
      changed = changedInThisRound;
    }
  }

  /** Empties each stretch in doubt, has `fill` start it afresh, and keeps the likelier result. */
  #rebuild(all: Stretch, sigmas: number, fill: (stretch: Stretch) => void): void {
    const { estimate } = this;
    this.#markMisfits(all, sigmas);
    for (const stretch of this.#doubtful(all)) {
      const energy = estimate.residualEnergy(stretch);
      const undo = estimate.checkpoint(stretch);
      const changed = this.#watch(stretch);
      for (let slot = stretch.from; slot < stretch.to; slot++) estimate.set(slot, EMPTY);
      fill(stretch);
      if (changed(stretch)) this.#repair(stretch);
      if (!changed(stretch) || estimate.residualEnergy(stretch) >= energy) undo();
    }
    this.#settle(all, 1, this.plan.settle);
  }

  /**
   * Decides one slot after another, weighting each chip by the inverse of its noise plus the later
   * chirps that cover it. With little noise the first λ chips decide alone, and no chirp can hide.
   */
  #fillCausally({ from, to }: Stretch): void {
    const { kernel } = this.estimate;
    const { chips, stepChips } = kernel.grid;
    const noise = Math.max(MIN_TAPER_NOISE, this.noisePower);
    kernel.setTaper(
      Float64Array.from({ length: chips }, (_, n) => 1 / (noise + Math.floor(n / stepChips))),
    );
    for (let slot = from; slot < to; slot++) {
      kernel.correlate(slot, true);
      this.estimate.set(slot, kernel.peaks.argmax());
    }
  }

  /** Marks the slots whose chirp is too weak, or whose residual has a peak too tall, to be right. */
  #markMisfits({ from, to }: Stretch, sigmas: number): void {
    const { fit, residualPeak } = this.estimate;
    const { chips } = this.#coupling.grid;
    const deviation = Math.max(MIN_DEVIATION, Math.sqrt(this.noisePower / (2 * chips)));
    const weak = 1 - sigmas * deviation;
    // The largest of M noise values passes this about as rarely as one value passes `sigmas`.
    const tall = deviation * Math.sqrt(2 * Math.log(chips) + sigmas * sigmas);
    for (let slot = from; slot < to; slot++)
      this.#doubts[slot] = fit[slot] < weak || residualPeak[slot] > tall ? 1 : 0;
  }

  #doubtful(within: Stretch): Stretch[] {
    const { reach } = this.#coupling;
    return markedStretches(this.#doubts, within, Math.ceil(DOUBT_REACH * reach), reach);
  }

  /** Returns a test of whether any symbol in a part of `within` has changed since now. */
  #watch(within: Stretch): (part: Stretch) => boolean {
    const { symbols } = this.estimate;
    const before = symbols.slice(within.from, within.to);
    return ({ from, to }) => {
      for (let slot = from; slot < to; slot++)
        if (symbols[slot] !== before[slot - within.from]) return true;
      return false;
    };
  }
}
