// Shifting a stream in frequency. Pointers need no alignment.
import { productIm, productRe } from './shared/complex';

/** The float32 oscillator is set afresh after 2^11 samples, which keeps its error under -80 dB. */
const RUN_BITS = 11;
const RUN_BYTES: usize = 4 << RUN_BITS;

/** Two vectors of the oscillator, real parts first, and then what eight samples turn it by. */
const PHASORS = memory.data(80, 16);

/** Fills the phasors, and does so in float64. */
function setOscillator(re: f64, im: f64, stepRe: f64, stepIm: f64): void {
  for (let at = PHASORS; at < PHASORS + 32; at += 4) {
    store<f32>(at, <f32>re);
    store<f32>(at, <f32>im, 32);
    const next = re * stepRe - im * stepIm;
    im = re * stepIm + im * stepRe;
    re = next;
  }
  for (let doubling = 0; doubling < 3; doubling++) {
    const next = stepRe * stepRe - stepIm * stepIm;
    stepIm *= 2 * stepRe;
    stepRe = next;
  }
  store<f32>(PHASORS, <f32>stepRe, 64);
  store<f32>(PHASORS, <f32>stepIm, 68);
}

function mixRun(yr: usize, yi: usize, xr: usize, xi: usize, bytes: usize, signs: v128): void {
  // Two oscillators take turns, so that neither waits for its own last product.
  let re = v128.load(PHASORS);
  let im = v128.load(PHASORS, 32);
  let nextRe = v128.load(PHASORS, 16);
  let nextIm = v128.load(PHASORS, 48);
  const stepRe = v128.load32_splat(PHASORS, 64);
  const stepIm = v128.load32_splat(PHASORS, 68);
  for (let at: usize = 0; at < bytes; at += 16) {
    const a = v128.load(xr + at);
    const b = f32x4.mul(v128.load(xi + at), signs);
    v128.store(yr + at, productRe(a, b, re, im));
    v128.store(yi + at, productIm(a, b, re, im));
    const laterRe = productRe(re, im, stepRe, stepIm);
    const laterIm = productIm(re, im, stepRe, stepIm);
    re = nextRe;
    im = nextIm;
    nextRe = laterRe;
    nextIm = laterIm;
  }
}

/** y[n] = (xr[n] + j `sign` xi[n]) p sⁿ, in whole vectors. p is `re` + j `im`, and s is the step. */
export function mix(
  yr: usize,
  yi: usize,
  xr: usize,
  xi: usize,
  count: usize,
  sign: f32,
  re: f64,
  im: f64,
  stepRe: f64,
  stepIm: f64,
): void {
  for (let at: usize = 0; ; ) {
    setOscillator(re, im, stepRe, stepIm);
    const bytes = min(RUN_BYTES, 4 * count - at);
    inline.always(mixRun(yr + at, yi + at, xr + at, xi + at, bytes, f32x4.splat(sign)));
    at += bytes;
    if (at === 4 * count) return;
    let runRe = stepRe;
    let runIm = stepIm;
    for (let doubling = 0; doubling < RUN_BITS; doubling++) {
      const next = runRe * runRe - runIm * runIm;
      runIm *= 2 * runRe;
      runRe = next;
    }
    const next = re * runRe - im * runIm;
    im = re * runIm + im * runRe;
    re = next;
  }
}
