// A half-band filter that keeps every other output. With e the even inputs, y[m] = x[2m + 11] / 2 +
// Σ taps[k] (e[m + k] + e[m + 11 - k]), for k from 0 to 5. Inputs that lie four apart are those of
// neighbouring vectors, so each pass takes three such pairs of taps and keeps its inputs in registers.

/** The outputs are made so many bytes at a time, which keeps both passes in the level-1 cache. */
const PIECE_BYTES: usize = 2048;

function everyOther(at: usize): v128 {
  return v128.shuffle<f32>(v128.load(at), v128.load(at, 16), 0, 2, 4, 6);
}

function threeOn(low: v128, high: v128): v128 {
  return v128.shuffle<f32>(low, high, 3, 4, 5, 6);
}

function pair(tap: v128, early: v128, late: v128): v128 {
  return f32x4.mul(tap, f32x4.add(early, late));
}

/** The centre and the taps 0, 3 and 4. It gathers the even inputs on its way. */
function firstPass(y: usize, x: usize, bytes: usize, taps: usize, even: usize): void {
  const tap0 = v128.load32_splat(taps);
  const tap3 = v128.load32_splat(taps, 12);
  const tap4 = v128.load32_splat(taps, 16);
  const half = f32x4.splat(0.5);
  let e0 = everyOther(x);
  let e4 = everyOther(x + 32);
  let e8 = everyOther(x + 64);
  let e3 = threeOn(e0, e4);
  let e7 = threeOn(e4, e8);
  v128.store(even, e0);
  v128.store(even, e4, 16);
  v128.store(even, e8, 32);
  for (let at: usize = 0; at < bytes; at += 16, x += 32) {
    const e12 = inline.always(everyOther(x + 96));
    const centre = inline.always(everyOther(x + 44));
    const e11 = threeOn(e8, e12);
    v128.store(even + at, e12, 48);
    const outer = f32x4.add(pair(tap0, e0, e11), pair(tap3, e3, e8));
    v128.store(y + at, f32x4.add(outer, f32x4.add(pair(tap4, e4, e7), f32x4.mul(half, centre))));
    e0 = e4;
    e4 = e8;
    e8 = e12;
    e3 = e7;
    e7 = e11;
  }
}

/** Adds the taps 1, 2 and 5. */
function secondPass(y: usize, bytes: usize, taps: usize, even: usize): void {
  const tap1 = v128.load32_splat(taps, 4);
  const tap2 = v128.load32_splat(taps, 8);
  const tap5 = v128.load32_splat(taps, 20);
  let e1 = v128.load(even, 4);
  let e2 = v128.load(even, 8);
  let e5 = v128.load(even, 20);
  let e6 = v128.load(even, 24);
  for (const end = y + bytes; y < end; y += 16, even += 16) {
    const e9 = v128.load(even, 36);
    const e10 = v128.load(even, 40);
    const outer = f32x4.add(pair(tap1, e1, e10), pair(tap2, e2, e9));
    v128.store(y, f32x4.add(outer, f32x4.add(pair(tap5, e5, e6), v128.load(y))));
    e1 = e5;
    e5 = e9;
    e2 = e6;
    e6 = e10;
  }
}

/** `count` outputs, a multiple of 4. `even` is scratch for 12 more values than that, or for 524. */
export function halve(y: usize, x: usize, count: usize, taps: usize, even: usize): void {
  for (const end = y + 4 * count; y < end; y += PIECE_BYTES, x += 2 * PIECE_BYTES) {
    const bytes = min(PIECE_BYTES, end - y);
    firstPass(y, x, bytes, taps, even);
    secondPass(y, bytes, taps, even);
  }
}
