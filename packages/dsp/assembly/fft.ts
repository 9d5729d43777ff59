// A split-complex radix-4 FFT, decimating in frequency. Sizes and strides are in bytes.
// The first pass copies to the scratch, where the later ones work in place, and each real vector is
// followed by its imaginary one: that halves the addresses to work out. The last pass needs no
// twiddles, and is radix 8 when log2(N) is odd. It takes a short block from each quarter of the
// scratch into each lane, which leaves the bins in order.
// Stored counts rest on each sum and product here, though not on when or where it is made.
import { productIm, productRe } from './shared/complex';

const ROOT_HALF = memory.data<f32>([Mathf.SQRT1_2]);

/** Up to this size, the scratch and the twiddles fit a level-1 cache of 32 KiB together. */
const CACHED_SIZE: usize = 1024;
/** Above it, three cache lines keep the quarters of the scratch out of each other's cache sets. */
const QUARTER_GAP: usize = 192;

function quarterStride(size: usize): usize {
  return 2 * size + (size > CACHED_SIZE ? QUARTER_GAP : 0);
}

function storeTurned(at: usize, xr: v128, xi: v128, wr: v128, wi: v128): void {
  v128.store(at, productRe(xr, xi, wr, wi));
  v128.store(at, productIm(xr, xi, wr, wi), 16);
}

/** Stores the four outputs `stride` apart, turned by 1 and by the three twiddles at `w`. */
function butterfly(
  to: usize,
  stride: usize,
  w: usize,
  ar: v128,
  ai: v128,
  br: v128,
  bi: v128,
  cr: v128,
  ci: v128,
  dr: v128,
  di: v128,
): void {
  const sumR = f32x4.add(ar, cr);
  const sumI = f32x4.add(ai, ci);
  const diffR = f32x4.sub(ar, cr);
  const diffI = f32x4.sub(ai, ci);
  const oddSumR = f32x4.add(br, dr);
  const oddSumI = f32x4.add(bi, di);
  const oddDiffR = f32x4.sub(br, dr);
  const oddDiffI = f32x4.sub(bi, di);
  const to1 = to + stride;
  const to2 = to1 + stride;
  v128.store(to, f32x4.add(sumR, oddSumR));
  v128.store(to, f32x4.add(sumI, oddSumI), 16);
  const r2 = f32x4.sub(sumR, oddSumR);
  const i2 = f32x4.sub(sumI, oddSumI);
  inline.always(storeTurned(to2, r2, i2, v128.load(w, 32), v128.load(w, 48)));
  const r1 = f32x4.add(diffR, oddDiffI);
  const i1 = f32x4.sub(diffI, oddDiffR);
  inline.always(storeTurned(to1, r1, i1, v128.load(w), v128.load(w, 16)));
  const r3 = f32x4.sub(diffR, oddDiffI);
  const i3 = f32x4.add(diffI, oddDiffR);
  inline.always(storeTurned(to2 + stride, r3, i3, v128.load(w, 64), v128.load(w, 80)));
}

function firstPass(xr: usize, xi: usize, y: usize, size: usize, w: usize): void {
  const stride = quarterStride(size);
  for (const end = xr + size; xr < end; xr += 16, xi += 16, y += 32, w += 96) {
    const ar = v128.load(xr);
    const ai = v128.load(xi);
    const br = v128.load(xr + size);
    const bi = v128.load(xi + size);
    const cr = v128.load(xr + size + size);
    const ci = v128.load(xi + size + size);
    const dr = v128.load(xr + size + size + size);
    const di = v128.load(xi + size + size + size);
    inline.always(butterfly(y, stride, w, ar, ai, br, bi, cr, ci, dr, di));
  }
}

/** The first pass over x · weights. The weights of each butterfly's four inputs lie together. */
function weightedFirstPass(
  xr: usize,
  xi: usize,
  y: usize,
  size: usize,
  w: usize,
  weights: usize,
): void {
  const stride = quarterStride(size);
  for (const end = xr + size; xr < end; xr += 16, xi += 16, y += 32, w += 96, weights += 128) {
    let re = v128.load(xr);
    let im = v128.load(xi);
    let wr = v128.load(weights);
    let wi = v128.load(weights, 16);
    const ar = productRe(re, im, wr, wi);
    const ai = productIm(re, im, wr, wi);
    re = v128.load(xr + size + size);
    im = v128.load(xi + size + size);
    wr = v128.load(weights, 64);
    wi = v128.load(weights, 80);
    const cr = productRe(re, im, wr, wi);
    const ci = productIm(re, im, wr, wi);
    // Overwritten below. V8 computes nothing until a store needs it, and would run out of registers.
    v128.store(y, f32x4.add(ar, cr));
    v128.store(y, f32x4.add(ai, ci), 16);
    re = v128.load(xr + size);
    im = v128.load(xi + size);
    wr = v128.load(weights, 32);
    wi = v128.load(weights, 48);
    const br = productRe(re, im, wr, wi);
    const bi = productIm(re, im, wr, wi);
    re = v128.load(xr + size + size + size);
    im = v128.load(xi + size + size + size);
    wr = v128.load(weights, 96);
    wi = v128.load(weights, 112);
    const dr = productRe(re, im, wr, wi);
    const di = productIm(re, im, wr, wi);
    inline.always(butterfly(y, stride, w, ar, ai, br, bi, cr, ci, dr, di));
  }
}

/** A pass over the blocks from `a` to `end`, each of which is four times `stride` long. */
function middlePass(a: usize, end: usize, stride: usize, twiddles: usize): void {
  const lastTwiddle = twiddles + 3 * stride;
  let w = twiddles;
  do {
    const b = a + stride;
    const c = b + stride;
    const d = c + stride;
    const ar = v128.load(a);
    const ai = v128.load(a, 16);
    const br = v128.load(b);
    const bi = v128.load(b, 16);
    const cr = v128.load(c);
    const ci = v128.load(c, 16);
    inline.always(butterfly(a, stride, w, ar, ai, br, bi, cr, ci, v128.load(d), v128.load(d, 16)));
    a += 32;
    w += 96;
    if (w === lastTwiddle) {
      a += 3 * stride;
      w = twiddles;
    }
  } while (a < end);
}

/** Lane `n` of each of four vectors. V8 shares the first shuffles among a matrix's columns. */
function column(n: i32, a: v128, b: v128, c: v128, d: v128): v128 {
  const ab = n < 2 ? v128.shuffle<f32>(a, b, 0, 4, 1, 5) : v128.shuffle<f32>(a, b, 2, 6, 3, 7);
  const cd = n < 2 ? v128.shuffle<f32>(c, d, 0, 4, 1, 5) : v128.shuffle<f32>(c, d, 2, 6, 3, 7);
  return n & 1 ? v128.shuffle<f64>(ab, cd, 1, 3) : v128.shuffle<f64>(ab, cd, 0, 2);
}

/** A last pass of radix 4. `order` lists where in a quarter the block of each four bins lies. */
function lastPass4(
  x: usize,
  yr: usize,
  yi: usize,
  size: usize,
  order: usize,
  realOnly: bool,
): void {
  const stride = quarterStride(size);
  for (const end = yr + size; yr < end; yr += 16, yi += 16, order += 4) {
    const a = x + load<u32>(order);
    const b = a + stride;
    const c = b + stride;
    const d = c + stride;
    let p = v128.load(a);
    let q = v128.load(b);
    let r = v128.load(c);
    let s = v128.load(d);
    const r0 = inline.always(column(0, p, q, r, s));
    const r1 = inline.always(column(1, p, q, r, s));
    const r2 = inline.always(column(2, p, q, r, s));
    const r3 = inline.always(column(3, p, q, r, s));
    p = v128.load(a, 16);
    q = v128.load(b, 16);
    r = v128.load(c, 16);
    s = v128.load(d, 16);
    const i0 = inline.always(column(0, p, q, r, s));
    const i1 = inline.always(column(1, p, q, r, s));
    const i2 = inline.always(column(2, p, q, r, s));
    const i3 = inline.always(column(3, p, q, r, s));
    inline.always(storeFour(yr, size, r0, r2, f32x4.add(r1, r3), f32x4.sub(i1, i3)));
    if (!realOnly) inline.always(storeFour(yi, size, i0, i2, f32x4.add(i1, i3), f32x4.sub(r3, r1)));
  }
}

function storeFour(y: usize, step: usize, a: v128, c: v128, oddSum: v128, oddDiff: v128): void {
  const y1 = y + step;
  const y2 = y1 + step;
  v128.store(y, f32x4.add(f32x4.add(a, c), oddSum));
  v128.store(y2, f32x4.sub(f32x4.add(a, c), oddSum));
  v128.store(y1, f32x4.add(f32x4.sub(a, c), oddDiff));
  v128.store(y2 + step, f32x4.sub(f32x4.sub(a, c), oddDiff));
}

/** A last pass of radix 8, in which bins k and 8 - k share a cosine part and a sine part. */
function lastPass8(
  x: usize,
  yr: usize,
  yi: usize,
  size: usize,
  order: usize,
  realOnly: bool,
): void {
  const stride = quarterStride(size);
  const step = size >> 1;
  for (const end = yr + step; yr < end; yr += 16, yi += 16, order += 4) {
    const a = x + load<u32>(order);
    const b = a + stride;
    const c = b + stride;
    const d = c + stride;
    let p = v128.load(a);
    let q = v128.load(b);
    let r = v128.load(c);
    let s = v128.load(d);
    const r0 = inline.always(column(0, p, q, r, s));
    const r1 = inline.always(column(1, p, q, r, s));
    const r2 = inline.always(column(2, p, q, r, s));
    const r3 = inline.always(column(3, p, q, r, s));
    p = v128.load(a, 32);
    q = v128.load(b, 32);
    r = v128.load(c, 32);
    s = v128.load(d, 32);
    const r4 = inline.always(column(0, p, q, r, s));
    const r5 = inline.always(column(1, p, q, r, s));
    const r6 = inline.always(column(2, p, q, r, s));
    const r7 = inline.always(column(3, p, q, r, s));
    const endsR = f32x4.add(r0, r4);
    const sum1R = f32x4.add(r1, r7);
    const sum2R = f32x4.add(r2, r6);
    const sum3R = f32x4.add(r3, r5);
    inline.always(
      storeMirrored(yr + 2 * step, 2 * step, f32x4.add(endsR, sum2R), f32x4.add(sum1R, sum3R)),
    );
    p = v128.load(a, 16);
    q = v128.load(b, 16);
    r = v128.load(c, 16);
    s = v128.load(d, 16);
    const i0 = inline.always(column(0, p, q, r, s));
    const i1 = inline.always(column(1, p, q, r, s));
    const i2 = inline.always(column(2, p, q, r, s));
    const i3 = inline.always(column(3, p, q, r, s));
    p = v128.load(a, 48);
    q = v128.load(b, 48);
    r = v128.load(c, 48);
    s = v128.load(d, 48);
    const i4 = inline.always(column(0, p, q, r, s));
    const i5 = inline.always(column(1, p, q, r, s));
    const i6 = inline.always(column(2, p, q, r, s));
    const i7 = inline.always(column(3, p, q, r, s));
    inline.always(
      storeSix(
        yr + 4 * step,
        step,
        f32x4.sub(endsR, sum2R),
        f32x4.sub(r0, r4),
        f32x4.sub(sum1R, sum3R),
        f32x4.sub(i1, i7),
        f32x4.sub(i2, i6),
        f32x4.sub(i3, i5),
      ),
    );
    if (realOnly) continue;
    const endsI = f32x4.add(i0, i4);
    const sum1I = f32x4.add(i1, i7);
    const sum2I = f32x4.add(i2, i6);
    const sum3I = f32x4.add(i3, i5);
    inline.always(
      storeMirrored(yi + 2 * step, 2 * step, f32x4.add(endsI, sum2I), f32x4.add(sum1I, sum3I)),
    );
    inline.always(
      storeSix(
        yi + 4 * step,
        -step,
        f32x4.sub(endsI, sum2I),
        f32x4.sub(i0, i4),
        f32x4.sub(sum1I, sum3I),
        f32x4.sub(r1, r7),
        f32x4.sub(r2, r6),
        f32x4.sub(r3, r5),
      ),
    );
  }
}

/** One part of the three bins on each side of bin 4, which lies at `middle`. */
function storeSix(
  middle: usize,
  step: isize,
  evens: v128,
  edge: v128,
  odds: v128,
  diff1: v128,
  diff2: v128,
  diff3: v128,
): void {
  inline.always(storeMirrored(middle, 2 * step, evens, f32x4.sub(diff1, diff3)));
  const root = v128.load32_splat(ROOT_HALF);
  const cosine = f32x4.mul(root, odds);
  const sine = f32x4.mul(root, f32x4.add(diff1, diff3));
  inline.always(storeMirrored(middle, 3 * step, f32x4.add(edge, cosine), f32x4.add(sine, diff2)));
  inline.always(storeMirrored(middle, step, f32x4.sub(edge, cosine), f32x4.sub(sine, diff2)));
}

function storeMirrored(middle: usize, distance: isize, cosine: v128, sine: v128): void {
  v128.store(middle - distance, f32x4.add(cosine, sine));
  v128.store(middle + distance, f32x4.sub(cosine, sine));
}

/**
 * y = DFT(x · weights), for N from 16. x and y may be the same. `weights` may be 0 for none, and
 * `yi` may be 0 to skip the imaginary part. `FftKernel` lays out the tables and the scratch.
 */
export function fft(
  xr: usize,
  xi: usize,
  yr: usize,
  yi: usize,
  size: usize,
  tables: usize,
  scratch: usize,
  weights: usize,
): void {
  if (weights) weightedFirstPass(xr, xi, scratch, size, tables, weights);
  else firstPass(xr, xi, scratch, size, tables);

  // The quarters no longer depend on each other, so large ones are finished one at a time.
  const piece: usize = size > CACHED_SIZE ? 2 * size : 8 * size;
  let table: usize = 0;
  let points: usize = 0;
  for (let x = scratch; x < scratch + 8 * size; x += piece + QUARTER_GAP) {
    table = tables + 6 * size;
    for (points = size >> 2; points > 8; points >>= 2) {
      middlePass(x, x + piece, 2 * points, table);
      table += 6 * points;
    }
  }

  if (points === 8) {
    if (yi) inline.always(lastPass8(scratch, yr, yi, size, table, false));
    else inline.always(lastPass8(scratch, yr, 0, size, table, true));
  } else if (yi) inline.always(lastPass4(scratch, yr, yi, size, table, false));
  else inline.always(lastPass4(scratch, yr, 0, size, table, true));
}
