import { argmax } from '../peaks';
import { Burst } from '../shared/burst';

export const EMPTY = -1;

/** The twin of `Estimate`, on the same arrays. */
@unmanaged
export class Estimate {
  burst!: Burst;
  reach!: i32;
  maxChirps!: i32;
  fits!: usize;
  residualPeaks!: usize;
  stale!: usize;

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
    for (let near = max(0, slot - this.reach); near < end; near++) store<i32>(stale + 4 * near, 1);
  }

  measure(slot: i32): i32 {
    const burst = this.burst;
    burst.correlate(slot);
    const peakSymbol = argmax(burst.row, burst.chips);
    store<f32>(this.residualPeaks + 4 * slot, burst.rowAt(peakSymbol));
    const symbol = burst.symbolAt(slot);
    if (symbol !== EMPTY) burst.restoreInRow(symbol);
    store<f32>(this.fits + 4 * slot, symbol === EMPTY ? 0 : burst.rowAt(symbol));
    store<i32>(this.stale + 4 * slot, 0);
    return peakSymbol;
  }
}
