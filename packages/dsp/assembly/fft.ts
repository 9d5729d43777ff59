// A split-complex radix-4 Stockham FFT, decimating in frequency. Sizes and strides are in bytes.
// The first pass holds four butterflies of neighbouring twiddles in a vector; the later passes hold
// four that share a twiddle. The last pass needs none, and is radix 8 when log2(N) is odd.

function storeProduct(re: usize, im: usize, xr: v128, xi: v128, wr: v128, wi: v128): void {
  v128.store(re, f32x4.sub(f32x4.mul(xr, wr), f32x4.mul(xi, wi)));
  v128.store(im, f32x4.add(f32x4.mul(xr, wi), f32x4.mul(xi, wr)));
}

/** Stores the 4 by 4 matrix whose columns are a, b, c and d. */
function storeTransposed(at: usize, a: v128, b: v128, c: v128, d: v128): void {
  const abLow = v128.shuffle<f32>(a, b, 0, 4, 1, 5);
  const cdLow = v128.shuffle<f32>(c, d, 0, 4, 1, 5);
  const abHigh = v128.shuffle<f32>(a, b, 2, 6, 3, 7);
  const cdHigh = v128.shuffle<f32>(c, d, 2, 6, 3, 7);
  v128.store(at, v128.shuffle<f64>(abLow, cdLow, 0, 2));
  v128.store(at, v128.shuffle<f64>(abLow, cdLow, 1, 3), 16);
  v128.store(at, v128.shuffle<f64>(abHigh, cdHigh, 0, 2), 32);
  v128.store(at, v128.shuffle<f64>(abHigh, cdHigh, 1, 3), 48);
}

/** The real part of x w, with w stored as a real vector and then an imaginary one. */
function productRe(xr: v128, xi: v128, w: usize): v128 {
  return f32x4.sub(f32x4.mul(xr, v128.load(w)), f32x4.mul(xi, v128.load(w, 16)));
}

function productIm(xr: v128, xi: v128, w: usize): v128 {
  return f32x4.add(f32x4.mul(xr, v128.load(w, 16)), f32x4.mul(xi, v128.load(w)));
}

/** With `weighted`, the input is first multiplied by `weights`, stored in the order of use. */
function firstPass(
  xr: usize,
  xi: usize,
  yr: usize,
  yi: usize,
  quarter: usize,
  twiddles: usize,
  weights: usize,
  weighted: bool,
): void {
  for (let at: usize = 0; at < quarter; at += 16) {
    let ar = v128.load(xr + at);
    let ai = v128.load(xi + at);
    let cr = v128.load(xr + at + 2 * quarter);
    let ci = v128.load(xi + at + 2 * quarter);
    let br = v128.load(xr + at + quarter);
    let bi = v128.load(xi + at + quarter);
    let dr = v128.load(xr + at + 3 * quarter);
    let di = v128.load(xi + at + 3 * quarter);
    if (weighted) {
      const w = weights + 8 * at;
      let re = inline.always(productRe(ar, ai, w));
      ai = inline.always(productIm(ar, ai, w));
      ar = re;
      re = inline.always(productRe(br, bi, w + 32));
      bi = inline.always(productIm(br, bi, w + 32));
      br = re;
      re = inline.always(productRe(cr, ci, w + 64));
      ci = inline.always(productIm(cr, ci, w + 64));
      cr = re;
      re = inline.always(productRe(dr, di, w + 96));
      di = inline.always(productIm(dr, di, w + 96));
      dr = re;
    }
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
        yr + 4 * at,
        f32x4.add(evenSumR, oddSumR),
        inline.always(productRe(r1, i1, w)),
        inline.always(productRe(r2, i2, w + 32)),
        inline.always(productRe(r3, i3, w + 64)),
      ),
    );
    inline.always(
      storeTransposed(
        yi + 4 * at,
        f32x4.add(evenSumI, oddSumI),
        inline.always(productIm(r1, i1, w)),
        inline.always(productIm(r2, i2, w + 32)),
        inline.always(productIm(r3, i3, w + 64)),
      ),
    );
  }
}

function middlePass(
  xr: usize,
  xi: usize,
  yr: usize,
  yi: usize,
  quarter: usize,
  stride: usize,
  twiddles: usize,
): void {
  let w = twiddles;
  for (let group: usize = 0; group < quarter; group += stride, w += 24) {
    const w1r = v128.load32_splat(w);
    const w1i = v128.load32_splat(w, 4);
    const w2r = v128.load32_splat(w, 8);
    const w2i = v128.load32_splat(w, 12);
    const w3r = v128.load32_splat(w, 16);
    const w3i = v128.load32_splat(w, 20);
    const end = group + stride;
    let to: usize = 4 * group;
    let a = group;
    do {
      const b = a + quarter;
      const c = b + quarter;
      const d = c + quarter;
      const sumR = f32x4.add(v128.load(xr + a), v128.load(xr + c));
      const sumI = f32x4.add(v128.load(xi + a), v128.load(xi + c));
      const diffR = f32x4.sub(v128.load(xr + a), v128.load(xr + c));
      const diffI = f32x4.sub(v128.load(xi + a), v128.load(xi + c));
      const oddSumR = f32x4.add(v128.load(xr + b), v128.load(xr + d));
      const oddSumI = f32x4.add(v128.load(xi + b), v128.load(xi + d));
      const oddDiffR = f32x4.sub(v128.load(xr + b), v128.load(xr + d));
      const oddDiffI = f32x4.sub(v128.load(xi + b), v128.load(xi + d));
      v128.store(yr + to, f32x4.add(sumR, oddSumR));
      v128.store(yi + to, f32x4.add(sumI, oddSumI));
      const to1 = to + stride;
      const to2 = to1 + stride;
      const to3 = to2 + stride;
      const r2 = f32x4.sub(sumR, oddSumR);
      const i2 = f32x4.sub(sumI, oddSumI);
      inline.always(storeProduct(yr + to2, yi + to2, r2, i2, w2r, w2i));
      const r1 = f32x4.add(diffR, oddDiffI);
      const i1 = f32x4.sub(diffI, oddDiffR);
      inline.always(storeProduct(yr + to1, yi + to1, r1, i1, w1r, w1i));
      const r3 = f32x4.sub(diffR, oddDiffI);
      const i3 = f32x4.add(diffI, oddDiffR);
      inline.always(storeProduct(yr + to3, yi + to3, r3, i3, w3r, w3i));
      a += 16;
      to += 16;
    } while (a < end);
  }
}

/**
 * The real part of a last pass of radix 4. Its imaginary part is the same with the arrays swapped
 * and `turn` negative, so a caller that needs only the real part does half of the work.
 */
function lastPass4(x: usize, other: usize, y: usize, step: usize, turn: isize): void {
  const one: usize = 2 * step - turn * step;
  const three: usize = 2 * step + turn * step;
  for (let at: usize = 0; at < step; at += 16) {
    const a = v128.load(x + at);
    const c = v128.load(x + at + 2 * step);
    const oddSum = f32x4.add(v128.load(x + at + step), v128.load(x + at + 3 * step));
    const oddDiff = f32x4.sub(v128.load(other + at + step), v128.load(other + at + 3 * step));
    v128.store(y + at, f32x4.add(f32x4.add(a, c), oddSum));
    v128.store(y + at + 2 * step, f32x4.sub(f32x4.add(a, c), oddSum));
    v128.store(y + at + one, f32x4.add(f32x4.sub(a, c), oddDiff));
    v128.store(y + at + three, f32x4.sub(f32x4.sub(a, c), oddDiff));
  }
}

/** As `lastPass4`, at radix 8: bins k and 8 - k share a cosine part and a sine part. */
function lastPass8(x: usize, other: usize, y: usize, step: usize, turn: isize): void {
  const root = f32x4.splat(<f32>Math.SQRT1_2);
  const back = turn * step;
  for (let at: usize = 0; at < step; at += 16) {
    const p = x + at;
    const q = other + at;
    const x0 = v128.load(p);
    const x4 = v128.load(p + 4 * step);
    const sum1 = f32x4.add(v128.load(p + step), v128.load(p + 7 * step));
    const sum2 = f32x4.add(v128.load(p + 2 * step), v128.load(p + 6 * step));
    const sum3 = f32x4.add(v128.load(p + 3 * step), v128.load(p + 5 * step));
    const diff1 = f32x4.sub(v128.load(q + step), v128.load(q + 7 * step));
    const diff2 = f32x4.sub(v128.load(q + 2 * step), v128.load(q + 6 * step));
    const diff3 = f32x4.sub(v128.load(q + 3 * step), v128.load(q + 5 * step));
    const middle = y + at + 4 * step;
    const even = f32x4.add(f32x4.add(x0, x4), sum2);
    v128.store(y + at, f32x4.add(even, f32x4.add(sum1, sum3)));
    v128.store(middle, f32x4.sub(even, f32x4.add(sum1, sum3)));
    inline.always(
      storeMirrored(middle, 2 * back, f32x4.sub(f32x4.add(x0, x4), sum2), f32x4.sub(diff1, diff3)),
    );
    const cosine = f32x4.mul(root, f32x4.sub(sum1, sum3));
    const sine = f32x4.mul(root, f32x4.add(diff1, diff3));
    const edge = f32x4.sub(x0, x4);
    inline.always(storeMirrored(middle, 3 * back, f32x4.add(edge, cosine), f32x4.add(sine, diff2)));
    inline.always(storeMirrored(middle, back, f32x4.sub(edge, cosine), f32x4.sub(sine, diff2)));
  }
}

function storeMirrored(middle: usize, distance: isize, cosine: v128, sine: v128): void {
  v128.store(middle - distance, f32x4.add(cosine, sine));
  v128.store(middle + distance, f32x4.sub(cosine, sine));
}

/**
 * y = DFT(x · weights), for N from 16. x and y may be the same. `weights` may be 0 for none, and
 * `yi` may be 0 to skip the imaginary part. `scratch` holds four arrays of N + 16 floats.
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
  const quarter = size;
  const array: usize = 4 * size + 64;
  let from = scratch;
  let to: usize = scratch + 2 * array;
  if (weights)
    inline.always(firstPass(xr, xi, from, from + array, quarter, twiddles, weights, true));
  else inline.always(firstPass(xr, xi, from, from + array, quarter, twiddles, 0, false));

  let w = twiddles + 6 * quarter;
  let stride: usize = 16;
  for (let points = size >> 2; points > 8; points >>= 2) {
    middlePass(from, from + array, to, to + array, quarter, stride, w);
    w += 6 * points;
    stride <<= 2;
    const swap = from;
    from = to;
    to = swap;
  }

  if (stride === quarter) {
    lastPass4(from, from + array, yr, stride, 1);
    if (yi) lastPass4(from + array, from, yi, stride, -1);
  } else {
    lastPass8(from, from + array, yr, stride, 1);
    if (yi) lastPass8(from + array, from, yi, stride, -1);
  }
}
