// A radix-4 Stockham FFT on 16-bit integers, eight to a vector, decimating in time. Each pass joins
// four transforms of one length into one, and halves it, so that noise keeps its level. Between
// passes, each real vector is followed by its imaginary one, and lengths are in bytes.
//
// A twiddle is a small whole number, so that a product needs only the plain 16-bit multiply. The
// rounding one, q15mulr, takes five instructions on x64.

/** A twiddle of size 1 is 2 to this power, in the first two passes and in the later ones. */
const EARLY_BITS = 6;
const LATE_BITS = 4;

/** How a butterfly's four outputs are stored: whole, or with their lanes mixed in ones or fours. */
const WHOLE = 0;
const BY_ONES = 1;
const BY_FOURS = 2;

/** The real part of x w, with w stored as a real vector and then an imaginary one. */
function productRe(re: v128, im: v128, w: usize): v128 {
  return i16x8.sub(i16x8.mul(re, v128.load(w)), i16x8.mul(im, v128.load(w, 16)));
}

function productIm(re: v128, im: v128, w: usize): v128 {
  return i16x8.add(i16x8.mul(re, v128.load(w, 16)), i16x8.mul(im, v128.load(w)));
}

/** One part of a butterfly's outputs, from the sums and differences of its even and odd inputs. */
function storeOutputs(
  to: usize,
  stride: usize,
  sum: v128,
  difference: v128,
  oddSum: v128,
  oddDifference: v128,
  order: i32,
): void {
  const shift: i32 = (order === WHOLE ? LATE_BITS : EARLY_BITS) + 1;
  // A very loud tone is clipped, where it would otherwise wrap round.
  const a = i16x8.shr_s(i16x8.add_sat_s(sum, oddSum), shift);
  const b = i16x8.shr_s(i16x8.add_sat_s(difference, oddDifference), shift);
  const c = i16x8.shr_s(i16x8.sub_sat_s(sum, oddSum), shift);
  const d = i16x8.shr_s(i16x8.sub_sat_s(difference, oddDifference), shift);
  if (order === WHOLE) {
    v128.store(to, a);
    v128.store(to + stride, b);
    v128.store(to + 2 * stride, c);
    v128.store(to + 3 * stride, d);
  } else if (order === BY_FOURS) {
    v128.store(to, v128.shuffle<u64>(a, b, 0, 2));
    v128.store(to, v128.shuffle<u64>(c, d, 0, 2), 32);
    v128.store(to, v128.shuffle<u64>(a, b, 1, 3), 64);
    v128.store(to, v128.shuffle<u64>(c, d, 1, 3), 96);
  } else {
    const abLow = v128.shuffle<u16>(a, b, 0, 8, 1, 9, 2, 10, 3, 11);
    const cdLow = v128.shuffle<u16>(c, d, 0, 8, 1, 9, 2, 10, 3, 11);
    const abHigh = v128.shuffle<u16>(a, b, 4, 12, 5, 13, 6, 14, 7, 15);
    const cdHigh = v128.shuffle<u16>(c, d, 4, 12, 5, 13, 6, 14, 7, 15);
    v128.store(to, v128.shuffle<u32>(abLow, cdLow, 0, 4, 1, 5));
    v128.store(to, v128.shuffle<u32>(abLow, cdLow, 2, 6, 3, 7), 32);
    v128.store(to, v128.shuffle<u32>(abHigh, cdHigh, 0, 4, 1, 5), 64);
    v128.store(to, v128.shuffle<u32>(abHigh, cdHigh, 2, 6, 3, 7), 96);
  }
}

/**
 * Eight butterflies. The first input comes scaled, with half a step added so that the outputs are
 * rounded. The others follow `xr` and `xi` a `quarter` apart, and have their twiddles at `w`.
 */
function butterflies(
  ar: v128,
  ai: v128,
  xr: usize,
  xi: usize,
  quarter: usize,
  w: usize,
  yr: usize,
  yi: usize,
  stride: usize,
  order: i32,
): void {
  let re = v128.load(xr + 2 * quarter);
  let im = v128.load(xi + 2 * quarter);
  const cr = inline.always(productRe(re, im, w + 32));
  const ci = inline.always(productIm(re, im, w + 32));
  // V8 makes every load before the first store, and so runs out of registers. These two stores, which
  // are overwritten, have it finish with one input before it loads the others.
  v128.store(yr, cr);
  v128.store(yi, ci);
  re = v128.load(xr + quarter);
  im = v128.load(xi + quarter);
  const br = inline.always(productRe(re, im, w));
  const bi = inline.always(productIm(re, im, w));
  re = v128.load(xr + 3 * quarter);
  im = v128.load(xi + 3 * quarter);
  const dr = inline.always(productRe(re, im, w + 64));
  const di = inline.always(productIm(re, im, w + 64));
  const sumRe = i16x8.add(ar, cr);
  const differenceRe = i16x8.sub(ar, cr);
  inline.always(
    storeOutputs(yr, stride, sumRe, differenceRe, i16x8.add(br, dr), i16x8.sub(bi, di), order),
  );
  const sumIm = i16x8.add(ai, ci);
  const differenceIm = i16x8.sub(ai, ci);
  inline.always(
    storeOutputs(yi, stride, sumIm, differenceIm, i16x8.add(bi, di), i16x8.sub(dr, br), order),
  );
}

/** A butterfly's first input, whose twiddle is 1. */
function scaled(x: usize, bits: i32): v128 {
  return i16x8.shl(i16x8.sub(v128.load(x), i16x8.splat(-1)), bits);
}

/** Makes transforms of 4 points, and has the weights in place of twiddles. */
function firstPass(xr: usize, xi: usize, y: usize, quarter: usize, weights: usize): void {
  const half = i16x8.splat(1 << (<i16>EARLY_BITS));
  for (const end = xr + quarter; xr < end; xr += 16, xi += 16, y += 128, weights += 128) {
    const ar = i16x8.add(half, inline.always(productRe(v128.load(xr), v128.load(xi), weights)));
    const ai = i16x8.add(half, inline.always(productIm(v128.load(xr), v128.load(xi), weights)));
    inline.always(butterflies(ar, ai, xr, xi, quarter, weights + 32, y, y + 16, 0, BY_ONES));
  }
}

/** From 4 points to 16. */
function secondPass(x: usize, y: usize, quarter: usize, w: usize): void {
  for (const end = x + quarter; x < end; x += 32, y += 128) {
    const ar = inline.always(scaled(x, EARLY_BITS));
    const ai = inline.always(scaled(x + 16, EARLY_BITS));
    inline.always(butterflies(ar, ai, x, x + 16, quarter, w, y, y + 16, 0, BY_FOURS));
  }
}

function storeTwoOutputs(to: usize, a: v128, b: v128): void {
  const sum = i16x8.shr_s(i16x8.add(a, b), EARLY_BITS + 1);
  const difference = i16x8.shr_s(i16x8.sub(a, b), EARLY_BITS + 1);
  v128.store(to, v128.shuffle<u64>(sum, difference, 0, 2));
  v128.store(to, v128.shuffle<u64>(sum, difference, 1, 3), 32);
}

/** From 4 points to 8, where log2(N) is odd. It halves too, so noise loses 3 dB. */
function secondPassOfTwo(x: usize, y: usize, half: usize, w: usize): void {
  for (const end = x + half; x < end; x += 32, y += 64) {
    const re = v128.load(x + half);
    const im = v128.load(x + half, 16);
    const br = inline.always(productRe(re, im, w));
    const bi = inline.always(productIm(re, im, w));
    inline.always(storeTwoOutputs(y, inline.always(scaled(x, EARLY_BITS)), br));
    inline.always(storeTwoOutputs(y + 16, inline.always(scaled(x + 16, EARLY_BITS)), bi));
  }
}

function middlePass(x: usize, y: usize, quarter: usize, length: usize, twiddles: usize): void {
  for (let at: usize = 0; at < quarter; at += 32, x += 32) {
    const bin = at & (length - 1);
    const to = y + 4 * at - 3 * bin;
    const w = twiddles + 3 * bin;
    const ar = inline.always(scaled(x, LATE_BITS));
    const ai = inline.always(scaled(x + 16, LATE_BITS));
    inline.always(butterflies(ar, ai, x, x + 16, quarter, w, to, to + 16, length, WHOLE));
  }
}

function lastPass(x: usize, yr: usize, yi: usize, quarter: usize, w: usize): void {
  for (const end = x + quarter; x < end; x += 32, yr += 16, yi += 16, w += 96) {
    const ar = inline.always(scaled(x, LATE_BITS));
    const ai = inline.always(scaled(x + 16, LATE_BITS));
    inline.always(butterflies(ar, ai, x, x + 16, quarter, w, yr, yi, quarter >> 1, WHOLE));
  }
}

/**
 * y = DFT(x · weights), for N from 64, scaled as src/coarse/fft.ts says. That file also lays out the
 * weights and the twiddles. `scratch` holds 8N + 192 bytes.
 */
export function coarseFft(
  yr: usize,
  yi: usize,
  xr: usize,
  xi: usize,
  size: usize,
  weights: usize,
  twiddles: usize,
  scratch: usize,
): void {
  let from: usize = scratch + 4 * size + 192;
  let to = scratch;
  const isOdd = (ctz(size) & 1) === 1;
  firstPass(xr, xi, to, size >> 1, weights);
  if (isOdd) secondPassOfTwo(to, from, 2 * size, twiddles);
  else secondPass(to, from, size, twiddles + 32);
  for (let length: usize = isOdd ? 32 : 64; length < size; length <<= 2) {
    middlePass(from, to, size, length, twiddles + 32 + 3 * length);
    const swap = from;
    from = to;
    to = swap;
  }
  lastPass(from, yr, yi, size, twiddles + 32 + 3 * size);
}
