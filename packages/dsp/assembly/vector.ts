// Element-wise kernels. Counts are in values; pointers need no alignment.

const FACTOR = memory.data(8);

function addScaledVector(yr: usize, yi: usize, xr: usize, xi: usize, re: v128, im: v128): void {
  const a = v128.load(xr);
  const b = v128.load(xi);
  const sumR = f32x4.add(v128.load(yr), f32x4.sub(f32x4.mul(a, re), f32x4.mul(b, im)));
  const sumI = f32x4.add(v128.load(yi), f32x4.add(f32x4.mul(a, im), f32x4.mul(b, re)));
  v128.store(yr, sumR);
  v128.store(yi, sumI);
}

/** y += (re + j im) x, for any count. */
export function addScaled(
  yr: usize,
  yi: usize,
  xr: usize,
  xi: usize,
  count: usize,
  re: f32,
  im: f32,
): void {
  // Read from memory, since V8 would otherwise splat them again on each turn of the loop.
  store<f32>(FACTOR, re);
  store<f32>(FACTOR, im, 4);
  const vr = v128.load32_splat(FACTOR);
  const vi = v128.load32_splat(FACTOR, 4);
  let at: usize = 0;
  for (const end = (count >> 3) << 5; at < end; at += 32) {
    inline.always(addScaledVector(yr + at, yi + at, xr + at, xi + at, vr, vi));
    inline.always(addScaledVector(yr + at + 16, yi + at + 16, xr + at + 16, xi + at + 16, vr, vi));
  }
  for (; at < 4 * count; at += 4) {
    const a = load<f32>(xr + at);
    const b = load<f32>(xi + at);
    store<f32>(yr + at, load<f32>(yr + at) + (a * re - b * im));
    store<f32>(yi + at, load<f32>(yi + at) + (a * im + b * re));
  }
}

/** y = (re + j im) x w, for a count that is a multiple of 4. `w` may be 0 for none. */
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
  const vr = f32x4.splat(re);
  const vi = f32x4.splat(im);
  for (let at: usize = 0; at < 4 * count; at += 16) {
    let a = v128.load(xr + at);
    let b = v128.load(xi + at);
    if (wr) {
      const c = v128.load(wr + at);
      const d = v128.load(wi + at);
      const real = f32x4.sub(f32x4.mul(a, c), f32x4.mul(b, d));
      b = f32x4.add(f32x4.mul(a, d), f32x4.mul(b, c));
      a = real;
    }
    v128.store(yr + at, f32x4.sub(f32x4.mul(a, vr), f32x4.mul(b, vi)));
    v128.store(yi + at, f32x4.add(f32x4.mul(a, vi), f32x4.mul(b, vr)));
  }
}

/** y = |x|², for a count that is a multiple of 4. */
export function squaredMagnitude(y: usize, xr: usize, xi: usize, count: usize): void {
  for (let at: usize = 0; at < 4 * count; at += 16) {
    const a = v128.load(xr + at);
    const b = v128.load(xi + at);
    v128.store(y + at, f32x4.add(f32x4.mul(a, a), f32x4.mul(b, b)));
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

/** The sum of both parts of `count` samples, rounded down to a multiple of 4. */
export function sumParts(xr: usize, xi: usize, count: usize): f32 {
  let sum = f32x4.splat(0);
  for (let at: usize = 0; at < (count >> 2) << 4; at += 16) {
    sum = f32x4.add(sum, f32x4.add(v128.load(xr + at), v128.load(xi + at)));
  }
  return (
    f32x4.extract_lane(sum, 0) +
    f32x4.extract_lane(sum, 1) +
    f32x4.extract_lane(sum, 2) +
    f32x4.extract_lane(sum, 3)
  );
}
