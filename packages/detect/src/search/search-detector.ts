import { type BackendOptions, type OverlapGrid, requireOneOf } from '@selora/dsp';
import { BurstWorkspace, Coupling } from '@selora/dsp/kernels';
import { loadBurst } from '../burst.js';
import type { Alternative, Burst, SoftDecisions, SoftDetector } from '../detector.js';
import { Beam, P, STATS } from './beam.js';
import {
  type Breadth,
  EFFORT_PLANS,
  type EffortPlan,
  MAX_BREADTH,
  SEARCH_EFFORTS,
  type SearchEffort,
} from './effort.js';
import { Estimate, type Stretch, VACANT } from './estimate.js';
import { HiddenPairs } from './hidden-pairs.js';

export interface SearchOptions extends BackendOptions {
  /** `normal` by default. */
  readonly effort?: SearchEffort;
}

export class SearchDetector implements SoftDetector {
  readonly #workspace: BurstWorkspace;
  readonly #coupling: Coupling;
  readonly #beam: Beam;
  readonly #pairs: HiddenPairs;
  plan: EffortPlan;
  #estimate!: Estimate;
  #maxSlots: number;
  #noise = 0;

  constructor(
    readonly grid: OverlapGrid,
    options: SearchOptions = {},
  ) {
    const { effort = 'normal' } = options;
    requireOneOf('effort', effort, SEARCH_EFFORTS);
    this.plan = EFFORT_PLANS[effort];
    this.#workspace = new BurstWorkspace(grid, options);
    this.#coupling = new Coupling(grid);
    this.#maxSlots = Math.max(128, 8 * this.#coupling.reach);
    this.#beam = new Beam(this.#coupling, this.#maxSlots);
    this.#pairs = new HiddenPairs(this.#coupling, this.#maxSlots, options);
  }

  detect(burst: Burst): Uint16Array {
    const kernel = loadBurst(this.grid, this.#workspace, burst);
    if (this.#estimate?.kernel !== kernel)
      this.#estimate = new Estimate(kernel, this.#coupling.reach);
    const est = this.#estimate;
    const { plan } = this;
    const all = { from: burst.known.length, to: burst.known.length + burst.symbolCount };
    est.reset(burst.known, all.to);
    for (let from = all.from; from < all.to; from += this.#maxSlots)
      this.#beam.sweep(est, { from, to: Math.min(all.to, from + this.#maxSlots) }, 1, plan.build);
    this.#settle(all, -1, plan.polish);
    this.#noise =
      burst.noisePower === undefined
        ? est.residualPower(all)
        : burst.noisePower / (burst.gain.re ** 2 + burst.gain.im ** 2);
    this.#repair(all);
    for (const [round, breadth] of plan.rebuilds.entries()) {
      for (const stretch of this.#doubtful(all, P.z2, P.rv2))
        this.#rebuild(stretch, round % 2 ? 1 : -1, breadth);
    }
    if (P.causal)
      for (const stretch of this.#doubtful(all, 5, 3)) this.#rebuild(stretch, 0, plan.repair);
    return Uint16Array.from(est.symbols.subarray(all.from, all.to));
  }

  #rebuild(stretch: Stretch, dir: number, breadth: Breadth): void {
    const est = this.#estimate;
    STATS.rebuilds++;
    const before = est.residualPower(stretch);
    const saved = est.symbols.slice(stretch.from, stretch.to);
    const fit = est.fit.slice(stretch.from, stretch.to);
    const rival = est.rival.slice(stretch.from, stretch.to);
    for (let slot = stretch.from; slot < stretch.to; slot++) est.set(slot, VACANT);
    if (dir === 0) {
      const { chips, stepChips } = this.grid;
      est.kernel.setTaper(
        Float64Array.from(
          { length: chips },
          (_, n) => 1 / (this.#noise + 0.01 + Math.floor(n / stepChips)),
        ),
      );
      for (let slot = stretch.from; slot < stretch.to; slot++) {
        est.kernel.correlate(slot, true);
        est.set(slot, est.kernel.peaks.argmax());
      }
    } else this.#beam.sweep(est, stretch, dir, breadth);
    this.#settle(stretch, dir > 0 ? -1 : 1, this.plan.repair);
    if (saved.some((s, i) => s !== est.symbols[stretch.from + i])) this.#repair(stretch);
    if (est.residualPower(stretch) < before * (1 - 1e-6)) {
      STATS.wins++;
      return;
    }
    for (let slot = stretch.from; slot < stretch.to; slot++)
      est.set(slot, saved[slot - stretch.from]);
    est.fit.set(fit, stretch.from);
    est.rival.set(rival, stretch.from);
  }

  #repair(all: Stretch): void {
    const est = this.#estimate;
    for (let round = 0; round < 3; round++) {
      let changed = false;
      for (const stretch of this.#doubtful(all, P.z, P.rv)) {
        STATS.repairs++;
        this.#pairs.scan(est, stretch);
        this.#beam.sweep(est, stretch, 1, this.plan.repair, this.#pairs);
        changed ||= est.stale.subarray(stretch.from, stretch.to).includes(1);
        this.#beam.sweep(est, stretch, -1, this.plan.repair, this.#pairs);
        changed ||= est.stale.subarray(stretch.from, stretch.to).includes(1);
      }
      if (!changed) return;
      this.#settle(all, 1, this.plan.polish);
    }
  }

  #settle(all: Stretch, dir: number, breadth: Breadth): void {
    const est = this.#estimate;
    for (let round = 0; round < 6; round++, dir = -dir) {
      const stretches = this.#stretches(all, 0, (slot) => est.stale[slot] === 1);
      if (stretches.length === 0) return;
      for (const stretch of stretches) this.#beam.sweep(est, stretch, dir, breadth);
    }
  }

  #doubtful(all: Stretch, z: number, rv: number): Stretch[] {
    const { fit, rival } = this.#estimate;
    const sigma = Math.max(0.02, Math.sqrt(this.#noise / (2 * this.grid.chips)));
    const peak = sigma * (Math.sqrt(2 * Math.log(this.grid.chips)) + rv);
    return this.#stretches(
      all,
      Math.ceil(P.ext * this.#coupling.reach),
      (slot) => fit[slot] < 1 - z * sigma || rival[slot] > peak,
    );
  }

  #stretches(all: Stretch, pad: number, test: (slot: number) => boolean): Stretch[] {
    const runs: { from: number; to: number }[] = [];
    for (let slot = all.from; slot < all.to; slot++) {
      if (!test(slot)) continue;
      const from = Math.max(all.from, slot - pad),
        to = Math.min(all.to, slot + pad + 1);
      const last = runs.at(-1);
      if (last && from <= last.to && to - last.from <= this.#maxSlots) last.to = to;
      else runs.push({ from, to });
    }
    return runs;
  }

  detectSoft(burst: Burst): SoftDecisions {
    const symbols = this.detect(burst);
    const est = this.#estimate;
    const scale = (2 * this.grid.chips) / Math.max(this.#noise, 1e-6);
    const alternatives: Alternative[][] = [];
    for (let i = 0; i < symbols.length; i++) {
      const slot = burst.known.length + i;
      this.#beam.sweep(est, { from: slot, to: slot + 1 }, 1, { ...MAX_BREADTH, candidates: 8 });
      symbols[i] = est.symbols[slot];
      const list: Alternative[] = [];
      for (let c = 0; c < this.#beam.cCount[0]; c++)
        if (this.#beam.cSym[c] !== symbols[i])
          list.push({
            symbol: this.#beam.cSym[c],
            logLikelihood: Math.min(0, scale * this.#beam.cGap[c]),
          });
      alternatives.push(list.sort((a, b) => b.logLikelihood - a.logLikelihood));
    }
    return { symbols, alternatives };
  }
}
