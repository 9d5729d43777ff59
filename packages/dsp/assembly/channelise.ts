// Cutting channels out of short-time spectra, and looking for chirps in a wide band. Counts are in
// values, and multiples of 4; pointers need no alignment.
import { sumOfLanes } from './shared/lanes';

/** y = x w, where w is real. */
export function taper(yr: usize, yi: usize, xr: usize, xi: usize, w: usize, count: usize): void {
  for (let at: usize = 0; at < 4 * count; at += 16) {
    const weight = v128.load(w + at);
    v128.store(yr + at, f32x4.mul(v128.load(xr + at), weight));
    v128.store(yi + at, f32x4.mul(v128.load(xi + at), weight));
  }
}

/** y += x w, where w is real. */
export function addTapered(
  yr: usize,
  yi: usize,
  xr: usize,
  xi: usize,
  w: usize,
  count: usize,
): void {
  for (let at: usize = 0; at < 4 * count; at += 16) {
    const weight = v128.load(w + at);
    v128.store(yr + at, f32x4.add(v128.load(yr + at), f32x4.mul(v128.load(xr + at), weight)));
    v128.store(yi + at, f32x4.add(v128.load(yi + at), f32x4.mul(v128.load(xi + at), weight)));
  }
}

/** y holds the rounded upper halves of x's floats: the real part's low, and the imaginary's high. */
export function packBins(y: usize, xr: usize, xi: usize, count: usize): void {
  const half = i32x4.splat(0x8000);
  const upper = i32x4.splat(~0xffff);
  for (let at: usize = 0; at < 4 * count; at += 16) {
    const re = i32x4.shr_u(i32x4.add(v128.load(xr + at), half), 16);
    v128.store(y + at, v128.or(re, v128.and(i32x4.add(v128.load(xi + at), half), upper)));
  }
}

/** The inverse of `packBins`. */
export function unpackBins(yr: usize, yi: usize, x: usize, count: usize): void {
  const upper = i32x4.splat(~0xffff);
  for (let at: usize = 0; at < 4 * count; at += 16) {
    const both = v128.load(x + at);
    v128.store(yr + at, i32x4.shl(both, 16));
    v128.store(yi + at, v128.and(both, upper));
  }
}

function powerAt(xr: usize, xi: usize, at: usize): v128 {
  const re = v128.load(xr + at);
  const im = v128.load(xi + at);
  return f32x4.add(f32x4.mul(re, re), f32x4.mul(im, im));
}

/** y[g] = Σ |x|² over the 16 values of group g. */
export function groupEnergies(y: usize, xr: usize, xi: usize, groups: usize): void {
  for (let group: usize = 0; group < groups; group++) {
    let sum = f32x4.splat(0);
    for (let at = 64 * group; at < 64 * group + 64; at += 16) {
      sum = f32x4.add(sum, inline.always(powerAt(xr, xi, at)));
    }
    store<f32>(y + 4 * group, sumOfLanes(sum));
  }
}

/** Multiplies the 16 values of group g by gains[g]. */
export function scaleGroups(xr: usize, xi: usize, gains: usize, groups: usize): void {
  for (let group: usize = 0; group < groups; group++) {
    const gain = v128.load32_splat(gains + 4 * group);
    for (let at = 64 * group; at < 64 * group + 64; at += 16) {
      v128.store(xr + at, f32x4.mul(v128.load(xr + at), gain));
      v128.store(xi + at, f32x4.mul(v128.load(xi + at), gain));
    }
  }
}

/**
 * y[k] = `decay` y[k] + min(|x[k]|² + |x[k + apart]|², `cap`), round a circle of `count` values,
 * and returns whether any y reaches `floor`. Both counts are powers of two from 8.
 */
export function accumulatePairs(
  y: usize,
  xr: usize,
  xi: usize,
  count: usize,
  apart: usize,
  decay: f32,
  cap: f32,
  floor: f32,
): bool {
  const decays = f32x4.splat(decay);
  const caps = f32x4.splat(cap);
  const mask = 4 * count - 1;
  let peak = f32x4.splat(0);
  for (let at: usize = 0; at < 4 * count; at += 32) {
    const other = (at + 4 * apart) & mask;
    const low = f32x4.add(
      inline.always(powerAt(xr, xi, at)),
      inline.always(powerAt(xr, xi, other)),
    );
    const high = f32x4.add(
      inline.always(powerAt(xr, xi, at + 16)),
      inline.always(powerAt(xr, xi, other + 16)),
    );
    const first = f32x4.add(f32x4.mul(v128.load(y + at), decays), f32x4.pmin(caps, low));
    const second = f32x4.add(f32x4.mul(v128.load(y + at, 16), decays), f32x4.pmin(caps, high));
    v128.store(y + at, first);
    v128.store(y + at, second, 16);
    peak = f32x4.pmax(peak, f32x4.pmax(first, second));
  }
  return v128.any_true(f32x4.ge(peak, f32x4.splat(floor)));
}

/** y[s] = Σ x w over segment s, of `length` values. */
export function segmentSums(
  yr: usize,
  yi: usize,
  xr: usize,
  xi: usize,
  wr: usize,
  wi: usize,
  segments: usize,
  length: usize,
): void {
  let at: usize = 0;
  for (let segment: usize = 0; segment < segments; segment++) {
    let re = f32x4.splat(0);
    let im = re;
    for (const end = at + 4 * length; at < end; at += 16) {
      const p = v128.load(xr + at);
      const q = v128.load(xi + at);
      const c = v128.load(wr + at);
      const d = v128.load(wi + at);
      re = f32x4.add(re, f32x4.sub(f32x4.mul(p, c), f32x4.mul(q, d)));
      im = f32x4.add(im, f32x4.add(f32x4.mul(p, d), f32x4.mul(q, c)));
    }
    store<f32>(yr + 4 * segment, sumOfLanes(re));
    store<f32>(yi + 4 * segment, sumOfLanes(im));
  }
}
