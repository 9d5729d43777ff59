import { argmax } from '../peaks';
import { copyRow } from '../shared/copy';
import { firstBestBlock } from '../shared/maxima';
import { sumOfThree } from '../vector';
import { EMPTY, Estimate } from './estimate';

const BLOCK = memory.data(64, 16);

/** The twin of `HiddenPairs`, on the same arrays. */
@unmanaged
export class HiddenPairs {
  distances!: usize;
  distanceCount!: i32;
  symbols!: usize;
  scores!: usize;
  table!: usize;
  ring!: i32;

  distance(index: i32): i32 {
    return load<i32>(this.distances + 4 * index);
  }

  scanRows(estimate: Estimate, from: i32, to: i32): void {
    const burst = estimate.burst;
    const rowBytes = 4 * burst.chips;
    for (let slot = from; slot < to; slot++) {
      estimate.measure(slot);
      const held = burst.symbolAt(slot);
      if (held !== EMPTY) store<f32>(burst.row + 4 * held, burst.rowAt(held) - 1);
      const later = this.table + 2 * (slot % this.ring) * rowBytes;
      copyRow(later, burst.row, rowBytes);
      copyRow(later + rowBytes, burst.row, 4 * (this.ring - 1) * burst.stepChips);
      for (let index = 0; index < this.distanceCount; index++) {
        const earlier = slot - this.distance(index);
        if (earlier < from) break;
        const a = this.table + 2 * (earlier % this.ring) * rowBytes;
        const b = later + 4 * this.distance(index) * burst.stepChips;
        const c = this.table + (2 * this.ring + index) * rowBytes;
        const block = bestBlockOfSum(a, b, c, burst.chips);
        sumOfThree(BLOCK, a + 4 * block, b + 4 * block, c + 4 * block, 16);
        const within = argmax(BLOCK, 16);
        const at = 4 * ((earlier - from) * this.distanceCount + index);
        store<i32>(this.symbols + at, block + within);
        store<f32>(this.scores + at, load<f32>(BLOCK + 4 * within));
      }
    }
  }
}

function sum(a: v128, b: v128, c: v128): v128 {
  return f32x4.add(f32x4.add(a, b), c);
}

/** Where the 16 values start that hold the first largest of a + b + c. The sums are never stored. */
function bestBlockOfSum(a: usize, b: usize, c: usize, count: i32): i32 {
  let best = f32x4.splat(-Infinity);
  let bestBlock = i32x4.splat(0);
  for (let block = 0; block < count; block += 16, a += 64, b += 64, c += 64) {
    const low = f32x4.pmax(
      sum(v128.load(a), v128.load(b), v128.load(c)),
      sum(v128.load(a, 16), v128.load(b, 16), v128.load(c, 16)),
    );
    const high = f32x4.pmax(
      sum(v128.load(a, 32), v128.load(b, 32), v128.load(c, 32)),
      sum(v128.load(a, 48), v128.load(b, 48), v128.load(c, 48)),
    );
    const next = f32x4.pmax(low, high);
    bestBlock = i32x4.max_s(bestBlock, v128.and(i32x4.splat(block), f32x4.gt(next, best)));
    best = f32x4.pmax(best, next);
  }
  return firstBestBlock(best, bestBlock);
}
