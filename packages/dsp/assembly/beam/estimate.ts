import { argmax } from '../peaks';
import { Burst } from '../shared/burst';
import { copyRow } from '../shared/copy';

export const EMPTY = -1;
const NO_SLOT = -1;

/** The twin of `Estimate`, on the same arrays. */
@unmanaged
export class Estimate {
  burst!: Burst;
  reach!: i32;
  maxChirps!: i32;
  fits!: usize;
  residualPeaks!: usize;
  stale!: usize;
  keptCount!: i32;
  keptSlots!: usize;
  keptPeakSymbols!: usize;
  keptRows!: usize;

  fit(slot: i32): f64 {
    return load<f32>(this.fits + 4 * slot);
  }

  residualPeak(slot: i32): f64 {
    return load<f32>(this.residualPeaks + 4 * slot);
  }

  set(slot: i32, symbol: i32): void {
    const burst = this.burst;
    const old = burst.symbolAt(slot);
    if (old === symbol) return;
    if (old !== EMPTY) burst.addChirp(slot, old, 1);
    burst.addChirp(slot, symbol, -1);
    burst.setSymbol(slot, symbol);
    const stale = this.stale;
    const end = min(this.maxChirps, slot + this.reach + 1);
    for (let near = max(0, slot - this.reach); near < end; near++) {
      store<i32>(stale + 4 * near, 1);
      store<i32>(this.keptSlots + 4 * (near & (this.keptCount - 1)), NO_SLOT);
    }
  }

  measure(slot: i32): i32 {
    const burst = this.burst;
    const peakSymbol = this.correlate(slot);
    store<f32>(this.residualPeaks + 4 * slot, burst.rowAt(peakSymbol));
    const symbol = burst.symbolAt(slot);
    if (symbol !== EMPTY) burst.restoreInRow(symbol);
    store<f32>(this.fits + 4 * slot, symbol === EMPTY ? 0 : burst.rowAt(symbol));
    store<i32>(this.stale + 4 * slot, 0);
    return peakSymbol;
  }

  correlate(slot: i32): i32 {
    const burst = this.burst;
    const place = 4 * (slot & (this.keptCount - 1));
    const kept = this.keptRows + place * burst.chips;
    if (load<i32>(this.keptSlots + place) === slot) copyRow(burst.row, kept, 4 * burst.chips);
    else {
      burst.correlate(slot);
      // An empty slot is about to be filled, which changes its row.
      if (burst.symbolAt(slot) === EMPTY) return argmax(burst.row, burst.chips);
      copyRow(kept, burst.row, 4 * burst.chips);
      store<i32>(this.keptSlots + place, slot);
      store<i32>(this.keptPeakSymbols + place, argmax(burst.row, burst.chips));
    }
    return load<i32>(this.keptPeakSymbols + place);
  }
}
