/** y += x, or y -= x if `sign` is negative, for a multiple of 16 samples. x's parts lie end to end. */
export function addOrSubtract(yr: usize, yi: usize, x: usize, count: usize, sign: i32): void {
  if (sign > 0) inline.always(addSigned(yr, yi, x, count, false));
  else inline.always(addSigned(yr, yi, x, count, true));
}

function addSigned(yr: usize, yi: usize, x: usize, count: usize, negative: bool): void {
  for (let at: usize = 0; at < 4 * count; at += 64) {
    inline.always(addSixteen(yr + at, x + at, negative));
    inline.always(addSixteen(yi + at, x + 4 * count + at, negative));
  }
}

function addSixteen(y: usize, x: usize, negative: bool): void {
  v128.store(y, inline.always(signedSum(v128.load(y), v128.load(x), negative)));
  v128.store(y, inline.always(signedSum(v128.load(y, 16), v128.load(x, 16), negative)), 16);
  v128.store(y, inline.always(signedSum(v128.load(y, 32), v128.load(x, 32), negative)), 32);
  v128.store(y, inline.always(signedSum(v128.load(y, 48), v128.load(x, 48), negative)), 48);
}

function signedSum(a: v128, b: v128, negative: bool): v128 {
  return negative ? f32x4.sub(a, b) : f32x4.add(a, b);
}
