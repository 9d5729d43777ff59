import type { Coupling } from '@selora/dsp/kernels';
import { Candidates } from './candidates.js';
import { type Breadth, MAX_BREADTH } from './effort.js';
import { type Estimate, type Stretch, VACANT } from './estimate.js';
import type { HiddenPairs } from './hidden-pairs.js';

export const P: Record<string, number> = {
  tau: 0.15,
  floor: 0.55,
  pairCap: 0.8,
  z: 2.3,
  z2: 2.8,
  rv: 0.8,
  rv2: 1.2,
  side: 1,
  causal: 1,
  ext: 1,
};
export const STATS: Record<string, number> = {
  steps: 0,
  hyps: 0,
  cands: 0,
  diffs: 0,
  repairs: 0,
  rebuilds: 0,
  wins: 0,
};
const W = MAX_BREADTH.width;
const C = MAX_BREADTH.candidates;
const BUCKETS = 64;

export class Beam {
  readonly cands = new Candidates(C);
  parent: Int32Array;
  choice: Int32Array;
  gap: Float32Array;
  held: Int32Array;
  alive: Int32Array;
  cSym: Int32Array;
  cCredit: Float64Array;
  cUntil: Int32Array;
  cCount: Int32Array;
  cGap: Float32Array;
  breakCredit: Float64Array;
  breakUntil: Int32Array;
  hope = new Float64Array(W);
  diffEnd = new Int32Array(W + 1);
  diffList: Int32Array;
  live = new Uint8Array(W);
  keyStamp: Int32Array;
  keyId: Int32Array;
  stamp = 0;
  dSlot: Int32Array;
  dSym: Int32Array;
  dHope: Float64Array;
  dCount = 0;
  delta: Float64Array;
  hashStamp = new Int32Array(2048);
  hashVal = new Int32Array(2048);
  hashAt = new Int32Array(2048);
  eScore = new Float64Array(W * C);
  eHope = new Float64Array(W * C);
  eId = new Int32Array(W * C);
  acc = new Float64Array(C);
  base = new Float64Array(C);
  hist = new Int32Array(BUCKETS + 1);
  constructor(
    readonly coupling: Coupling,
    readonly maxSlots: number,
  ) {
    const D = coupling.reach;
    this.parent = new Int32Array(maxSlots * W);
    this.choice = new Int32Array(maxSlots * W);
    this.gap = new Float32Array(maxSlots * W);
    this.held = new Int32Array(maxSlots);
    this.alive = new Int32Array(maxSlots);
    this.cSym = new Int32Array(maxSlots * C);
    this.cCredit = new Float64Array(maxSlots * C);
    this.cUntil = new Int32Array(maxSlots * C);
    this.cCount = new Int32Array(maxSlots);
    this.cGap = new Float32Array(maxSlots * C);
    this.breakCredit = new Float64Array(maxSlots);
    this.breakUntil = new Int32Array(maxSlots);
    this.diffList = new Int32Array(W * D);
    const keys = (D + 1) * C;
    this.keyStamp = new Int32Array(keys);
    this.keyId = new Int32Array(keys);
    this.dSlot = new Int32Array(keys);
    this.dSym = new Int32Array(keys);
    this.dHope = new Float64Array(keys);
    this.delta = new Float64Array(keys * C);
  }

  sweep(
    est: Estimate,
    { from, to }: Stretch,
    dir: number,
    breadth: Breadth,
    pairs?: HiddenPairs,
  ): void {
    const n = to - from;
    const start = dir > 0 ? from : to - 1;
    for (let step = 0; step < n; step++) {
      const slot = start + dir * step;
      this.compare(step, slot, dir);
      this.propose(est, step, slot, dir, n - 1 - step, breadth, pairs);
      this.expand(est, step, slot, breadth);
      // hold the best
      let b = 0;
      for (let k = step; k >= 0 && (k === step || this.held[k] !== b); k--) {
        this.held[k] = b;
        est.set(start + dir * k, this.cSym[k * C + this.choice[k * W + b]]);
        b = this.parent[k * W + b];
      }
    }
  }

  compare(step: number, slot: number, dir: number): void {
    const {
      parent,
      choice,
      held,
      cSym,
      cCredit,
      cUntil,
      diffList,
      diffEnd,
      hope,
      keyStamp,
      keyId,
      live,
      gap,
      dHope,
    } = this;
    const D = Math.min(step, this.coupling.reach);
    const count = step === 0 ? 1 : this.alive[step - 1];
    const stamp = ++this.stamp;
    let nd = 0,
      end = 0;
    for (let h = 0; h < count; h++) {
      let b = h,
        hash = 0;
      const own = step === 0 ? 0 : gap[(step - 1) * W + h];
      let credit = 0;
      const begin = end;
      for (let back = 1; back <= D; back++) {
        const k = step - back;
        if (b === held[k]) break;
        const c = choice[k * W + b];
        b = parent[k * W + b];
        if (c === choice[k * W + held[k]]) continue;
        const key = back * C + c;
        if (keyStamp[key] !== stamp) {
          keyStamp[key] = stamp;
          keyId[key] = nd;
          this.dSlot[nd] = slot - dir * back;
          this.dSym[nd] = cSym[k * C + c];
          dHope[nd] = -Infinity;
          nd++;
        }
        diffList[end++] = keyId[key];
        hash = Math.imul(hash ^ key, 0x9e3779b1);
        hash ^= hash >>> 15;
        if (cUntil[k * C + c] > step) credit += cCredit[k * C + c];
        if (this.breakUntil[k] > step) credit += this.breakCredit[k];
      }
      diffEnd[h + 1] = end;
      hope[h] = own + credit;
      live[h] = 1;
      for (let i = begin; i < end; i++)
        if (hope[h] > dHope[diffList[i]]) dHope[diffList[i]] = hope[h];
      const at = hash & 2047;
      if (this.hashStamp[at] === stamp && this.hashVal[at] === hash) {
        const other = this.hashAt[at];
        if (gap[(step - 1) * W + other] >= own) {
          live[h] = 0;
          continue;
        }
        live[other] = 0;
      }
      this.hashStamp[at] = stamp;
      this.hashVal[at] = hash;
      this.hashAt[at] = h;
    }
    this.dCount = nd;
  }

  propose(
    est: Estimate,
    step: number,
    slot: number,
    dir: number,
    left: number,
    breadth: Breadth,
    pairs?: HiddenPairs,
  ): void {
    const { cands, coupling } = this;
    const { symbols, kernel } = est;
    const mask = coupling.grid.chips - 1;
    const row = est.measure(slot);
    const own = symbols[slot];
    const top = Math.min(1, Math.max(est.fit[slot], est.rival[slot]));
    let breakCredit = 0,
      breakSlots = 0;
    const ahead = Math.min(left, coupling.reach);
    if (own !== VACANT)
      for (let d = 1; d <= ahead; d++) {
        const j = slot + dir * d;
        const g = -coupling.between(slot, own, j, symbols[j]) - P.tau;
        if (g > breakCredit) {
          breakCredit = g;
          breakSlots = d;
        }
      }
    this.breakCredit[step] = breakCredit;
    this.breakUntil[step] = step + breakSlots;
    cands.clear(breadth.candidates, top - Math.min(P.floor, breadth.margin));
    if (own !== VACANT) cands.offer(own, 1e9, 0, 0);
    const side = P.side;
    if (own !== VACANT)
      for (let d = 1; d <= ahead; d++) {
        const j = slot + dir * d;
        const tone = coupling.sameTone(j, symbols[j], slot);
        for (let e = -side; e <= side; e++) {
          const s = (tone + e) & mask;
          if (s === own || (e !== 0 && row[s] + 0.32 - P.tau < cands.floor)) continue;
          const credit = coupling.between(slot, s, j, symbols[j]) - P.tau;
          if (credit > 0) cands.offer(s, row[s] + credit, credit, d);
        }
      }
    if (pairs)
      for (let i = 0; i < pairs.distances.length && pairs.distances[i] <= left; i++) {
        const j = slot + dir * pairs.distances[i];
        const earlier = Math.min(slot, j);
        const s = coupling.sameTone(earlier, pairs.symbol(earlier, i), slot);
        if (s === own) continue;
        const value = pairs.worth(earlier, i) - Math.min(est.fit[j], P.pairCap);
        cands.offer(s, value + 0.3, value - row[s], pairs.distances[i]);
      }
    if (est.rival[slot] > cands.floor) {
      const found = kernel.peaks.above(cands.floor);
      const { indices } = kernel.peaks;
      for (let i = 0; i < found; i++) cands.offer(indices[i], row[indices[i]], 0, 0);
    }
    for (let i = 0; i < this.dCount; i++) {
      const m = this.dSlot[i];
      const hope = Math.min(0, this.dHope[i] + 0.3);
      const freed = coupling.sameTone(m, symbols[m], slot);
      const taken = coupling.sameTone(m, this.dSym[i], slot);
      for (let e = -side; e <= side; e++) {
        let s = (freed + e) & mask;
        const most = hope + (e === 0 ? 1 : 0.32);
        if (row[s] + most > cands.floor)
          cands.offer(s, row[s] + hope + coupling.between(slot, s, m, symbols[m]), 0, 0);
        s = (taken + e) & mask;
        if (row[s] + most > cands.floor)
          cands.offer(s, row[s] + hope - coupling.between(slot, s, m, this.dSym[i]), 0, 0);
      }
    }
    if (cands.count === 0) {
      cands.clear(1, -1);
      cands.offer(0, 0, 0, 0);
    }
    this.cCount[step] = cands.count;
    for (let c = 0; c < cands.count; c++) {
      this.cSym[step * C + c] = cands.symbol[c];
      this.cCredit[step * C + c] = cands.credit[c];
      this.cUntil[step * C + c] = step + cands.creditSlots[c];
    }
  }

  expand(est: Estimate, step: number, slot: number, breadth: Breadth): void {
    const {
      cands,
      coupling,
      delta,
      diffList,
      diffEnd,
      hope,
      live,
      gap,
      eScore,
      eHope,
      eId,
      acc,
      base,
      hist,
    } = this;
    const { symbols } = est;
    const { row } = est.kernel;
    const nc = cands.count;
    const filled = symbols[slot] !== VACANT;
    for (let i = 0; i < this.dCount; i++) {
      const m = this.dSlot[i],
        sym = this.dSym[i],
        was = symbols[m];
      for (let c = 0; c < nc; c++)
        delta[i * C + c] =
          coupling.between(slot, cands.symbol[c], m, was) -
          coupling.between(slot, cands.symbol[c], m, sym);
      if (filled) for (let c = nc - 1; c >= 0; c--) delta[i * C + c] -= delta[i * C];
    }
    const fit = est.fit[slot];
    for (let c = 0; c < nc; c++) {
      base[c] = row[cands.symbol[c]] - fit;
      this.cGap[step * C + c] = base[c];
    }
    const count = step === 0 ? 1 : this.alive[step - 1];
    STATS.steps++;
    STATS.hyps += count;
    STATS.cands += nc;
    STATS.diffs += this.dCount;
    let best = -Infinity,
      bestId = 0,
      ne = 0;
    const margin = breadth.margin;
    const brk = this.breakCredit[step];
    for (let h = 0; h < count; h++) {
      if (!live[h]) continue;
      const own = step === 0 ? 0 : gap[(step - 1) * W + h];
      for (let c = 0; c < nc; c++) acc[c] = base[c];
      for (let i = diffEnd[h]; i < diffEnd[h + 1]; i++) {
        const o = diffList[i] * C;
        for (let c = 0; c < nc; c++) acc[c] += delta[o + c];
      }
      for (let c = 0; c < nc; c++) {
        const score = own + acc[c];
        const hp = hope[h] + acc[c] + cands.credit[c] + (c > 0 ? brk : 0);
        if (hp < best - margin) continue;
        if (score > best) {
          best = score;
          bestId = ne;
        }
        eScore[ne] = score;
        eHope[ne] = hp;
        eId[ne] = h * C + c;
        ne++;
      }
    }
    let cutoff = best - margin;
    if (ne > breadth.width) {
      hist.fill(0);
      const scale = BUCKETS / (margin + 0.5);
      for (let i = 0; i < ne; i++)
        if (eHope[i] >= cutoff) hist[Math.min(BUCKETS, ((eHope[i] - cutoff) * scale) | 0)]++;
      let total = hist[BUCKETS],
        b = BUCKETS;
      while (b > 0 && total + hist[b - 1] <= breadth.width) total += hist[--b];
      cutoff += b / scale;
    }
    const o = step * W;
    this.parent[o] = (eId[bestId] / C) | 0;
    this.choice[o] = eId[bestId] % C;
    gap[o] = 0;
    let alive = 1;
    for (let i = 0; i < ne && alive < breadth.width; i++) {
      if (i === bestId || eHope[i] < cutoff) continue;
      this.parent[o + alive] = (eId[i] / C) | 0;
      this.choice[o + alive] = eId[i] % C;
      gap[o + alive] = eScore[i] - best;
      alive++;
    }
    this.alive[step] = alive;
  }
}
