// Whitened samples in 16 bits: making them, and looking for chirps in them. Counts are in values,
// and multiples of 8; pointers need no alignment.

/** Adding this to a float under 2²² leaves the nearest whole number in its low bits. */
const ROUNDER: f32 = 12582912;

function roundedProduct(x: v128, gain: v128, rounder: v128): v128 {
  return i32x4.sub(f32x4.add(f32x4.mul(x, gain), rounder), rounder);
}

/** y = x gains[g] `scale` in each group g of 16 values, where x is as `packBins` leaves it. */
export function whitenBins(
  yr: usize,
  yi: usize,
  x: usize,
  gains: usize,
  count: usize,
  scale: f32,
): void {
  const scales = f32x4.splat(scale);
  const rounder = f32x4.splat(ROUNDER);
  const upper = i32x4.splat(~0xffff);
  for (let n: usize = 0; n < count; n += 8) {
    const gain = f32x4.mul(v128.load32_splat(gains + 4 * (n >> 4)), scales);
    const low = v128.load(x + 4 * n);
    const high = v128.load(x + 4 * n, 16);
    const lowRe = inline.always(roundedProduct(i32x4.shl(low, 16), gain, rounder));
    const highRe = inline.always(roundedProduct(i32x4.shl(high, 16), gain, rounder));
    v128.store(yr + 2 * n, i16x8.narrow_i32x4_s(lowRe, highRe));
    const lowIm = inline.always(roundedProduct(v128.and(low, upper), gain, rounder));
    const highIm = inline.always(roundedProduct(v128.and(high, upper), gain, rounder));
    v128.store(yi + 2 * n, i16x8.narrow_i32x4_s(lowIm, highIm));
  }
}

/** y = x w / 2¹⁵, but the first `overlap` values are added to what is there. */
export function overlapCoarse(y: usize, x: usize, w: usize, count: usize, overlap: usize): void {
  for (let at: usize = 0; at < 2 * count; at += 16) {
    const tapered = i16x8.q15mulr_sat_s(v128.load(x + at), v128.load(w + at));
    v128.store(y + at, at < 2 * overlap ? i16x8.add(tapered, v128.load(y + at)) : tapered);
  }
}

/** The sums of neighbouring lanes, of a and then of b, each of which is first clipped to 16 bits. */
function addNeighbours(a: v128, b: v128, ones: v128): v128 {
  return i32x4.dot_i16x8_s(i16x8.narrow_i32x4_s(a, b), ones);
}

function filtered(x: usize, taps: v128): v128 {
  return i32x4.dot_i16x8_s(v128.load(x), taps);
}

/**
 * A polyphase filter. Output n is at p = `position` + n `step`, in fixed point with 32 bits of
 * fraction: 8 inputs from floor(p) on, weighted by one of the 64 rows of `table`, over 128.
 */
export function resampleCoarse(
  yr: usize,
  yi: usize,
  xr: usize,
  xi: usize,
  count: usize,
  position: f64,
  step: f64,
  table: usize,
): void {
  const ones = i16x8.splat(1);
  const half = i16x8.splat(64);
  const stride = <u64>step;
  let point = <u64>position;
  for (let at: usize = 0; at < 2 * count; at += 8, point += 4 * stride) {
    const a: usize = 2 * <usize>(point >> 32);
    const b: usize = 2 * <usize>((point + stride) >> 32);
    const c: usize = 2 * <usize>((point + 2 * stride) >> 32);
    const d: usize = 2 * <usize>((point + 3 * stride) >> 32);
    const tapsA = v128.load(table + 16 * (<u32>point >> 26));
    const tapsB = v128.load(table + 16 * (<u32>(point + stride) >> 26));
    const tapsC = v128.load(table + 16 * (<u32>(point + 2 * stride) >> 26));
    const tapsD = v128.load(table + 16 * (<u32>(point + 3 * stride) >> 26));
    const abRe = addNeighbours(filtered(xr + a, tapsA), filtered(xr + b, tapsB), ones);
    const abIm = addNeighbours(filtered(xi + a, tapsA), filtered(xi + b, tapsB), ones);
    const cdRe = addNeighbours(filtered(xr + c, tapsC), filtered(xr + d, tapsD), ones);
    const cdIm = addNeighbours(filtered(xi + c, tapsC), filtered(xi + d, tapsD), ones);
    const sums = i16x8.narrow_i32x4_s(
      addNeighbours(abRe, cdRe, ones),
      addNeighbours(abIm, cdIm, ones),
    );
    const both = i16x8.shr_s(i16x8.add_sat_s(sums, half), 7);
    v128.store64_lane(yr + at, both, 0);
    v128.store64_lane(yi + at, both, 1);
  }
}

/** y = |x|² / 16, rounded and clipped. Its first 32 values are repeated after its end. */
export function coarsePowers(y: usize, xr: usize, xi: usize, count: usize): void {
  const half = i32x4.splat(8);
  for (let at: usize = 0; at < 2 * count; at += 16) {
    const re = v128.load(xr + at);
    const im = v128.load(xi + at);
    const low = v128.shuffle<u16>(re, im, 0, 8, 1, 9, 2, 10, 3, 11);
    const high = v128.shuffle<u16>(re, im, 4, 12, 5, 13, 6, 14, 7, 15);
    const lowPower = i32x4.shr_u(i32x4.add(i32x4.dot_i16x8_s(low, low), half), 4);
    const highPower = i32x4.shr_u(i32x4.add(i32x4.dot_i16x8_s(high, high), half), 4);
    v128.store(y + at, i16x8.narrow_i32x4_s(lowPower, highPower));
  }
  for (let at: usize = 0; at < 64; at += 16) v128.store(y + 2 * count + at, v128.load(y + at));
}

/** Moves eight sums on by the pairs at `lower` and `upper`, and returns them. */
function accumulate(y: usize, lower: v128, upper: v128, decays: v128, caps: v128): v128 {
  const kept = i16x8.shr_u(i16x8.mul(v128.load(y), decays), 6);
  const sums = i16x8.add(kept, i16x8.min_s(i16x8.add_sat_s(lower, upper), caps));
  v128.store(y, sums);
  return sums;
}

/**
 * y[k] = floor(y[k] `decay` / 64) + min(x[k + `first`] + x[k + `second`], `cap`), round a circle of
 * `count` values as `coarsePowers` leaves it. Lists at `found`, and counts, each k where y reaches `floor`.
 */
export function accumulatePairs(
  y: usize,
  x: usize,
  count: usize,
  first: usize,
  second: usize,
  decay: i32,
  cap: i32,
  floor: i32,
  found: usize,
): usize {
  const decays = i16x8.splat(<i16>decay);
  const caps = i16x8.splat(<i16>cap);
  const floors = i16x8.splat(<i16>(floor - 1));
  const mask: usize = 2 * count - 1;
  let total: usize = 0;
  for (let at: usize = 0; at < 2 * count; at += 64) {
    const p = x + ((at + 2 * first) & mask);
    const q = x + ((at + 2 * second) & mask);
    const to = y + at;
    const a = inline.always(accumulate(to, v128.load(p), v128.load(q), decays, caps));
    const b = inline.always(accumulate(to + 16, v128.load(p, 16), v128.load(q, 16), decays, caps));
    const c = inline.always(accumulate(to + 32, v128.load(p, 32), v128.load(q, 32), decays, caps));
    const d = inline.always(accumulate(to + 48, v128.load(p, 48), v128.load(q, 48), decays, caps));
    const highest = i16x8.max_s(i16x8.max_s(a, b), i16x8.max_s(c, d));
    if (i8x16.bitmask(i16x8.gt_s(highest, floors)) === 0) continue;
    for (let k = at >> 1; k < (at >> 1) + 32; k++) {
      if (load<i16>(y + 2 * k) >= floor) store<u32>(found + 4 * total++, k);
    }
  }
  return total;
}

/** In every lane, the sum of all, as a float. */
function totalOf(lanes: v128): v128 {
  const pairs = i32x4.add(lanes, v128.shuffle<u32>(lanes, lanes, 2, 3, 0, 1));
  return f32x4.convert_i32x4_s(i32x4.add(pairs, v128.shuffle<u32>(pairs, pairs, 1, 0, 3, 2)));
}

/** y[s] = Σ x w over segment s, of `length` values. Each is two floats: its real and imaginary part. */
export function segmentSums(
  y: usize,
  xr: usize,
  xi: usize,
  wr: usize,
  wi: usize,
  segments: usize,
  length: usize,
): void {
  let at: usize = 0;
  for (let segment: usize = 0; segment < segments; segment++) {
    let re = i32x4.splat(0);
    let im = re;
    for (const end = at + 2 * length; at < end; at += 16) {
      const p = v128.load(xr + at);
      const q = v128.load(xi + at);
      const c = v128.load(wr + at);
      const d = v128.load(wi + at);
      re = i32x4.add(re, i32x4.sub(i32x4.dot_i16x8_s(p, c), i32x4.dot_i16x8_s(q, d)));
      im = i32x4.add(im, i32x4.add(i32x4.dot_i16x8_s(p, d), i32x4.dot_i16x8_s(q, c)));
    }
    v128.store32_lane(y + 8 * segment, inline.always(totalOf(re)), 0);
    v128.store32_lane(y + 8 * segment + 4, inline.always(totalOf(im)), 0);
  }
}

function timesRe(a: v128, b: v128, c: v128, d: v128): v128 {
  return f32x4.sub(f32x4.mul(a, c), f32x4.mul(b, d));
}

function timesIm(a: v128, b: v128, c: v128, d: v128): v128 {
  return f32x4.add(f32x4.mul(a, d), f32x4.mul(b, c));
}

/**
 * y[8s + i] = `scale` |Σ x[n] exp(j n θi)| over the `span` sums from s on, with x as `segmentSums`
 * leaves it. exp(j θi) is `turn` times step i; `steps` has their 8 real parts and then the imaginary
 * ones. `running` holds 8 floats for each segment and one more, of which the first 8 stay 0.
 */
export function slideSums(
  y: usize,
  x: usize,
  segments: usize,
  span: usize,
  steps: usize,
  turnRe: f32,
  turnIm: f32,
  scale: f32,
  running: usize,
): void {
  for (let lanes: usize = 0; lanes < 32; lanes += 16) {
    const ownRe = v128.load(steps + lanes);
    const ownIm = v128.load(steps + lanes, 32);
    const stepRe = timesRe(ownRe, ownIm, f32x4.splat(turnRe), f32x4.splat(turnIm));
    const stepIm = timesIm(ownRe, ownIm, f32x4.splat(turnRe), f32x4.splat(turnIm));
    let phasorRe = f32x4.splat(scale);
    let phasorIm = f32x4.splat(0);
    for (let n: usize = 0; n < segments; n++) {
      const re = v128.load32_splat(x + 8 * n);
      const im = v128.load32_splat(x + 8 * n, 4);
      const at = running + 32 * n;
      const sumRe = f32x4.add(v128.load(at), timesRe(re, im, phasorRe, phasorIm));
      const sumIm = f32x4.add(v128.load(at, 16), timesIm(re, im, phasorRe, phasorIm));
      v128.store(at, sumRe, 32);
      v128.store(at, sumIm, 48);
      const nextRe = timesRe(phasorRe, phasorIm, stepRe, stepIm);
      phasorIm = timesIm(phasorRe, phasorIm, stepRe, stepIm);
      phasorRe = nextRe;
      if (n + 1 < span) continue;
      const first: usize = 32 * (n + 1 - span);
      const spanRe = f32x4.sub(sumRe, v128.load(running + first));
      const spanIm = f32x4.sub(sumIm, v128.load(running + first, 16));
      const power = f32x4.add(f32x4.mul(spanRe, spanRe), f32x4.mul(spanIm, spanIm));
      v128.store(y + first + lanes, f32x4.sqrt(power));
    }
  }
}
