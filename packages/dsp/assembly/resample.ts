// Conditioning, mixing and filtering a stream. Counts are in values; pointers need no alignment.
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

/**
 * y[n] = (xr[n] + j `sign` xi[n]) p[n], in whole vectors. `phasors` holds the real parts of p[0]
 * to p[3], their imaginary parts, and then p[n + 4] / p[n].
 */
export function mix(
  yr: usize,
  yi: usize,
  xr: usize,
  xi: usize,
  count: usize,
  sign: f32,
  phasors: usize,
): void {
  let pr = v128.load(phasors);
  let pi = v128.load(phasors, 16);
  const stepRe = v128.load32_splat(phasors, 32);
  const stepIm = v128.load32_splat(phasors, 36);
  const signs = f32x4.splat(sign);
  for (let at: usize = 0; at < 4 * count; at += 16) {
    const a = v128.load(xr + at);
    const b = f32x4.mul(v128.load(xi + at), signs);
    v128.store(yr + at, f32x4.sub(f32x4.mul(a, pr), f32x4.mul(b, pi)));
    v128.store(yi + at, f32x4.add(f32x4.mul(a, pi), f32x4.mul(b, pr)));
    const next = f32x4.sub(f32x4.mul(pr, stepRe), f32x4.mul(pi, stepIm));
    pi = f32x4.add(f32x4.mul(pr, stepIm), f32x4.mul(pi, stepRe));
    pr = next;
  }
}

function halfOfOdd(at: usize): v128 {
  return f32x4.mul(
    v128.shuffle<f32>(v128.load(at), v128.load(at, 16), 1, 3, 5, 7),
    f32x4.splat(0.5),
  );
}

function addPair(sum: v128, tap: v128, early: v128, late: v128): v128 {
  return f32x4.add(sum, f32x4.mul(tap, f32x4.add(early, late)));
}

/**
 * A half-band filter that keeps every other output: with P = `pairs`, y[m] = x[2m + 2P - 1] / 2 +
 * Σ taps[k] (x[2m + 2k] + x[2m + 4P - 2 - 2k]). The count of outputs is a multiple of 16. The even
 * inputs are gathered in `even` first, so that each vector holds four outputs.
 */
export function halve(
  y: usize,
  x: usize,
  count: usize,
  taps: usize,
  pairs: usize,
  even: usize,
): void {
  for (let at: usize = 0; at < 4 * (count + 2 * pairs); at += 16) {
    const from = x + 2 * at;
    v128.store(even + at, v128.shuffle<f32>(v128.load(from), v128.load(from, 16), 0, 2, 4, 6));
  }
  for (let at: usize = 0; at < 4 * count; at += 64) {
    const centre = x + 2 * at + 8 * (pairs - 1);
    let a = inline.always(halfOfOdd(centre));
    let b = inline.always(halfOfOdd(centre + 32));
    let c = inline.always(halfOfOdd(centre + 64));
    let d = inline.always(halfOfOdd(centre + 96));
    let early = even + at;
    let late = early + 8 * pairs - 4;
    for (let next = taps; early < late; next += 4, early += 4, late -= 4) {
      const tap = v128.load32_splat(next);
      a = inline.always(addPair(a, tap, v128.load(early), v128.load(late)));
      b = inline.always(addPair(b, tap, v128.load(early, 16), v128.load(late, 16)));
      c = inline.always(addPair(c, tap, v128.load(early, 32), v128.load(late, 32)));
      d = inline.always(addPair(d, tap, v128.load(early, 48), v128.load(late, 48)));
    }
    v128.store(y + at, a);
    v128.store(y + at, b, 16);
    v128.store(y + at, c, 32);
    v128.store(y + at, d, 48);
  }
}

function eightProducts(x: usize, low: v128, high: v128): v128 {
  return f32x4.add(f32x4.mul(v128.load(x), low), f32x4.mul(v128.load(x, 16), high));
}

/**
 * A polyphase filter. Output n is at p = `position` + n `step`, in fixed point with 32 bits of
 * fraction: the inputs from floor(p) on, weighted by the row of `table` that the top `rowBits` of
 * the fraction choose. A row has `width` taps, a multiple of 8.
 */
export function interpolate(
  yr: usize,
  yi: usize,
  xr: usize,
  xi: usize,
  count: usize,
  position: f64,
  step: f64,
  table: usize,
  width: usize,
  rowBits: u32,
): void {
  let point = <u64>position;
  const stride = <u64>step;
  for (let at: usize = 0; at < 4 * count; at += 4, point += stride) {
    let from = 4 * <usize>(point >> 32);
    let row = table + 4 * width * (<u32>point >> (32 - rowBits));
    const end = row + 4 * width;
    let re = f32x4.splat(0);
    let im = re;
    do {
      const low = v128.load(row);
      const high = v128.load(row, 16);
      re = f32x4.add(re, inline.always(eightProducts(xr + from, low, high)));
      im = f32x4.add(im, inline.always(eightProducts(xi + from, low, high)));
      row += 32;
      from += 32;
    } while (row < end);
    let both = f32x4.add(
      v128.shuffle<f32>(re, im, 0, 4, 1, 5),
      v128.shuffle<f32>(re, im, 2, 6, 3, 7),
    );
    both = f32x4.add(both, v128.shuffle<f32>(both, both, 2, 3, 0, 1));
    v128.store32_lane(yr + at, both, 0);
    v128.store32_lane(yi + at, both, 1);
  }
}

function addTwoProducts(sum: v128, near: v128, nearTaps: v128, far: v128, farTaps: v128): v128 {
  return f32x4.add(sum, f32x4.add(f32x4.mul(near, nearTaps), f32x4.mul(far, farTaps)));
}

/** The sums of neighbouring lanes: two from `low`, and then two from `high`. */
function addNeighbours(low: v128, high: v128): v128 {
  return f32x4.add(
    v128.shuffle<f32>(low, high, 0, 2, 4, 6),
    v128.shuffle<f32>(low, high, 1, 3, 5, 7),
  );
}

/**
 * `interpolate` on one part of the input, for a step very near 2 and a count that is a multiple of
 * 8. Eight outputs then share a row. A vector of inputs serves two outputs with a pair of taps each,
 * and the two before them with the pair four taps on, so few are loaded and none is shuffled.
 */
export function interpolateAtTwo(
  y: usize,
  x: usize,
  count: usize,
  position: f64,
  step: f64,
  table: usize,
  width: usize,
  rowBits: u32,
): void {
  let point = <u64>position;
  const stride = 8 * <u64>step;
  for (let to = y; to < y + 4 * count; to += 32, point += stride) {
    let from = x + 4 * <usize>(point >> 32);
    let row = table + 4 * width * (<u32>point >> (32 - rowBits));
    const end = row + 4 * width;
    let a = f32x4.splat(0);
    let b = a;
    let c = a;
    let d = a;
    // Of each eight taps, pairs 0 and 2 are taken, and then 1 and 3. More at once would spill.
    let hop: usize = 8;
    do {
      const near = v128.load64_splat(row);
      const far = v128.load64_splat(row, 16);
      const second = v128.load(from, 16);
      const third = v128.load(from, 32);
      const fourth = v128.load(from, 48);
      a = inline.always(addTwoProducts(a, v128.load(from), near, second, far));
      b = inline.always(addTwoProducts(b, second, near, third, far));
      c = inline.always(addTwoProducts(c, third, near, fourth, far));
      d = inline.always(addTwoProducts(d, fourth, near, v128.load(from, 64), far));
      row += hop;
      from += hop;
      hop = 32 - hop;
    } while (row < end);
    v128.store(to, inline.always(addNeighbours(a, b)));
    v128.store(to, inline.always(addNeighbours(c, d)), 16);
  }
}
