// Cutting channels out of short-time spectra. Counts are in values, and multiples of 4; pointers
// need no alignment.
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

/**
 * y = √(16 / level), or 0 where the level is not above `silence`. The level is the mean of x's `rows`
 * of `groups` values each, or `latest` over `maxRise` if that is more.
 */
export function groupGains(
  y: usize,
  x: usize,
  groups: usize,
  rows: usize,
  latest: usize,
  maxRise: f32,
  silence: f32,
): void {
  for (let at: usize = 0; at < 4 * groups; at += 16) {
    let sum = f32x4.splat(0);
    for (let row: usize = 0; row < rows; row++) {
      sum = f32x4.add(sum, v128.load(x + 4 * groups * row + at));
    }
    const level = f32x4.pmax(
      f32x4.mul(sum, f32x4.splat(1 / <f32>rows)),
      f32x4.mul(v128.load(latest + at), f32x4.splat(1 / maxRise)),
    );
    const gain = f32x4.sqrt(f32x4.div(f32x4.splat(16), level));
    v128.store(y + at, v128.and(gain, f32x4.gt(level, f32x4.splat(silence))));
  }
}
