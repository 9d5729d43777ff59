// A split-complex radix-4 Stockham FFT, decimating in frequency. Sizes and strides are in bytes.
// The first pass holds four butterflies of neighbouring twiddles in a vector; the later passes hold
// four that share a twiddle. The last pass needs none, and is radix 8 when log2(N) is odd.
// Between passes, each real vector is followed by its imaginary one: that halves the addresses to
// work out, and the streams that compete for one set of the cache.

const ROOT_HALF = memory.data<f32>([Mathf.SQRT1_2]);

/** Stores the 4 by 4 matrix whose columns are a, b, c and d, in every other vector. */
function storeTransposed(at: usize, a: v128, b: v128, c: v128, d: v128): void {
  const abLow = v128.shuffle<f32>(a, b, 0, 4, 1, 5);
  const cdLow = v128.shuffle<f32>(c, d, 0, 4, 1, 5);
  const abHigh = v128.shuffle<f32>(a, b, 2, 6, 3, 7);
  const cdHigh = v128.shuffle<f32>(c, d, 2, 6, 3, 7);
  v128.store(at, v128.shuffle<f64>(abLow, cdLow, 0, 2));
  v128.store(at, v128.shuffle<f64>(abLow, cdLow, 1, 3), 32);
  v128.store(at, v128.shuffle<f64>(abHigh, cdHigh, 0, 2), 64);
  v128.store(at, v128.shuffle<f64>(abHigh, cdHigh, 1, 3), 96);
}

/** The real part of x w, with w stored as a real vector and then an imaginary one. */
function productRe(xr: v128, xi: v128, w: usize): v128 {
  return f32x4.sub(f32x4.mul(xr, v128.load(w)), f32x4.mul(xi, v128.load(w, 16)));
}

function productIm(xr: v128, xi: v128, w: usize): v128 {
  return f32x4.add(f32x4.mul(xr, v128.load(w, 16)), f32x4.mul(xi, v128.load(w)));
}

/** y = x w. Fusing this into the first pass spills so many registers that it is slower. */
function weigh(xr: usize, xi: usize, yr: usize, yi: usize, bytes: usize, weights: usize): void {
  for (let at: usize = 0; at < bytes; at += 32) {
    const w = weights + 2 * at;
    let re = v128.load(xr + at);
    let im = v128.load(xi + at);
    let real = inline.always(productRe(re, im, w));
    v128.store(yi + at, inline.always(productIm(re, im, w)));
    v128.store(yr + at, real);
    re = v128.load(xr + at, 16);
    im = v128.load(xi + at, 16);
    real = inline.always(productRe(re, im, w + 32));
    v128.store(yi + at, inline.always(productIm(re, im, w + 32)), 16);
    v128.store(yr + at, real, 16);
  }
}

function firstPass(xr: usize, xi: usize, y: usize, quarter: usize, twiddles: usize): void {
  for (let at: usize = 0; at < quarter; at += 16) {
    const ar = v128.load(xr + at);
    const ai = v128.load(xi + at);
    const cr = v128.load(xr + at + 2 * quarter);
    const ci = v128.load(xi + at + 2 * quarter);
    const br = v128.load(xr + at + quarter);
    const bi = v128.load(xi + at + quarter);
    const dr = v128.load(xr + at + 3 * quarter);
    const di = v128.load(xi + at + 3 * quarter);
    const evenSumR = f32x4.add(ar, cr);
    const evenSumI = f32x4.add(ai, ci);
    const evenDiffR = f32x4.sub(ar, cr);
    const evenDiffI = f32x4.sub(ai, ci);
    const oddSumR = f32x4.add(br, dr);
    const oddSumI = f32x4.add(bi, di);
    const oddDiffR = f32x4.sub(br, dr);
    const oddDiffI = f32x4.sub(bi, di);
    const r1 = f32x4.add(evenDiffR, oddDiffI);
    const i1 = f32x4.sub(evenDiffI, oddDiffR);
    const r2 = f32x4.sub(evenSumR, oddSumR);
    const i2 = f32x4.sub(evenSumI, oddSumI);
    const r3 = f32x4.sub(evenDiffR, oddDiffI);
    const i3 = f32x4.add(evenDiffI, oddDiffR);
    const w = twiddles + 6 * at;
    inline.always(
      storeTransposed(
        y + 8 * at,
        f32x4.add(evenSumR, oddSumR),
        inline.always(productRe(r1, i1, w)),
        inline.always(productRe(r2, i2, w + 32)),
        inline.always(productRe(r3, i3, w + 64)),
      ),
    );
    inline.always(
      storeTransposed(
        y + 8 * at + 16,
        f32x4.add(evenSumI, oddSumI),
        inline.always(productIm(r1, i1, w)),
        inline.always(productIm(r2, i2, w + 32)),
        inline.always(productIm(r3, i3, w + 64)),
      ),
    );
  }
}

/** One butterfly between passes. Without `turned`, its three twiddles, at `w`, are taken as 1. */
function butterfly(
  a: usize,
  to: usize,
  quarter: usize,
  stride: usize,
  w: usize,
  turned: bool,
): void {
  const b = a + quarter;
  const c = b + quarter;
  const d = c + quarter;
  const sumR = f32x4.add(v128.load(a), v128.load(c));
  const sumI = f32x4.add(v128.load(a, 16), v128.load(c, 16));
  const diffR = f32x4.sub(v128.load(a), v128.load(c));
  const diffI = f32x4.sub(v128.load(a, 16), v128.load(c, 16));
  const oddSumR = f32x4.add(v128.load(b), v128.load(d));
  const oddSumI = f32x4.add(v128.load(b, 16), v128.load(d, 16));
  const oddDiffR = f32x4.sub(v128.load(b), v128.load(d));
  const oddDiffI = f32x4.sub(v128.load(b, 16), v128.load(d, 16));
  v128.store(to, f32x4.add(sumR, oddSumR));
  v128.store(to, f32x4.add(sumI, oddSumI), 16);
  const to1 = to + stride;
  const to2 = to1 + stride;
  const r2 = f32x4.sub(sumR, oddSumR);
  const i2 = f32x4.sub(sumI, oddSumI);
  inline.always(storeTurned(to2, r2, i2, w + 8, turned));
  const r1 = f32x4.add(diffR, oddDiffI);
  const i1 = f32x4.sub(diffI, oddDiffR);
  inline.always(storeTurned(to1, r1, i1, w, turned));
  const r3 = f32x4.sub(diffR, oddDiffI);
  const i3 = f32x4.add(diffI, oddDiffR);
  inline.always(storeTurned(to2 + stride, r3, i3, w + 16, turned));
}

function storeTurned(at: usize, xr: v128, xi: v128, w: usize, turned: bool): void {
  if (turned) {
    const wr = v128.load32_splat(w);
    const wi = v128.load32_splat(w, 4);
    v128.store(at, f32x4.sub(f32x4.mul(xr, wr), f32x4.mul(xi, wi)));
    v128.store(at, f32x4.add(f32x4.mul(xr, wi), f32x4.mul(xi, wr)), 16);
  } else {
    v128.store(at, xr);
    v128.store(at, xi, 16);
  }
}

/** The butterflies come in groups of `stride` bytes that share twiddles. The first group's are 1. */
function middlePass(x: usize, y: usize, quarter: usize, stride: usize, twiddles: usize): void {
  for (let at: usize = 0; at < stride; at += 32) {
    inline.always(butterfly(x + at, y + at, quarter, stride, 0, false));
  }
  const shift = ctz(stride);
  for (let at = stride; at < quarter; at += 32) {
    const group = at >> shift;
    const to = y + at + 3 * (group << shift);
    inline.always(butterfly(x + at, to, quarter, stride, twiddles + 24 * group, true));
  }
}

/** A last pass of radix 4, whose output quarters are `step` apart. */
function lastPass4(x: usize, yr: usize, yi: usize, step: usize, realOnly: bool): void {
  for (let at: usize = 0; at < step; at += 16) {
    const a = x + 2 * at;
    const b = a + 2 * step;
    const c = b + 2 * step;
    const d = c + 2 * step;
    const oddSumR = f32x4.add(v128.load(b), v128.load(d));
    const oddDiffI = f32x4.sub(v128.load(b, 16), v128.load(d, 16));
    inline.always(storeFour(yr + at, step, v128.load(a), v128.load(c), oddSumR, oddDiffI));
    if (realOnly) continue;
    const oddSumI = f32x4.add(v128.load(b, 16), v128.load(d, 16));
    const oddDiffR = f32x4.sub(v128.load(d), v128.load(b));
    inline.always(storeFour(yi + at, step, v128.load(a, 16), v128.load(c, 16), oddSumI, oddDiffR));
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

/**
 * The real part of a last pass of radix 8, in which bins k and 8 - k share a cosine part and a sine
 * part. The imaginary part is the same with the parts of the input swapped and `back` negative.
 */
function lastPass8(x: usize, y: usize, step: usize, imaginary: bool): void {
  const root = v128.load32_splat(ROOT_HALF);
  const back: isize = imaginary ? -step : step;
  for (let at: usize = 0; at < step; at += 16) {
    const x0 = x + 2 * at;
    const x1 = x0 + 2 * step;
    const x2 = x1 + 2 * step;
    const x3 = x2 + 2 * step;
    const x4 = x3 + 2 * step;
    const x5 = x4 + 2 * step;
    const x6 = x5 + 2 * step;
    const x7 = x6 + 2 * step;
    const sum1 = f32x4.add(inline.always(part(x1, imaginary)), inline.always(part(x7, imaginary)));
    const diff1 = f32x4.sub(
      inline.always(part(x1, !imaginary)),
      inline.always(part(x7, !imaginary)),
    );
    const sum2 = f32x4.add(inline.always(part(x2, imaginary)), inline.always(part(x6, imaginary)));
    const diff2 = f32x4.sub(
      inline.always(part(x2, !imaginary)),
      inline.always(part(x6, !imaginary)),
    );
    const sum3 = f32x4.add(inline.always(part(x3, imaginary)), inline.always(part(x5, imaginary)));
    const diff3 = f32x4.sub(
      inline.always(part(x3, !imaginary)),
      inline.always(part(x5, !imaginary)),
    );
    const ends = f32x4.add(inline.always(part(x0, imaginary)), inline.always(part(x4, imaginary)));
    const edge = f32x4.sub(inline.always(part(x0, imaginary)), inline.always(part(x4, imaginary)));
    const middle: usize = y + at + 4 * step;
    const even = f32x4.add(ends, sum2);
    v128.store(y + at, f32x4.add(even, f32x4.add(sum1, sum3)));
    v128.store(middle, f32x4.sub(even, f32x4.add(sum1, sum3)));
    inline.always(storeMirrored(middle, 2 * back, f32x4.sub(ends, sum2), f32x4.sub(diff1, diff3)));
    const cosine = f32x4.mul(root, f32x4.sub(sum1, sum3));
    const sine = f32x4.mul(root, f32x4.add(diff1, diff3));
    inline.always(storeMirrored(middle, 3 * back, f32x4.add(edge, cosine), f32x4.add(sine, diff2)));
    inline.always(storeMirrored(middle, back, f32x4.sub(edge, cosine), f32x4.sub(sine, diff2)));
  }
}

function part(at: usize, imaginary: bool): v128 {
  return imaginary ? v128.load(at, 16) : v128.load(at);
}

function storeMirrored(middle: usize, distance: isize, cosine: v128, sine: v128): void {
  v128.store(middle - distance, f32x4.add(cosine, sine));
  v128.store(middle + distance, f32x4.sub(cosine, sine));
}

/**
 * y = DFT(x · weights), for N from 16. x and y may be the same. `weights` may be 0 for none, and
 * `yi` may be 0 to skip the imaginary part. `scratch` holds 4N + 48 floats.
 */
export function fft(
  xr: usize,
  xi: usize,
  yr: usize,
  yi: usize,
  size: usize,
  twiddles: usize,
  scratch: usize,
  weights: usize,
): void {
  let from = scratch;
  let to: usize = scratch + 8 * size + 128;
  if (weights) {
    weigh(xr, xi, to, to + 4 * size + 64, 4 * size, weights);
    xr = to;
    xi = to + 4 * size + 64;
  }
  firstPass(xr, xi, from, size, twiddles);

  let w: usize = twiddles + 6 * size;
  let points = size >> 2;
  for (let stride: usize = 32; points > 8; points >>= 2, stride <<= 2) {
    middlePass(from, to, 2 * size, stride, w);
    w += 6 * points;
    const swap = from;
    from = to;
    to = swap;
  }

  if (points === 8) {
    inline.always(lastPass8(from, yr, size >> 1, false));
    if (yi) inline.always(lastPass8(from, yi, size >> 1, true));
  } else if (yi) inline.always(lastPass4(from, yr, yi, size, false));
  else inline.always(lastPass4(from, yr, 0, size, true));
}
