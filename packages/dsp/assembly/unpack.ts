// Splitting I, Q, I, Q, ... into floats: re = (I - `zero`) `scale`, and im likewise. Each kernel
// writes whole vectors, so up to three samples more than `count`.

function storeScaled(at: usize, values: v128, zero: f32, scale: f32): void {
  v128.store(at, f32x4.mul(f32x4.sub(values, f32x4.splat(zero)), f32x4.splat(scale)));
}

/** Each lane of `pairs` holds a signed 16-bit I below its Q. */
function storePairs(re: usize, im: usize, pairs: v128, zero: f32, scale: f32): void {
  const low = f32x4.convert_i32x4_s(i32x4.shr_s(i32x4.shl(pairs, 16), 16));
  inline.always(storeScaled(re, low, zero, scale));
  inline.always(storeScaled(im, f32x4.convert_i32x4_s(i32x4.shr_s(pairs, 16)), zero, scale));
}

export function unpackFloats(
  re: usize,
  im: usize,
  x: usize,
  count: usize,
  zero: f32,
  scale: f32,
): void {
  for (let at: usize = 0; at < 4 * count; at += 16, x += 32) {
    const low = v128.load(x);
    const high = v128.load(x, 16);
    inline.always(storeScaled(re + at, v128.shuffle<f32>(low, high, 0, 2, 4, 6), zero, scale));
    inline.always(storeScaled(im + at, v128.shuffle<f32>(low, high, 1, 3, 5, 7), zero, scale));
  }
}

export function unpackShorts(
  re: usize,
  im: usize,
  x: usize,
  count: usize,
  zero: f32,
  scale: f32,
): void {
  for (let at: usize = 0; at < 4 * count; at += 16, x += 16) {
    inline.always(storePairs(re + at, im + at, v128.load(x), zero, scale));
  }
}

export function unpackBytes(
  re: usize,
  im: usize,
  x: usize,
  count: usize,
  zero: f32,
  scale: f32,
  signed: bool,
): void {
  for (let at: usize = 0; at < 4 * count; at += 16, x += 8) {
    const pairs = signed ? v128.load8x8_s(x) : v128.load8x8_u(x);
    inline.always(storePairs(re + at, im + at, pairs, zero, scale));
  }
}
