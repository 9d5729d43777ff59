// Making a stream safe to work on. Counts are in values; pointers need no alignment.
import { sumOfLanes } from './shared/lanes';

/**
 * Stores the same `sums` as `zeroInvalid`, and tells whether that would leave every sample as it is.
 * It nearly always would, and this pass writes nothing.
 */
export function areOrdinary(re: usize, im: usize, count: usize, limit: f32, sums: usize): bool {
  let sumRe = f32x4.splat(0);
  let sumIm = sumRe;
  let sumOfSizes = sumRe;
  let largest = sumRe;
  const allOnes = i32x4.splat(-1);
  let belowSmallest = allOnes;
  for (let at: usize = 0; at < 4 * count; at += 16) {
    const a = v128.load(re + at);
    const b = v128.load(im + at);
    const size = f32x4.add(f32x4.abs(a), f32x4.abs(b));
    sumRe = f32x4.add(sumRe, a);
    sumIm = f32x4.add(sumIm, b);
    sumOfSizes = f32x4.add(sumOfSizes, size);
    // Sizes order as their bits do, NaN last. One less makes 0, which is harmless, the largest.
    largest = i32x4.max_u(largest, size);
    belowSmallest = i32x4.min_u(belowSmallest, i32x4.add(size, allOnes));
  }
  storeSums(sums, sumRe, sumIm, sumOfSizes, largest);
  const areSmallEnough = i32x4.lt_u(largest, f32x4.splat(limit));
  return i32x4.all_true(
    v128.and(areSmallEnough, i32x4.ge_u(belowSmallest, f32x4.splat(1 / limit))),
  );
}

function storeSums(sums: usize, re: v128, im: v128, sizes: v128, largest: v128): void {
  const two = f32x4.pmax(largest, v128.shuffle<f32>(largest, largest, 2, 3, 0, 1));
  store<f32>(sums, sumOfLanes(re));
  store<f32>(sums, sumOfLanes(im), 4);
  store<f32>(sums, sumOfLanes(sizes), 8);
  store<f32>(sums, max(f32x4.extract_lane(two, 0), f32x4.extract_lane(two, 1)), 12);
}

/**
 * Zeroes the samples, a multiple of 4, that are NaN or reach `limit`, and returns how many did.
 * Those under 1 / `limit` are zeroed too. The sums of the two parts go to `sums`, and then the
 * sum and the largest of the sizes, |re| + |im|.
 */
export function zeroInvalid(re: usize, im: usize, count: usize, limit: f32, sums: usize): i32 {
  const highest = f32x4.splat(limit);
  const lowest = f32x4.splat(1 / limit);
  let sumRe = f32x4.splat(0);
  let sumIm = sumRe;
  let sumOfSizes = sumRe;
  let largest = sumRe;
  let valid = i32x4.splat(0);
  for (let at: usize = 0; at < 4 * count; at += 16) {
    let a = v128.load(re + at);
    let b = v128.load(im + at);
    const size = f32x4.add(f32x4.abs(a), f32x4.abs(b));
    const finite = f32x4.lt(size, highest);
    const keep = v128.and(finite, f32x4.gt(size, lowest));
    a = v128.and(a, keep);
    b = v128.and(b, keep);
    v128.store(re + at, a);
    v128.store(im + at, b);
    sumRe = f32x4.add(sumRe, a);
    sumIm = f32x4.add(sumIm, b);
    sumOfSizes = f32x4.add(sumOfSizes, v128.and(size, keep));
    largest = f32x4.pmax(largest, v128.and(size, keep));
    valid = i32x4.sub(valid, finite);
  }
  storeSums(sums, sumRe, sumIm, sumOfSizes, largest);
  return <i32>count - <i32>sumOfLanes(f32x4.convert_i32x4_s(valid));
}

/** Adds `constant` to `count` values, a multiple of 4. */
export function addConstant(values: usize, count: usize, constant: f32): void {
  const term = f32x4.splat(constant);
  for (let at = values; at < values + 4 * count; at += 16) {
    v128.store(at, f32x4.add(v128.load(at), term));
  }
}
