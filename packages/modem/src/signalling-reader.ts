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
  /** For each shift, the log-likelihood that the window holds that chirp, against noise alone. */
  readonly weights: Float32Array;
  /** The same for the weaker chirps of a constant-envelope frame's field. */
  readonly constantWeights: Float32Array;
  /** A chirp of the frame's own amplitude has a magnitude of 1 here. */
  readonly spectrum: ComplexBuffer;
  readonly noisePower: number;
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

/** Below this SF the legal shifts are too close together for a slip to be told from another value. */
const MIN_SF_FOR_SLIPS = 7;

function logMeanExp(values: Float32Array): number {
  const largest = values.reduce((a, b) => Math.max(a, b));
  let sum = 0;
  for (const value of values)
    if (value > largest - NEGLIGIBLE_NATS) sum += Math.exp(value - largest);
  return largest + Math.log(sum / values.length);
}

/**
 * What it adds to a field's log-likelihood that its four peaks agree in phase, as they are sent.
 * Rough synchronisation spoils that, so it is expected only half the time.
 */
function phaseAgreement(windows: readonly Dechirped[], shifts: readonly number[]): number {
  let [sumRe, sumIm, apart] = [0, 0, 0];
  for (const [i, shift] of shifts.entries()) {
    const { spectrum, noisePower } = windows[i >> 1];
    const x = (2 * spectrum.re[shift]) / noisePower;
    const y = (2 * spectrum.im[shift]) / noisePower;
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

  constructor(sf: number) {
    requireInteger('sf', sf, MIN_SF, MAX_SF);
    this.#sf = sf;
    this.#fft = new Fft(2 ** sf);
    this.#chirp = createChirp({ sf });
    this.#fields = Array.from({ length: 256 }, (_, byte) => symbolsOfByte(byte, sf).flat());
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
    const weigh = (down: boolean): Dechirped[] =>
      [0, chips].map((start) => this.#dechirp(samples, start, down, amplitude));
    const standard = weigh(false).reduce((sum, { weights }) => sum + logMeanExp(weights), 0);
    const downs = weigh(true);
    const bytes = this.#weighBytes(downs);
    const logOdds = logMeanExp(bytes) - Math.max(standard, LOG_PRIOR_WIPED_OUT);
    const noBurst = { overlap: 1, phaseLaw: 'paper', logOdds } as const;
    if (!(logOdds > 0)) return { kind: 'standard', ...noBurst };
    const byte = bytes.indexOf(Math.max(...bytes));
    const grid = parseSignallingByte(byte, this.#sf);
    if (grid && !(byte & CONSTANT_BIT)) return { kind: 'overlapped', ...grid, logOdds };
    if (grid && (mayHaveFaded || isConstantLevel(downs, this.#fields[byte]))) {
      return { kind: 'overlapped', ...grid, envelope: 'constant', logOdds };
    }
    return { kind: 'reserved', ...noBurst };
  }

  #weighBytes(windows: readonly Dechirped[]): Float32Array {
    const lastBin = 2 ** this.#sf - 1;
    const slips = this.#sf < MIN_SF_FOR_SLIPS ? [0] : [0, -1, 1];
    return Float32Array.from(this.#fields, (shifts, byte) => {
      const key = byte & CONSTANT_BIT ? 'constantWeights' : 'weights';
      let best = Number.NEGATIVE_INFINITY;
      for (const slip of slips) {
        let sum = slip === 0 ? phaseAgreement(windows, shifts) : LOG_PRIOR_SLIP;
        for (let i = 0; i < 4; i++) sum += windows[i >> 1][key][(shifts[i] + slip) & lastBin];
        best = Math.max(best, sum);
      }
      const logPrior = byte & CONSTANT_BIT ? LOG_PRIOR_CONSTANT : 0;
      return best + logPrior + (parseSignallingByte(byte, this.#sf) ? 0 : LOG_PRIOR_RESERVED);
    });
  }

  #dechirp(samples: ComplexBuffer, start: number, down: boolean, amplitude: number): Dechirped {
    const spectrum = createComplexBuffer(2 ** this.#sf);
    const { re, im } = spectrum;
    const chirp = this.#chirp;
    for (let n = 0; n < re.length; n++) {
      const x = samples.re[start + n] / (amplitude * re.length);
      const y = (down ? -samples.im[start + n] : samples.im[start + n]) / (amplitude * re.length);
      re[n] = x * chirp.re[n] + y * chirp.im[n];
      im[n] = y * chirp.re[n] - x * chirp.im[n];
    }
    this.#fft.forwardInto(spectrum, spectrum);
    const magnitudes = new Float32Array(re.length);
    let [total, first, second] = [0, 0, 0];
    for (let bin = 0; bin < re.length; bin++) {
      const power = re[bin] * re[bin] + im[bin] * im[bin];
      magnitudes[bin] = Math.sqrt(power);
      total += power;
      second = Math.max(second, Math.min(first, power));
      first = Math.max(first, power);
    }
    // The noise is measured here and not on the preamble, so that interference counts as noise.
    const noise = Math.max((total - first - second) / (re.length - 2), 1 / MAX_BIN_SNR);
    // A peak far above the frame's own is another transmitter's, and must not outvote the rest.
    const ceiling = 1 + Math.sqrt(noise);
    const weigh = (level: number): Float32Array =>
      magnitudes.map((magnitude) => {
        const match = logBessel((2 * level * Math.min(magnitude, ceiling)) / noise);
        return Math.min(match - (level * level) / noise, MAX_LOG_LIKELIHOOD);
      });
    const weights = weigh(1);
    const constantWeights = down ? weigh(CONSTANT_SIGNALLING_LEVEL) : weights;
    return { weights, constantWeights, spectrum, noisePower: noise };
  }
}
