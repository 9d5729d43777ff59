// The real part Y of the DFT of N samples z, by one DFT of H = N/2.
//
// 2Y is the DFT of h[n] = z[n] + conj(z[N - n]). Its even bins are the DFT of
// e[n] = h[n] + conj(h[H - n]), and its odd bins that of o[n] = (h[n] - conj(h[H - n])) W^n, where
// W = exp(-j2π/N). Both are real, so the DFT of c = e + j o has one in each part. And c[H - n] is
// conj(e[n]) + j conj(o[n]), so n need only run to N/4.
import { productIm, productRe } from './complex';

function reversed(values: v128): v128 {
  return v128.shuffle<f32>(values, values, 3, 2, 1, 0);
}

/**
 * Writes c for z = x d, where d[n] = d[N - n], as in a chirp. For each four n from 1 on, `table` has
 * the two parts of W^n, d[n] and d[H - n]. d[0] and d[H] are 1/N. Unless `weighted`, d is 1.
 */
export function foldForRealDft(
  cr: usize,
  ci: usize,
  xr: usize,
  xi: usize,
  size: usize,
  table: usize,
  weighted: bool,
): void {
  const half = 2 * size;
  const scale: f32 = weighted ? 1 / f32(size) : 1;
  let lastR = f32x4.splat(2 * scale * (load<f32>(xr) + load<f32>(xr + half)));
  let lastI = f32x4.splat(2 * scale * (load<f32>(xr) - load<f32>(xr + half)));
  const imaginary = xi - xr;
  const outImaginary = ci - cr;
  let up = xr + 4;
  let down = xr + half - 16;
  let back = cr + half - 16;
  for (; cr < back; cr += 16, back -= 16, up += 16, down -= 16, table += 96) {
    let ar = v128.load(up);
    let ai = v128.load(up + imaginary);
    let br = reversed(v128.load(down + half));
    let bi = reversed(v128.load(down + half + imaginary));
    let hr = f32x4.add(ar, br);
    let hi = f32x4.sub(ai, bi);
    if (weighted) {
      const dr = v128.load(table, 32);
      const di = v128.load(table, 48);
      hr = productRe(hr, f32x4.add(ai, bi), dr, di);
      hi = productIm(f32x4.sub(ar, br), hi, dr, di);
      // Overwritten below. It makes V8 compute these now, and free six registers.
      v128.store(cr, hr);
      v128.store(cr, hi);
    }
    ar = reversed(v128.load(down));
    ai = reversed(v128.load(down + imaginary));
    br = v128.load(up + half);
    bi = v128.load(up + half + imaginary);
    let gr = f32x4.add(ar, br);
    let gi = f32x4.sub(ai, bi);
    if (weighted) {
      const dr = v128.load(table, 64);
      const di = v128.load(table, 80);
      gr = productRe(gr, f32x4.add(ai, bi), dr, di);
      gi = productIm(f32x4.sub(ar, br), gi, dr, di);
    }
    const er = f32x4.add(hr, gr);
    const ei = f32x4.sub(hi, gi);
    const wr = v128.load(table);
    const wi = v128.load(table, 16);
    const or = productRe(f32x4.sub(hr, gr), f32x4.add(hi, gi), wr, wi);
    const oi = productIm(f32x4.sub(hr, gr), f32x4.add(hi, gi), wr, wi);
    v128.store(back, reversed(f32x4.add(er, oi)));
    v128.store(back + outImaginary, reversed(f32x4.sub(or, ei)));
    // Stored one lane late, and so aligned: a load that straddles two stores would wait for both.
    const re = f32x4.sub(er, oi);
    const im = f32x4.add(ei, or);
    v128.store(cr, v128.shuffle<f32>(lastR, re, 3, 4, 5, 6));
    v128.store(cr + outImaginary, v128.shuffle<f32>(lastI, im, 3, 4, 5, 6));
    lastR = re;
    lastI = im;
  }
}
