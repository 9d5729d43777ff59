// Maxima of floats. Counts are multiples of 16; pointers need no alignment.

/** The lanewise maximum of the 16 values from `at`. */
export function blockMaximum(at: usize): v128 {
  return f32x4.pmax(
    f32x4.pmax(v128.load(at), v128.load(at, 16)),
    f32x4.pmax(v128.load(at, 32), v128.load(at, 48)),
  );
}

/** Bit n is set when value n of the 16 from `at` reaches `floor`. */
export function blockMask(at: usize, floor: v128): i32 {
  const low = i16x8.narrow_i32x4_s(
    f32x4.ge(v128.load(at), floor),
    f32x4.ge(v128.load(at, 16), floor),
  );
  const high = i16x8.narrow_i32x4_s(
    f32x4.ge(v128.load(at, 32), floor),
    f32x4.ge(v128.load(at, 48), floor),
  );
  return i8x16.bitmask(i8x16.narrow_i16x8_s(low, high));
}

/** The largest lane, in every lane. */
export function spreadMaximum(lanes: v128): v128 {
  const pairs = f32x4.pmax(lanes, v128.shuffle<f32>(lanes, lanes, 2, 3, 0, 1));
  return f32x4.pmax(pairs, v128.shuffle<f32>(pairs, pairs, 1, 0, 3, 2));
}

/** Of the blocks that held each lane's `best`, the first that held the best of all. */
export function firstBestBlock(best: v128, blocks: v128): i32 {
  let first = v128.or(blocks, f32x4.lt(best, spreadMaximum(best)));
  first = i32x4.min_u(first, v128.shuffle<i32>(first, first, 2, 3, 0, 1));
  return min<u32>(i32x4.extract_lane(first, 0), i32x4.extract_lane(first, 1));
}

/** The largest value, for a count that is a multiple of 32. */
export function maximum(values: usize, count: i32): f32 {
  let best = v128.load(values);
  for (const end = values + 4 * count; values < end; values += 128) {
    const next = f32x4.pmax(
      inline.always(blockMaximum(values)),
      inline.always(blockMaximum(values + 64)),
    );
    best = f32x4.pmax(best, next);
  }
  return f32x4.extract_lane(spreadMaximum(best), 0);
}

/** The index of the largest value, or -1 if another comes within `tolerance` of it. */
export function clearArgmax(values: usize, count: i32, tolerance: f32): i32 {
  let best = inline.always(blockMaximum(values));
  let second = f32x4.splat(-Infinity);
  let bestBlock = i32x4.splat(0);
  for (let block = 16; block < count; block += 16) {
    const next = inline.always(blockMaximum(values + 4 * block));
    bestBlock = i32x4.max_s(bestBlock, v128.and(i32x4.splat(block), f32x4.gt(next, best)));
    second = f32x4.pmax(second, f32x4.pmin(best, next));
    best = f32x4.pmax(best, next);
  }
  const floor = f32x4.sub(spreadMaximum(best), f32x4.splat(tolerance));
  const close = f32x4.ge(best, floor);
  if (popcnt(i32x4.bitmask(close)) !== 1 || v128.any_true(f32x4.ge(second, floor))) return -1;
  let blocks = v128.and(bestBlock, close);
  blocks = v128.or(blocks, v128.shuffle<i32>(blocks, blocks, 2, 3, 0, 1));
  const block = i32x4.extract_lane(blocks, 0) | i32x4.extract_lane(blocks, 1);
  const mask = inline.always(blockMask(values + 4 * block, floor));
  return popcnt(mask) === 1 ? block + ctz(mask) : -1;
}

/** b if it is above a, and otherwise a. Unlike `max`, it is one instruction, with no branch. */
export function larger(a: f64, b: f64): f64 {
  return f64x2.extract_lane(f64x2.pmax(f64x2.splat(a), f64x2.splat(b)), 0);
}

export function smaller(a: f64, b: f64): f64 {
  return f64x2.extract_lane(f64x2.pmin(f64x2.splat(a), f64x2.splat(b)), 0);
}
