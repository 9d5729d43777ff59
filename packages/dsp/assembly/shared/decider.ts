import { fft } from '../fft';
import { argmax } from '../peaks';
import { Burst } from './burst';
import { clearArgmax, maximum } from './maxima';
import { foldForRealDft } from './real-dft';

/** What `decide` takes when the slot's own chirp has not been cancelled. */
export const NONE = -1;

/**
 * The two transforms round differently. Summed over the passes of both and over two bins, that
 * stays below 2^9 roundings of 2^-24 of the window's largest part. It is usually far less.
 */
const ROUNDING: f32 = 1 / 32768.0;

/** The half-size transform needs 16 points. */
const MIN_CHIPS = 32;

/** How far ahead a bin must be to win under either transform, in any pass over these samples. */
export function roundingTolerance(burst: Burst, largestPart: f32): f32 {
  // Fewer than 2K cancelled chirps lie on any one sample.
  return ROUNDING * (largestPart + 2 * f32(burst.overlap));
}

/**
 * The symbol with the largest correlation, once the `cancelled` one is put back. A transform of half
 * the size finds it. Stored counts rest on how the full one rounds, so that one settles close calls.
 */
export function decide(burst: Burst, slot: i32, cancelled: i32, tolerance: f32): i32 {
  // A tolerance as large as a chirp's peak is of no use, and comes long before any sum can overflow.
  if (burst.chips >= MIN_CHIPS && tolerance < 1) {
    const symbol = decideQuickly(burst, slot, cancelled, tolerance);
    if (symbol !== NONE) return symbol;
  }
  burst.correlate(slot);
  if (cancelled !== NONE) burst.restoreInRow(cancelled);
  return argmax(burst.row, burst.chips);
}

function decideQuickly(burst: Burst, slot: i32, cancelled: i32, tolerance: f32): i32 {
  const chips = burst.chips;
  const half = chips >> 1;
  // The row gets twice the correlations: those of the even symbols, and then of the odd ones.
  const even = burst.row;
  const odd = even + 4 * half;
  const table = burst.foldTable;
  if (burst.rotation === 0) {
    const start = 4 * slot * burst.stepChips;
    const re = burst.re + start;
    const im = burst.im + start;
    inline.always(foldForRealDft(even, odd, re, im, chips, table, true));
  } else {
    burst.dechirp(slot, burst.downChirp);
    const re = burst.window;
    const im = re + burst.partBytes;
    inline.always(foldForRealDft(even, odd, re, im, chips, table, false));
  }
  fft(even, odd, even, odd, half, burst.halfFftTables, burst.fftScratch, 0);
  if (cancelled !== NONE) {
    const at = (cancelled & 1 ? odd : even) + 4 * (cancelled >> 1);
    const restored = load<f32>(at) + 2;
    // It usually wins, and then there is no need to know where the second lies.
    if (restored - maximum(even, chips) > 2 * tolerance) return cancelled;
    store<f32>(at, restored);
  }
  const index = clearArgmax(even, chips, 2 * tolerance);
  return index < 0 ? NONE : 2 * (index & (half - 1)) + i32(index >= half);
}
