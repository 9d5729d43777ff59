import {
  type ComplexBuffer,
  meanPower,
  requireComplexBuffer,
  requirePositive,
  viewComplex,
} from '@selora/dsp';

/** What an SNR must be set against, as read from a signal that has little noise yet. */
export interface MeasuredSignal {
  readonly chirpPower: number;
  readonly bandwidthHz: number;
  /** If not, `chirpPower` is the mean power, which is too high where chirps overlap. */
  readonly hasPreamble: boolean;
}

const BLOCK_SAMPLES = 64;

/** The shortest opening of a frame, at SF5 and one sample a chip, fills this many blocks. */
const MIN_BLOCKS = 8;

/** The variance of |x|² over its squared mean is 0 for one chirp, and 1/2 for two that overlap. */
const MAX_STEADY_SPREAD = 0.1;
/** Within a stretch the power stays within this share, which is about 1 dB. */
const MAX_POWER_STEP = 0.25;

/** The main lobe of a sinc is steep under this, and doubling a lag from above it stays on the lobe. */
const STEEP_CORRELATION = 0.7;
/** With this many samples for each of the lag, noise correlates by a sixteenth or less. */
const SAMPLES_PER_LAG = 256;
/** Far finer than the three digits that a bandwidth is given to. */
const LOBE_PRECISION = 1e-6;

/** Those of LoRa radios. */
const BANDWIDTHS_HZ = [1, 2, 4, 8, 12, 16, 24, 32, 48, 64].map((divisor) => 500_000 / divisor);
/** A measured bandwidth this near to one of those is that one. The nearest two differ by a third. */
const BANDWIDTH_TOLERANCE = 0.08;

/** The power of a block whose envelope is steady and whose samples differ; otherwise NaN. */
function steadyPower(block: ComplexBuffer): number {
  const { re, im } = block;
  const power = meanPower(block);
  const spread =
    re.reduce((sum, x, n) => sum + (x * x + im[n] * im[n] - power) ** 2, 0) / re.length;
  const moves = re.some((x, n) => x !== re[0] || im[n] !== im[0]);
  return moves && spread < MAX_STEADY_SPREAD * power * power ? power : Number.NaN;
}

/** Each stretch of constant envelope, which a preamble has and overlapped chirps have not. */
function* steadyStretches(samples: ComplexBuffer): Generator<ComplexBuffer> {
  let first = 0;
  let firstPower = Number.NaN;
  for (let start = 0; start < samples.re.length + BLOCK_SAMPLES; start += BLOCK_SAMPLES) {
    const power = steadyPower(viewComplex(samples, start, start + BLOCK_SAMPLES));
    if (Math.abs(power / firstPower - 1) < MAX_POWER_STEP) continue;
    if (start - first >= MIN_BLOCKS * BLOCK_SAMPLES) {
      yield viewComplex(samples, first + BLOCK_SAMPLES, start - BLOCK_SAMPLES);
    }
    first = start;
    firstPower = power;
  }
}

/** |mean of x[n + lag] x*[n]|, over the mean power. */
function correlation(samples: ComplexBuffer, lag: number): number {
  const { re, im } = samples;
  let sumRe = 0;
  let sumIm = 0;
  for (let n = lag; n < re.length; n++) {
    sumRe += re[n] * re[n - lag] + im[n] * im[n - lag];
    sumIm += im[n] * re[n - lag] - re[n] * im[n - lag];
  }
  return Math.hypot(sumRe, sumIm) / (re.length - lag) / meanPower(samples);
}

/**
 * Chirps spread their power evenly over the bandwidth B, so their correlation at a lag of t is
 * sinc(B t), at any carrier offset. This solves that on the slope of the main lobe.
 */
function measureBandwidth(samples: ComplexBuffer, sampleRateHz: number): number | undefined {
  for (let lag = 1; lag < samples.re.length / SAMPLES_PER_LAG; lag *= 2) {
    const value = correlation(samples, lag);
    if (!(value < STEEP_CORRELATION)) continue;
    let [low, high] = [0, 1];
    while (high - low > LOBE_PRECISION) {
      const middle = (low + high) / 2;
      if (Math.sin(Math.PI * middle) / (Math.PI * middle) > value) low = middle;
      else high = middle;
    }
    const bandwidthHz = (low * sampleRateHz) / lag;
    const usual = [...BANDWIDTHS_HZ, sampleRateHz];
    const near = usual.find(
      (hz) => hz <= sampleRateHz && Math.abs(bandwidthHz / hz - 1) < BANDWIDTH_TOLERANCE,
    );
    return near ?? Number(bandwidthHz.toPrecision(3));
  }
  return undefined;
}

/** Measures the first preamble or, failing that, the whole signal; undefined if it has no chirps. */
export function measureSignal(
  samples: ComplexBuffer,
  sampleRateHz: number,
): MeasuredSignal | undefined {
  requireComplexBuffer('the samples', samples);
  requirePositive('sampleRateHz', sampleRateHz);
  for (const stretch of steadyStretches(samples)) {
    const bandwidthHz = measureBandwidth(stretch, sampleRateHz);
    if (bandwidthHz) return { chirpPower: meanPower(stretch), bandwidthHz, hasPreamble: true };
  }
  const bandwidthHz = measureBandwidth(samples, sampleRateHz);
  if (bandwidthHz === undefined) return undefined;
  return { chirpPower: soundingPower(samples), bandwidthHz, hasPreamble: false };
}

/** The mean power of the samples that are not zero; 0 if there are none. */
export function soundingPower(samples: ComplexBuffer): number {
  const { re, im } = samples;
  const sounding = re.reduce((count, x, n) => count + Number(x !== 0 || im[n] !== 0), 0);
  return sounding && (meanPower(samples) * re.length) / sounding;
}
