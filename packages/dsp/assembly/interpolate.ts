// Polyphase filters. Output n is at p = `position` + n `step`, in fixed point with 32 bits of
// fraction: the inputs from floor(p) on, weighted by the row of `table` that the top `rowBits` of the
// fraction choose. A row has `width` taps, a multiple of 8. Pointers need no alignment.

/** So many outputs and their inputs fit the level-1 cache. */
const MAX_RUN: u64 = 512;

function twoProducts(a: v128, p: v128, b: v128, q: v128): v128 {
  return f32x4.add(f32x4.mul(a, p), f32x4.mul(b, q));
}

function eightTaps(x: usize, row: usize): v128 {
  return twoProducts(v128.load(x), v128.load(row), v128.load(x, 16), v128.load(row, 16));
}

function sixteenTaps(x: usize, a: v128, b: v128, c: v128, d: v128): v128 {
  return f32x4.add(
    twoProducts(v128.load(x), a, v128.load(x, 16), b),
    twoProducts(v128.load(x, 32), c, v128.load(x, 48), d),
  );
}

/** V8 keeps a short inner loop's overhead, so each usual width gets a copy of this with none. */
function interpolateAtWidth(
  yr: usize,
  yi: usize,
  xr: usize,
  xi: usize,
  count: usize,
  point: u64,
  stride: u64,
  table: usize,
  width: usize,
  rowShift: u32,
): void {
  for (let at: usize = 0; at < 4 * count; at += 4, point += stride) {
    const from = 4 * <usize>(point >> 32);
    const row = table + 4 * width * (<u32>point >> rowShift);
    let re: v128;
    let im: v128;
    if (width === 8) {
      re = inline.always(eightTaps(xr + from, row));
      im = inline.always(eightTaps(xi + from, row));
    } else {
      const a = v128.load(row);
      const b = v128.load(row, 16);
      const c = v128.load(row, 32);
      const d = v128.load(row, 48);
      re = inline.always(sixteenTaps(xr + from, a, b, c, d));
      im = inline.always(sixteenTaps(xi + from, a, b, c, d));
    }
    for (let tap: usize = 64; tap < 4 * width; tap += 32) {
      const low = v128.load(row + tap);
      const high = v128.load(row + tap, 16);
      const inRe = xr + from + tap;
      const inIm = xi + from + tap;
      re = f32x4.add(re, twoProducts(v128.load(inRe), low, v128.load(inRe, 16), high));
      im = f32x4.add(im, twoProducts(v128.load(inIm), low, v128.load(inIm, 16), high));
    }
    let both = f32x4.add(
      v128.shuffle<f32>(re, im, 0, 4, 1, 5),
      v128.shuffle<f32>(re, im, 2, 6, 3, 7),
    );
    both = f32x4.add(both, v128.shuffle<f32>(both, both, 2, 3, 0, 1));
    v128.store32_lane(yr + at, both, 0);
    v128.store32_lane(yi + at, both, 1);
  }
}

/** Filters at any step. */
export function interpolate(
  yr: usize,
  yi: usize,
  xr: usize,
  xi: usize,
  count: usize,
  position: f64,
  step: f64,
  table: usize,
  width: usize,
  rowBits: u32,
): void {
  const point = <u64>position;
  const stride = <u64>step;
  const shift = 32 - rowBits;
  if (width === 8) {
    inline.always(interpolateAtWidth(yr, yi, xr, xi, count, point, stride, table, 8, shift));
  } else if (width === 16) {
    inline.always(interpolateAtWidth(yr, yi, xr, xi, count, point, stride, table, 16, shift));
  } else {
    inline.always(interpolateAtWidth(yr, yi, xr, xi, count, point, stride, table, width, shift));
  }
}

/**
 * Eight taps of one row, for the outputs from `y` to `end`, whose inputs lie 2 apart. A vector of
 * inputs serves two outputs with a pair of taps each, so none is shuffled before it is multiplied.
 */
function eightTapsAtTwo(y: usize, end: usize, x: usize, row: usize, adds: bool): void {
  const p = v128.load64_splat(row);
  const q = v128.load64_splat(row, 8);
  const r = v128.load64_splat(row, 16);
  const s = v128.load64_splat(row, 24);
  let a = v128.load(x);
  let b = v128.load(x, 8);
  do {
    const c = v128.load(x, 16);
    const d = v128.load(x, 24);
    const e = v128.load(x, 32);
    const f = v128.load(x, 40);
    const low = f32x4.add(twoProducts(a, p, b, q), twoProducts(c, r, d, s));
    const high = f32x4.add(twoProducts(c, p, d, q), twoProducts(e, r, f, s));
    const sum = f32x4.add(
      v128.shuffle<f32>(low, high, 0, 2, 4, 6),
      v128.shuffle<f32>(low, high, 1, 3, 5, 7),
    );
    v128.store(y, adds ? f32x4.add(sum, v128.load(y)) : sum);
    a = e;
    b = f;
    x += 32;
    y += 16;
  } while (y < end);
}

function runAtTwo(y: usize, count: usize, x: usize, row: usize, width: usize): void {
  inline.always(eightTapsAtTwo(y, y + 4 * count, x, row, false));
  for (let tap: usize = 32; tap < 4 * width; tap += 32) {
    inline.always(eightTapsAtTwo(y, y + 4 * count, x + tap, row + tap, true));
  }
}

/**
 * `interpolate` for a step very near 2 and a count that is a multiple of 8. Long runs of outputs then
 * share a row, which changes at the next multiple of 8.
 */
export function interpolateAtTwo(
  yr: usize,
  yi: usize,
  xr: usize,
  xi: usize,
  count: usize,
  position: f64,
  step: f64,
  table: usize,
  width: usize,
  rowBits: u32,
): void {
  const stride = <u64>step;
  const creep = <i64>stride - ((<i64>2) << 32);
  const rowMask = u32.MAX_VALUE >> rowBits;
  let point = <u64>position;
  for (let done: usize = 0; done < count; ) {
    const room = <u64>((creep < 0 ? <u32>point : ~(<u32>point)) & rowMask);
    const inRow = room >= MAX_RUN * abs(creep) ? MAX_RUN - 1 : room / abs(creep);
    const run = min(count - done, <usize>(inRow | 7) + 1);
    const from = 4 * <usize>(point >> 32);
    const row = table + 4 * width * (<u32>point >> (32 - rowBits));
    runAtTwo(yr + 4 * done, run, xr + from, row, width);
    runAtTwo(yi + 4 * done, run, xi + from, row, width);
    done += run;
    point += <u64>run * stride;
  }
}
