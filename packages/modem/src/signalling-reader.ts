import {
  type ComplexBuffer,
  createChirp,
  createComplexBuffer,
  Fft,
  MAX_SF,
  MIN_SF,
  type PhaseLaw,
  requireFiniteSamples,
  requireInteger,
  requireNumber,
} from '@selora/dsp';
import { logBessel } from '@selora/dsp/internal';
import { CONSTANT_SIGNALLING_LEVEL } from './envelope/levels.js';
import {
  CONSTANT_BIT,
  parseSignallingByte,
  SIGNALLING_SYMBOLS,
  symbolsOfByte,
} from './signalling.js';

/** What follows a frame's header block. */
export interface Signalling {
  /** `reserved` is an SE-LoRa frame of a later version, whose payload cannot be read. */
  readonly kind: 'standard' | 'overlapped' | 'reserved';
  /** 1 unless the kind is `overlapped`. */
  readonly overlap: number;
  readonly phaseLaw: PhaseLaw;
  /** Set for a constant envelope, whose chirps have the amplitudes that `frameChirps` gives. */
  readonly envelope?: 'constant';
  /** The natural logarithm of the odds that the frame is SE-LoRa and not standard. */
  readonly logOdds: number;
}

/** One symbol time, dechirped. */
interface Dechirped {
  /** For each shift weighed, the log-likelihood that the window holds that chirp, against noise alone. */
  readonly weights: Float32Array;
  /** The same for the weaker chirps of a constant-envelope frame's field. */
  readonly constantWeights: Float32Array;
  /** A chirp of the frame's own amplitude has a magnitude of 1 here. */
  readonly spectrum: ComplexBuffer;
  noisePower: number;
}

/** The log prior of a standard frame whose two up-chirps were wiped out, by a fade or a cut. */
const LOG_PRIOR_WIPED_OUT = -9;

/** The log prior of the field lying one bin off, as a slip in synchronisation would leave it. */
const LOG_PRIOR_SLIP = -4;

/** The log prior of a reserved value, against one in use. */
const LOG_PRIOR_RESERVED = -4;

/** The log prior of a constant envelope. Its field is weaker, and so more like noise. */
const LOG_PRIOR_CONSTANT = -6;

/** A field with the constant envelope's bit is reserved if its chirps are louder than this. */
const MAX_CONSTANT_LEVEL = 0.9;

/** No bin is trusted beyond this SNR, so that small errors in the amplitude do not matter. */
const MAX_BIN_SNR = 100;

/** No one chirp counts for more than this, so that two strong ones cannot stand in for four. */
const MAX_LOG_LIKELIHOOD = 15;

/** A term this far below the largest adds nothing that a float32 holds, and its `exp` is spared. */
const NEGLIGIBLE_NATS = 20;

/** Four peaks that agree in phase gain less than this, unless each is over 50 dB above the noise. */
const MAX_AGREEMENT_NATS = 20;

/** Below this SF the legal shifts are too close together for a slip to be told from another value. */
const MIN_SF_FOR_SLIPS = 7;

function logMeanExp(values: Float32Array): number {
  const largest = values[argmax(values)];
  let sum = 0;
  for (let i = 0; i < values.length; i++) {
    if (!(values[i] < largest - NEGLIGIBLE_NATS)) sum += Math.exp(values[i] - largest);
  }
  return largest + Math.log(sum / values.length);
}

function argmax(values: Float32Array): number {
  let best = 0;
  for (let i = 1; i < values.length; i++) if (values[i] > values[best]) best = i;
  return best;
}

/** The log-likelihood that a bin holds a chirp of this level, against noise alone. */
function weightOf(
  { spectrum: { re, im }, noisePower }: Dechirped,
  bin: number,
  level: number,
): number {
  // A peak far above the frame's own is another transmitter's, and must not outvote the rest.
  const magnitude = Math.min(Math.sqrt(re[bin] ** 2 + im[bin] ** 2), 1 + Math.sqrt(noisePower));
  const match = logBessel((2 * level * magnitude) / noisePower);
  return Math.min(match - (level * level) / noisePower, MAX_LOG_LIKELIHOOD);
}

/** The sum of the weights of a field's four chirps, each moved by `slip` bins. */
function fieldWeight(
  first: Float32Array,
  second: Float32Array,
  shifts: readonly number[],
  slip: number,
): number {
  const last = first.length - 1;
  const early = first[(shifts[0] + slip) & last] + first[(shifts[1] + slip) & last];
  return early + second[(shifts[2] + slip) & last] + second[(shifts[3] + slip) & last];
}

/**
 * What it adds to a field's log-likelihood that its four peaks agree in phase, as they are sent.
 * Rough synchronisation spoils that, so it is expected only half the time.
 */
function phaseAgreement(windows: readonly Dechirped[], shifts: readonly number[]): number {
  let sumRe = 0;
  let sumIm = 0;
  let apart = 0;
  for (let i = 0; i < shifts.length; i++) {
    const { spectrum, noisePower } = windows[i >> 1];
    const x = (2 * spectrum.re[shifts[i]]) / noisePower;
    const y = (2 * spectrum.im[shifts[i]]) / noisePower;
    sumRe += x;
    sumIm += y;
    apart += logBessel(Math.sqrt(x * x + y * y));
  }
  return Math.log((1 + Math.exp(logBessel(Math.hypot(sumRe, sumIm)) - apart)) / 2);
}

/** Whether the field's chirps are as weak as a limiter leaves them, or could be but for the noise. */
function isConstantLevel(windows: readonly Dechirped[], shifts: readonly number[]): boolean {
  const levels = shifts.map((shift, i) => {
    const { spectrum, noisePower } = windows[i >> 1];
    return Math.hypot(spectrum.re[shift], spectrum.im[shift]) - Math.sqrt(noisePower) / 2;
  });
  return levels.reduce((sum, level) => sum + level) / levels.length < MAX_CONSTANT_LEVEL;
}

/**
 * Tells SE-LoRa frames from standard ones, and reads K and the phase law. It weighs the two symbol
 * times after the header block as four down-chirps against two up-chirps, at any carrier phase.
 */
export class SignallingReader {
  readonly #sf: number;
  readonly #fft: Fft;
  readonly #chirp: ComplexBuffer;
  readonly #fields: readonly (readonly number[])[];
  readonly #logPriors: Float64Array;
  readonly #slips: readonly number[];
  /** The bins that a field may use, slips included. */
  readonly #fieldBins: readonly number[];
  readonly #windows: readonly Dechirped[];
  readonly #bytes = new Float32Array(256);

  constructor(sf: number) {
    requireInteger('sf', sf, MIN_SF, MAX_SF);
    this.#sf = sf;
    this.#fft = new Fft(2 ** sf);
    this.#chirp = createChirp({ sf });
    this.#fields = Array.from({ length: 256 }, (_, byte) => symbolsOfByte(byte, sf).flat());
    this.#logPriors = Float64Array.from(
      this.#fields,
      (_, byte) =>
        (byte & CONSTANT_BIT ? LOG_PRIOR_CONSTANT : 0) +
        (parseSignallingByte(byte, sf) ? 0 : LOG_PRIOR_RESERVED),
    );
    this.#slips = sf < MIN_SF_FOR_SLIPS ? [] : [-1, 1];
    this.#fieldBins = [...new Set(this.#fields.flat())].flatMap((shift) =>
      [0, ...this.#slips].map((slip) => (shift + slip) & (2 ** sf - 1)),
    );
    this.#windows = Array.from({ length: SIGNALLING_SYMBOLS }, () => ({
      weights: new Float32Array(2 ** sf),
      constantWeights: new Float32Array(2 ** sf),
      spectrum: createComplexBuffer(2 ** sf),
      noisePower: Number.NaN,
    }));
  }

  /**
   * @param samples The two symbol times after the header block, at one sample a chip.
   * @param amplitude Of one chirp in those samples, as measured on the preamble.
   * @param mayHaveFaded Whether the gain may have changed since, so that the field's level says nothing.
   */
  read(samples: ComplexBuffer, amplitude: number, mayHaveFaded = false): Signalling {
    requireFiniteSamples('samples', samples);
    requireNumber('amplitude', amplitude, 0);
    const chips = 2 ** this.#sf;
    if (samples.re.length < SIGNALLING_SYMBOLS * chips) {
      throw new RangeError(
        `the signalling field has ${SIGNALLING_SYMBOLS * chips} samples, got ${samples.re.length}`,
      );
    }
    let standard = 0;
    for (let i = 0; i < SIGNALLING_SYMBOLS; i++) {
      const window = this.#windows[i];
      this.#dechirp(window, samples, i * chips, false, amplitude);
      for (let bin = 0; bin < chips; bin++) window.weights[bin] = weightOf(window, bin, 1);
      standard += logMeanExp(window.weights);
      this.#dechirp(window, samples, i * chips, true, amplitude);
      for (const bin of this.#fieldBins) {
        window.weights[bin] = weightOf(window, bin, 1);
        window.constantWeights[bin] = weightOf(window, bin, CONSTANT_SIGNALLING_LEVEL);
      }
    }
    const bytes = this.#weighBytes();
    const logOdds = logMeanExp(bytes) - Math.max(standard, LOG_PRIOR_WIPED_OUT);
    const noBurst = { overlap: 1, phaseLaw: 'paper', logOdds } as const;
    if (!(logOdds > 0)) return { kind: 'standard', ...noBurst };
    const byte = argmax(bytes);
    const grid = parseSignallingByte(byte, this.#sf);
    if (grid && !(byte & CONSTANT_BIT)) return { kind: 'overlapped', ...grid, logOdds };
    if (grid && (mayHaveFaded || isConstantLevel(this.#windows, this.#fields[byte]))) {
      return { kind: 'overlapped', ...grid, envelope: 'constant', logOdds };
    }
    return { kind: 'reserved', ...noBurst };
  }

  #weighBytes(): Float32Array {
    const bytes = this.#bytes;
    for (let byte = 0; byte < bytes.length; byte++) bytes[byte] = this.#weighByte(byte, 0);
    // Phases take several logarithms to weigh, and can bring few values into the running.
    const floor = bytes[argmax(bytes)] - MAX_AGREEMENT_NATS - NEGLIGIBLE_NATS;
    for (let byte = 0; byte < bytes.length; byte++) {
      if (bytes[byte] < floor) continue;
      bytes[byte] = this.#weighByte(byte, phaseAgreement(this.#windows, this.#fields[byte]));
    }
    return bytes;
  }

  #weighByte(byte: number, agreement: number): number {
    const shifts = this.#fields[byte];
    const windows = this.#windows;
    const first = byte & CONSTANT_BIT ? windows[0].constantWeights : windows[0].weights;
    const second = byte & CONSTANT_BIT ? windows[1].constantWeights : windows[1].weights;
    let best = agreement + fieldWeight(first, second, shifts, 0);
    for (const slip of this.#slips) {
      best = Math.max(best, LOG_PRIOR_SLIP + fieldWeight(first, second, shifts, slip));
    }
    return best + this.#logPriors[byte];
  }

  /** Fills a window's spectrum, and measures its noise. */
  #dechirp(
    window: Dechirped,
    samples: ComplexBuffer,
    start: number,
    down: boolean,
    amplitude: number,
  ): void {
    const { re, im } = window.spectrum;
    const chirp = this.#chirp;
    const scale = 1 / (amplitude * re.length);
    for (let n = 0; n < re.length; n++) {
      const x = scale * samples.re[start + n];
      const y = (down ? -scale : scale) * samples.im[start + n];
      re[n] = x * chirp.re[n] + y * chirp.im[n];
      im[n] = y * chirp.re[n] - x * chirp.im[n];
    }
    this.#fft.forwardInto(window.spectrum, window.spectrum);
    let total = 0;
    let first = 0;
    let second = 0;
    for (let bin = 0; bin < re.length; bin++) {
      const power = re[bin] * re[bin] + im[bin] * im[bin];
      total += power;
      second = Math.max(second, Math.min(first, power));
      first = Math.max(first, power);
    }
    // The noise is measured here and not on the preamble, so that interference counts as noise.
    window.noisePower = Math.max((total - first - second) / (re.length - 2), 1 / MAX_BIN_SNR);
  }
}
