// Finding large values. Counts are multiples of 16; pointers need no alignment.
import { blockMask, blockMaximum, firstBestBlock, spreadMaximum } from './shared/maxima';

/**
 * The index of the first largest value. Each lane remembers the block that held its maximum, so
 * that no branch depends on the data.
 */
export function argmax(values: usize, count: i32): i32 {
  let best = inline.always(blockMaximum(values));
  let bestBlock = i32x4.splat(0);
  for (let block = 16; block < count; block += 16) {
    const next = inline.always(blockMaximum(values + 4 * block));
    bestBlock = i32x4.max_s(bestBlock, v128.and(i32x4.splat(block), f32x4.gt(next, best)));
    best = f32x4.pmax(best, next);
  }
  const peak = spreadMaximum(best);
  const block = inline.always(firstBestBlock(best, bestBlock));
  // The mask keeps the index inside the block even when the values are NaN.
  return block + (ctz(inline.always(blockMask(values + 4 * block, peak))) & 15);
}

/** Writes the indices of the values that reach `floor`, in order, and returns how many. */
export function indicesAbove(values: usize, count: i32, floor: f32, indices: usize): i32 {
  const floors = f32x4.splat(floor);
  let found = 0;
  for (let start = 0; start < count; start += 64) {
    // The loop over a mask's bits ends unforeseeably, so there is one for four blocks.
    let mask: u64 = 0;
    for (let block = start, end = min(count, start + 64); block < end; block += 16) {
      mask |= u64(inline.always(blockMask(values + 4 * block, floors))) << u64(block - start);
    }
    for (; mask !== 0; mask &= mask - 1) store<i32>(indices + 4 * found++, start + i32(ctz(mask)));
  }
  return found;
}
