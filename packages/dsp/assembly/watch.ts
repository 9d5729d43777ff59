// The scanner's loop over windows. At a low SF a window takes less time than a call from JavaScript.
import { accumulateCapped, powerAndTotals } from './correlate';
import { fft } from './fft';

/**
 * `ChirpSpectrum.watch`. `at` holds the addresses of the bins' two parts, the powers and the totals,
 * and then of the FFT's tables and scratch. Returns the count of windows taken, negated if a sum
 * reached the threshold in the last.
 */
export function watchWindows(
  xr: usize,
  xi: usize,
  count: i32,
  size: usize,
  weights: usize,
  at: usize,
  sums: usize,
  decay: f32,
  cap: f32,
  maxPeak: f32,
  minUnit: f32,
  threshold: f32,
  loudRatio: f32,
): i32 {
  const re = load<usize>(at);
  const im = load<usize>(at, 4);
  const power = load<usize>(at, 8);
  const totals = load<usize>(at, 12);
  for (let taken = 1; taken <= count; taken++, xr += 4 * size, xi += 4 * size) {
    fft(xr, xi, re, im, size, load<usize>(at, 16), load<usize>(at, 20), weights);
    powerAndTotals(power, re, im, size, totals);
    const mean = load<f32>(totals) / <f32>size;
    const peak = load<f32>(totals, 4);
    const unit = max(mean, peak / maxPeak);
    const scale: f32 = unit > minUnit ? 1 / unit : 0;
    if (accumulateCapped(sums, power, size, decay, scale, cap, threshold)) return -taken;
    if (peak > loudRatio * mean) return taken;
  }
  return count;
}
