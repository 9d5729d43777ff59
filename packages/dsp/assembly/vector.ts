// Element-wise arithmetic. Counts are in values; pointers need no alignment.
import { productIm, productRe } from './shared/complex';

const FACTOR = memory.data(8);
/** Read from the right place, these mask the lanes before or after any one. */
const EDGE_MASKS = memory.data<i32>([0, 0, 0, -1, -1, -1, -1, 0, 0, 0]);

/**
 * y += (re + j im) x, for any count from 1. Both parts of y have one alignment. It works in y's
 * aligned vectors and then puts back the lanes outside, since a load that straddles two recent
 * stores must wait for both.
 */
export function addScaled(
  yr: usize,
  yi: usize,
  xr: usize,
  xi: usize,
  count: usize,
  re: f32,
  im: f32,
): void {
  if (count < 4) {
    for (let at: usize = 0; at < 4 * count; at += 4) {
      const a = load<f32>(xr + at);
      const b = load<f32>(xi + at);
      store<f32>(yr + at, load<f32>(yr + at) + (a * re - b * im));
      store<f32>(yi + at, load<f32>(yi + at) + (a * im + b * re));
    }
    return;
  }
  // Read from memory, since V8 would otherwise splat them again on each turn of the loop.
  store<f32>(FACTOR, re);
  store<f32>(FACTOR, im, 4);
  const vr = v128.load32_splat(FACTOR);
  const vi = v128.load32_splat(FACTOR + 4);
  const end = yr + 4 * count;
  const before = yr & 15;
  yr -= before;
  yi -= before;
  xr -= before;
  xi -= before;
  const imaginary = yi - yr;
  const first = yr;
  const last = (end - 4) & ~15;
  const firstR = v128.load(first);
  const firstI = v128.load(first + imaginary);
  const lastR = v128.load(last);
  const lastI = v128.load(last + imaginary);
  for (; yr + 48 < end; yr += 64, yi += 64, xr += 64, xi += 64) {
    // Written out, since only a literal offset becomes part of the instruction.
    let a = v128.load(xr);
    let b = v128.load(xi);
    v128.store(yr, f32x4.add(v128.load(yr), productRe(a, b, vr, vi)));
    v128.store(yi, f32x4.add(v128.load(yi), productIm(a, b, vr, vi)));
    a = v128.load(xr, 16);
    b = v128.load(xi, 16);
    v128.store(yr, f32x4.add(v128.load(yr, 16), productRe(a, b, vr, vi)), 16);
    v128.store(yi, f32x4.add(v128.load(yi, 16), productIm(a, b, vr, vi)), 16);
    a = v128.load(xr, 32);
    b = v128.load(xi, 32);
    v128.store(yr, f32x4.add(v128.load(yr, 32), productRe(a, b, vr, vi)), 32);
    v128.store(yi, f32x4.add(v128.load(yi, 32), productIm(a, b, vr, vi)), 32);
    a = v128.load(xr, 48);
    b = v128.load(xi, 48);
    v128.store(yr, f32x4.add(v128.load(yr, 48), productRe(a, b, vr, vi)), 48);
    v128.store(yi, f32x4.add(v128.load(yi, 48), productIm(a, b, vr, vi)), 48);
  }
  for (; yr < end; yr += 16, yi += 16, xr += 16, xi += 16) {
    const a = v128.load(xr);
    const b = v128.load(xi);
    v128.store(yr, f32x4.add(v128.load(yr), productRe(a, b, vr, vi)));
    v128.store(yi, f32x4.add(v128.load(yi), productIm(a, b, vr, vi)));
  }
  if (before !== 0)
    inline.always(putBack(first, imaginary, firstR, firstI, EDGE_MASKS + 12 - before));
  if (end & 15) inline.always(putBack(last, imaginary, lastR, lastI, EDGE_MASKS + 28 - (end & 15)));
}

/** Stores the old values again in the lanes where the vector at `mask` is 0. */
function putBack(at: usize, imaginary: usize, re: v128, im: v128, mask: usize): void {
  const kept = v128.load(mask);
  v128.store(at, v128.bitselect(v128.load(at), re, kept));
  v128.store(at + imaginary, v128.bitselect(v128.load(at + imaginary), im, kept));
}

/** y = (re + j im) x w, in whole vectors. `w` may be 0 for none. */
export function multiply(
  yr: usize,
  yi: usize,
  xr: usize,
  xi: usize,
  wr: usize,
  wi: usize,
  count: usize,
  re: f32,
  im: f32,
): void {
  store<f32>(FACTOR, re);
  store<f32>(FACTOR, im, 4);
  const vr = v128.load32_splat(FACTOR);
  const vi = v128.load32_splat(FACTOR + 4);
  const bytes: usize = 4 * count;
  if (!wr) {
    for (let at: usize = 0; at < bytes; at += 16) {
      const a = v128.load(xr + at);
      const b = v128.load(xi + at);
      v128.store(yr + at, productRe(a, b, vr, vi));
      v128.store(yi + at, productIm(a, b, vr, vi));
    }
    return;
  }
  for (let at: usize = 0; at < bytes; at += 16) {
    const a = v128.load(xr + at);
    const b = v128.load(xi + at);
    const c = v128.load(wr + at);
    const d = v128.load(wi + at);
    const real = productRe(a, b, c, d);
    const imaginary = productIm(a, b, c, d);
    v128.store(yr + at, productRe(real, imaginary, vr, vi));
    v128.store(yi + at, productIm(real, imaginary, vr, vi));
  }
}

/** y = a + b + c, for a count that is a multiple of 4. */
export function sumOfThree(y: usize, a: usize, b: usize, c: usize, count: usize): void {
  for (let at: usize = 0; at < 4 * count; at += 16) {
    v128.store(
      y + at,
      f32x4.add(f32x4.add(v128.load(a + at), v128.load(b + at)), v128.load(c + at)),
    );
  }
}
