// Element-wise kernels. Counts are in values; pointers need no alignment.

/** y = a + b + c, for a count that is a multiple of 4. */
export function sumOfThree(y: usize, a: usize, b: usize, c: usize, count: usize): void {
  for (let at: usize = 0; at < 4 * count; at += 16) {
    v128.store(
      y + at,
      f32x4.add(f32x4.add(v128.load(a + at), v128.load(b + at)), v128.load(c + at)),
    );
  }
}
