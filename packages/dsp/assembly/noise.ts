// Complex Gaussian noise by the Box-Muller method, four samples at a time. The logarithm, sine and
// cosine are series that reach float32 precision, so the tails are exact as far as 31 bits go.

// Constants are read from memory: V8 rebuilds a vector constant in a loop with several instructions.
const SINE = memory.data<f32>([1, -1 / 6.0, 1 / 120.0, -1 / 5040.0, 1 / 362880.0, -1 / 39916800.0]);
const COSINE = memory.data<f32>([1, -0.5, 1 / 24.0, -1 / 720.0, 1 / 40320.0, -1 / 3628800.0]);
const AREA_TANH = memory.data<f32>([2, 2 / 3.0, 2 / 5.0, 2 / 7.0, 2 / 9.0]);
const SCALARS = memory.data<f32>([Mathf.SQRT1_2, 1, Mathf.LN2, Mathf.PI / 4294967296.0]);
const INTEGERS = memory.data<i32>([1, 31]);
const POWER = memory.data(4);

/** The scratch of four samples: the ratio and then the radius, the angle, the octaves, the sign. */
const GROUP_BYTES = 64;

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

/**
 * Starts on -ln(u), where u = (word / 2, made odd) / 2^31. With u = m / 2^octaves, and m from 0.707 to
 * 1.414, that is octaves ln 2 - 2 artanh(ratio), where ratio = (m - 1) / (m + 1).
 */
function storeLogarithmParts(group: usize, word: v128): void {
  const x = f32x4.convert_i32x4_s(v128.or(i32x4.shr_u(word, 1), v128.load32_splat(INTEGERS)));
  const exponent = i32x4.shr_s(i32x4.sub(x, v128.load32_splat(SCALARS)), 23);
  const mantissa = i32x4.sub(x, i32x4.shl(exponent, 23));
  const one = v128.load32_splat(SCALARS + 4);
  v128.store(group, f32x4.div(f32x4.sub(mantissa, one), f32x4.add(mantissa, one)));
  const octaves = f32x4.convert_i32x4_s(i32x4.sub(v128.load32_splat(INTEGERS + 4), exponent));
  v128.store(group, f32x4.mul(octaves, v128.load32_splat(SCALARS + 8)), 32);
}

/** Four xoshiro128++ generators, one in each lane, give a word for the radius and one for the angle. */
function draw(groups: usize, end: usize, state: usize): void {
  let s0 = v128.load(state);
  let s1 = v128.load(state, 16);
  let s2 = v128.load(state, 32);
  let s3 = v128.load(state, 48);
  for (let group = groups; group < end; group += GROUP_BYTES) {
    const word = i32x4.add(inline.always(rotateLeft(i32x4.add(s0, s3), 7)), s0);
    let shifted = i32x4.shl(s1, 9);
    s2 = v128.xor(s2, s0);
    s3 = v128.xor(s3, s1);
    s1 = v128.xor(s1, s2);
    s0 = v128.xor(s0, s3);
    s2 = v128.xor(s2, shifted);
    s3 = inline.always(rotateLeft(s3, 11));
    v128.store(group, i32x4.add(inline.always(rotateLeft(i32x4.add(s0, s3), 7)), s0), 16);
    shifted = i32x4.shl(s1, 9);
    s2 = v128.xor(s2, s0);
    s3 = v128.xor(s3, s1);
    s1 = v128.xor(s1, s2);
    s0 = v128.xor(s0, s3);
    s2 = v128.xor(s2, shifted);
    s3 = inline.always(rotateLeft(s3, 11));
    inline.always(storeLogarithmParts(group, word));
    // The spare bit gives the radius a sign, so that the angle need only span half a turn.
    v128.store(group, i32x4.shl(word, 31), 48);
  }
  v128.store(state, s0);
  v128.store(state, s1, 16);
  v128.store(state, s2, 32);
  v128.store(state, s3, 48);
}

function findRadii(groups: usize, end: usize, power: f32): void {
  store<f32>(POWER, power);
  const powers = v128.load32_splat(POWER);
  const last = v128.load32_splat(AREA_TANH + 16);
  for (let group = groups; group < end; group += GROUP_BYTES) {
    const ratio = v128.load(group);
    const tail = inline.always(series(AREA_TANH, f32x4.mul(ratio, ratio), last));
    const logarithm = f32x4.sub(v128.load(group, 32), f32x4.mul(ratio, tail));
    v128.store(group, v128.xor(f32x4.sqrt(f32x4.mul(powers, logarithm)), v128.load(group, 48)));
  }
}

function addTurned(re: usize, im: usize, groups: usize, end: usize): void {
  const step = v128.load32_splat(SCALARS + 12);
  const lastCosine = v128.load32_splat(COSINE + 20);
  const lastSine = v128.load32_splat(SINE + 20);
  for (let group = groups; group < end; group += GROUP_BYTES, re += 16, im += 16) {
    const angle = f32x4.mul(f32x4.convert_i32x4_s(v128.load(group, 16)), step);
    const square = f32x4.mul(angle, angle);
    const cosineRest = inline.always(horner(COSINE + 16, square, lastCosine));
    const sineRest = inline.always(horner(SINE + 16, square, lastSine));
    const cosine = inline.always(series(COSINE, square, cosineRest));
    const sine = f32x4.mul(angle, inline.always(series(SINE, square, sineRest)));
    const radius = v128.load(group);
    v128.store(re, f32x4.add(v128.load(re), f32x4.mul(radius, cosine)));
    v128.store(im, f32x4.add(v128.load(im), f32x4.mul(radius, sine)));
  }
}

/**
 * Adds noise of the given power to `count` samples, a multiple of 4. `scratch` holds four words for
 * each. Three short loops overlap their long dependency chains better than one would.
 */
export function addNoise(
  re: usize,
  im: usize,
  count: usize,
  power: f32,
  state: usize,
  scratch: usize,
): void {
  const end = scratch + GROUP_BYTES * (count >> 2);
  draw(scratch, end, state);
  findRadii(scratch, end, power);
  addTurned(re, im, scratch, end);
}
