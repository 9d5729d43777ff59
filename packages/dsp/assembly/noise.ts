// Complex Gaussian noise by the Box-Muller method, four samples at a time. The logarithm, sine and
// cosine are series that reach float32 precision, so the tails are exact as far as 31 bits go.

// Constants are read from memory: V8 rebuilds a vector constant in a loop with several instructions.
const SINE = memory.data<f32>([1, -1 / 6.0, 1 / 120.0, -1 / 5040.0, 1 / 362880.0, -1 / 39916800.0]);
const COSINE = memory.data<f32>([1, -0.5, 1 / 24.0, -1 / 720.0, 1 / 40320.0, -1 / 3628800.0]);
const AREA_TANH = memory.data<f32>([2, 2 / 3.0, 2 / 5.0, 2 / 7.0, 2 / 9.0]);
const SCALARS = memory.data<f32>([Mathf.SQRT1_2, 1, Mathf.LN2, Mathf.PI / 4294967296.0]);
const INTEGERS = memory.data<i32>([1, 31]);

/** One step of Horner's rule: the coefficient at `at`, plus x times the `rest`. */
function horner(at: usize, x: v128, rest: v128): v128 {
  return f32x4.add(v128.load32_splat(at), f32x4.mul(x, rest));
}

/** The polynomial in x with the four coefficients at `at`, and `rest` as the fifth. */
function series(at: usize, x: v128, rest: v128): v128 {
  const high = inline.always(horner(at + 8, x, inline.always(horner(at + 12, x, rest))));
  return inline.always(horner(at, x, inline.always(horner(at + 4, x, high))));
}

function rotateLeft(words: v128, bits: i32): v128 {
  return v128.or(i32x4.shl(words, bits), i32x4.shr_u(words, 32 - bits));
}

/** -ln(u), where u = (word / 2, made odd) / 2^31. */
function exponential(word: v128): v128 {
  const x = f32x4.convert_i32x4_s(v128.or(i32x4.shr_u(word, 1), v128.load32_splat(INTEGERS)));
  // x = m 2^e with m from 0.707 to 1.414, and ln m = 2 artanh((m - 1) / (m + 1)).
  const exponent = i32x4.shr_s(i32x4.sub(x, v128.load32_splat(SCALARS)), 23);
  const mantissa = i32x4.sub(x, i32x4.shl(exponent, 23));
  const one = v128.load32_splat(SCALARS, 4);
  const ratio = f32x4.div(f32x4.sub(mantissa, one), f32x4.add(mantissa, one));
  const square = f32x4.mul(ratio, ratio);
  const tail = inline.always(series(AREA_TANH, square, v128.load32_splat(AREA_TANH, 16)));
  const halvings = f32x4.convert_i32x4_s(i32x4.sub(v128.load32_splat(INTEGERS, 4), exponent));
  return f32x4.sub(f32x4.mul(halvings, v128.load32_splat(SCALARS, 8)), f32x4.mul(ratio, tail));
}

/**
 * Adds noise of the given power to `count` samples, a multiple of 4. `words` is scratch for twice
 * as many. Two short loops overlap their long dependency chains better than one would.
 */
export function addNoise(
  re: usize,
  im: usize,
  count: usize,
  power: f32,
  state: usize,
  words: usize,
): void {
  const powers = f32x4.splat(power);
  // Four xoshiro128++ generators, one in each lane. Each gives a radius and then an angle.
  let s0 = v128.load(state);
  let s1 = v128.load(state, 16);
  let s2 = v128.load(state, 32);
  let s3 = v128.load(state, 48);
  for (let at = words; at < words + 8 * count; at += 32) {
    const word = i32x4.add(inline.always(rotateLeft(i32x4.add(s0, s3), 7)), s0);
    let shifted = i32x4.shl(s1, 9);
    s2 = v128.xor(s2, s0);
    s3 = v128.xor(s3, s1);
    s1 = v128.xor(s1, s2);
    s0 = v128.xor(s0, s3);
    s2 = v128.xor(s2, shifted);
    s3 = inline.always(rotateLeft(s3, 11));
    v128.store(at, i32x4.add(inline.always(rotateLeft(i32x4.add(s0, s3), 7)), s0), 16);
    shifted = i32x4.shl(s1, 9);
    s2 = v128.xor(s2, s0);
    s3 = v128.xor(s3, s1);
    s1 = v128.xor(s1, s2);
    s0 = v128.xor(s0, s3);
    s2 = v128.xor(s2, shifted);
    s3 = inline.always(rotateLeft(s3, 11));
    const radius = f32x4.sqrt(f32x4.mul(powers, inline.always(exponential(word))));
    // The spare bit gives the radius a sign, so that the angle need only span half a turn.
    v128.store(at, v128.xor(radius, i32x4.shl(word, 31)));
  }
  v128.store(state, s0);
  v128.store(state, s1, 16);
  v128.store(state, s2, 32);
  v128.store(state, s3, 48);
  for (let at: usize = 0; at < 4 * count; at += 16) {
    const radius = v128.load(words + 2 * at);
    const word = v128.load(words + 2 * at, 16);
    const angle = f32x4.mul(f32x4.convert_i32x4_s(word), v128.load32_splat(SCALARS, 12));
    const square = f32x4.mul(angle, angle);
    const cosineRest = inline.always(horner(COSINE + 16, square, v128.load32_splat(COSINE, 20)));
    const sineRest = inline.always(horner(SINE + 16, square, v128.load32_splat(SINE, 20)));
    const cosine = inline.always(series(COSINE, square, cosineRest));
    const sine = f32x4.mul(angle, inline.always(series(SINE, square, sineRest)));
    v128.store(re + at, f32x4.add(v128.load(re + at), f32x4.mul(radius, cosine)));
    v128.store(im + at, f32x4.add(v128.load(im + at), f32x4.mul(radius, sine)));
  }
}
