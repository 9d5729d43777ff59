// Measuring dechirped symbols. Counts are multiples of 4; pointers need no alignment.
import { sumOfLanes } from './shared/lanes';

/** y = |x|². Stores the sum of y and then its largest at `totals`. The count is a multiple of 8. */
export function powerAndTotals(y: usize, xr: usize, xi: usize, count: usize, totals: usize): void {
  let sum = f32x4.splat(0);
  let peak = sum;
  for (let at: usize = 0; at < 4 * count; at += 32) {
    const low = inline.always(power(v128.load(xr + at), v128.load(xi + at)));
    const high = inline.always(power(v128.load(xr + at, 16), v128.load(xi + at, 16)));
    v128.store(y + at, low);
    v128.store(y + at, high, 16);
    sum = f32x4.add(sum, f32x4.add(low, high));
    peak = f32x4.pmax(peak, f32x4.pmax(low, high));
  }
  peak = f32x4.pmax(peak, v128.shuffle<f32>(peak, peak, 2, 3, 0, 1));
  store<f32>(totals, sumOfLanes(sum));
  store<f32>(totals, max(f32x4.extract_lane(peak, 0), f32x4.extract_lane(peak, 1)), 4);
}

function power(re: v128, im: v128): v128 {
  return f32x4.add(f32x4.mul(re, re), f32x4.mul(im, im));
}

/** Read from memory, since V8 would otherwise splat them again on each turn of the loop. */
const FACTORS = memory.data(12);

/** y = `decay` y + min(`scale` x, `cap`), and returns whether any y reaches `floor`. */
export function accumulateCapped(
  y: usize,
  x: usize,
  count: usize,
  decay: f32,
  scale: f32,
  cap: f32,
  floor: f32,
): bool {
  store<f32>(FACTORS, decay);
  store<f32>(FACTORS, scale, 4);
  store<f32>(FACTORS, cap, 8);
  const decays = v128.load32_splat(FACTORS);
  const scales = v128.load32_splat(FACTORS + 4);
  const caps = v128.load32_splat(FACTORS + 8);
  let largest = f32x4.splat(-Infinity);
  let nextLargest = largest;
  for (const end = y + 4 * count; y < end; y += 16, x += 16) {
    const term = f32x4.pmin(caps, f32x4.mul(v128.load(x), scales));
    const sum = f32x4.add(f32x4.mul(v128.load(y), decays), term);
    v128.store(y, sum);
    // Two maxima take turns, so that neither waits for its own last step.
    const larger = f32x4.pmax(largest, sum);
    largest = nextLargest;
    nextLargest = larger;
  }
  return v128.any_true(f32x4.ge(f32x4.pmax(largest, nextLargest), f32x4.splat(floor)));
}

/** Stores Σ x w over each of `count` segments of `length` samples, and returns Σ |x|² over all. */
export function segmentSumsAndEnergy(
  yr: usize,
  yi: usize,
  xr: usize,
  xi: usize,
  wr: usize,
  wi: usize,
  count: usize,
  length: usize,
): f32 {
  let energy = f32x4.splat(0);
  for (let segment: usize = 0, at: usize = 0; segment < 4 * count; segment += 4) {
    let re = f32x4.splat(0);
    let im = re;
    for (const end = at + 4 * length; at < end; at += 16) {
      const p = v128.load(xr + at);
      const q = v128.load(xi + at);
      const c = v128.load(wr + at);
      const d = v128.load(wi + at);
      re = f32x4.add(re, f32x4.sub(f32x4.mul(p, c), f32x4.mul(q, d)));
      im = f32x4.add(im, f32x4.add(f32x4.mul(p, d), f32x4.mul(q, c)));
      energy = f32x4.add(energy, inline.always(power(p, q)));
    }
    store<f32>(yr + segment, sumOfLanes(re));
    store<f32>(yi + segment, sumOfLanes(im));
  }
  return sumOfLanes(energy);
}

/**
 * With z = x w, stores the real and imaginary parts of Σ z, Σ z a and Σ z b, and then Σ |x|², as
 * seven floats at `sums`.
 */
export function weightedSums(
  sums: usize,
  xr: usize,
  xi: usize,
  wr: usize,
  wi: usize,
  a: usize,
  b: usize,
  count: usize,
): void {
  let re = f32x4.splat(0);
  let im = re;
  let reByA = re;
  let imByA = re;
  let reByB = re;
  let imByB = re;
  let energy = re;
  for (let at: usize = 0; at < 4 * count; at += 16) {
    const p = v128.load(xr + at);
    const q = v128.load(xi + at);
    const zr = f32x4.sub(f32x4.mul(p, v128.load(wr + at)), f32x4.mul(q, v128.load(wi + at)));
    const zi = f32x4.add(f32x4.mul(p, v128.load(wi + at)), f32x4.mul(q, v128.load(wr + at)));
    energy = f32x4.add(energy, inline.always(power(p, q)));
    re = f32x4.add(re, zr);
    im = f32x4.add(im, zi);
    reByA = f32x4.add(reByA, f32x4.mul(zr, v128.load(a + at)));
    imByA = f32x4.add(imByA, f32x4.mul(zi, v128.load(a + at)));
    reByB = f32x4.add(reByB, f32x4.mul(zr, v128.load(b + at)));
    imByB = f32x4.add(imByB, f32x4.mul(zi, v128.load(b + at)));
  }
  store<f32>(sums, sumOfLanes(re));
  store<f32>(sums, sumOfLanes(im), 4);
  store<f32>(sums, sumOfLanes(reByA), 8);
  store<f32>(sums, sumOfLanes(imByA), 12);
  store<f32>(sums, sumOfLanes(reByB), 16);
  store<f32>(sums, sumOfLanes(imByB), 20);
  store<f32>(sums, sumOfLanes(energy), 24);
}
