// The fast twins of `BurstKernel`'s methods.
import { Burst } from './shared/burst';
import { multiply } from './vector';

/** Starts a `Burst`. `cosines` holds `steps` doubles over one turn, and `rotationSteps` counts in them. */
export function setBurstGrid(
  burst: Burst,
  chips: i32,
  overlap: i32,
  cosines: usize,
  steps: i32,
  rotationSteps: i32,
): void {
  burst.chips = chips;
  burst.stepChips = chips / overlap;
  burst.overlap = overlap;
  burst.cosines = cosines;
  burst.turn = 8 * steps;
  burst.halfBin = burst.turn / (2 * chips);
  burst.rotation = 8 * rotationSteps;
}

export function setBurstBuffers(
  burst: Burst,
  re: usize,
  im: usize,
  symbols: usize,
  row: usize,
): void {
  burst.re = re;
  burst.im = im;
  burst.symbols = symbols;
  burst.row = row;
}

export function setBurstChirps(
  burst: Burst,
  upChirps: usize,
  downChirp: usize,
  taperedDownChirp: usize,
  window: usize,
  partBytes: usize,
): void {
  burst.upChirps = upChirps;
  burst.downChirp = downChirp;
  burst.taperedDownChirp = taperedDownChirp;
  burst.window = window;
  burst.partBytes = partBytes;
}

export function setBurstFft(burst: Burst, weights: usize, tables: usize, scratch: usize): void {
  burst.fftWeights = weights;
  burst.fftTables = tables;
  burst.fftScratch = scratch;
}

export function setBurstHalfFft(burst: Burst, foldTable: usize, tables: usize): void {
  burst.foldTable = foldTable;
  burst.halfFftTables = tables;
}

/** Makes every chirp of the paper's law, in 2M² zeroed floats, for `Burst.addChirp` to use. */
export function makeAllChirps(burst: Burst, table: usize): void {
  const re = burst.re;
  const im = burst.im;
  for (let symbol = 0; symbol < burst.chips; symbol++) {
    burst.re = table + 8 * burst.chips * symbol;
    burst.im = burst.re + 4 * burst.chips;
    burst.addChirp(0, symbol, 1);
  }
  burst.re = re;
  burst.im = im;
  burst.allChirps = table;
}

export function scaleBurst(burst: Burst, count: usize, re: f32, im: f32): void {
  multiply(burst.re, burst.im, burst.re, burst.im, 0, 0, count, re, im);
}

export function addChirp(
  burst: Burst,
  slot: i32,
  symbol: i32,
  amplitude: f64,
  from: i32,
  to: i32,
): void {
  if (from < to) burst.addPart(slot, symbol, amplitude, from, to);
}

export function superpose(burst: Burst, chirpCount: i32, length: usize): void {
  memory.fill(burst.re, 0, 4 * length);
  memory.fill(burst.im, 0, 4 * length);
  for (let slot = 0; slot < chirpCount; slot++) burst.addChirp(slot, burst.symbolAt(slot), 1);
}

export function correlate(burst: Burst, slot: i32, tapered: bool): void {
  if (tapered) burst.correlateWith(slot, burst.taperedDownChirp);
  else burst.correlate(slot);
}

export function correlatePower(burst: Burst, slot: i32): void {
  const start = 4 * slot * burst.stepChips;
  const re = burst.window;
  const im = re + burst.partBytes;
  const row = burst.row;
  burst.transform(burst.re + start, burst.im + start, re, im, burst.fftWeights);
  for (let at = 0, end = 4 * burst.chips; at < end; at += 16) {
    const a = v128.load(re + at);
    const b = v128.load(im + at);
    v128.store(row + at, f32x4.add(f32x4.mul(a, a), f32x4.mul(b, b)));
  }
}

/** The largest size of either part of `count` samples. As integers, sizes rank NaN above all. */
export function largestPart(burst: Burst, count: usize): f32 {
  const re = burst.re;
  const im = burst.im;
  let sizes = i32x4.splat(0);
  let at: usize = 0;
  // Shifting left drops the sign.
  for (; at + 16 <= 4 * count; at += 16) {
    const larger = i32x4.max_u(i32x4.shl(v128.load(re + at), 1), i32x4.shl(v128.load(im + at), 1));
    sizes = i32x4.max_u(sizes, larger);
  }
  sizes = i32x4.max_u(sizes, v128.shuffle<i32>(sizes, sizes, 2, 3, 0, 1));
  let size = max<u32>(i32x4.extract_lane(sizes, 0), i32x4.extract_lane(sizes, 1));
  for (; at < 4 * count; at += 4) {
    size = max(size, max(load<u32>(re + at) << 1, load<u32>(im + at) << 1));
  }
  return reinterpret<f32>(size >> 1);
}
