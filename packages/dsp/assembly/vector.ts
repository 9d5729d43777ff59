/** Multiplies `count` floats, a multiple of 4, by `factor`. */
export function scale(values: usize, count: i32, factor: f32): void {
  for (let at = values; at < values + <usize>count * 4; at += 16) {
    v128.store(at, f32x4.mul(v128.load(at), f32x4.splat(factor)));
  }
}
