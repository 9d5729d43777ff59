import { type ComplexBuffer, concatComplex, createComplexBuffer, viewComplex } from '@selora/dsp';
import { SincTaps } from './sinc.js';

const MAX_CLOCK_PPM = 10_000;
const MAX_DELAY_SAMPLES = 10_000_000;

/** Times are rounded to this many parts of a sample, so that a slow drift rarely needs new taps. */
const TIME_STEPS = 2 ** 14;

interface Timing {
  readonly delaySamples?: number;
  readonly clockPpm?: number;
  /** From 2 up, the signal leaves half the band empty, and a quarter of the taps are enough. */
  readonly samplesPerChip?: number;
}

/** Streams y[n] = x((n - delay) (1 + ppm / 10⁶)), with silence before and after the input. */
export class Retimer {
  readonly #delaySamples: number;
  readonly #speed: number;
  readonly #halfWidth: number;
  readonly #sinc: SincTaps;
  /** The last samples received, as many as the next output can reach back to. */
  #history: ComplexBuffer;
  #inputCount = 0;
  #outputCount = 0;

  constructor({ delaySamples = 0, clockPpm = 0, samplesPerChip = 1 }: Timing) {
    if (!(delaySamples >= 0 && delaySamples <= MAX_DELAY_SAMPLES)) {
      throw new RangeError(
        `the delay must be from 0 to ${MAX_DELAY_SAMPLES} samples, got ${delaySamples}`,
      );
    }
    if (!(Math.abs(clockPpm) <= MAX_CLOCK_PPM)) {
      throw new RangeError(
        `the clock error must be from ${-MAX_CLOCK_PPM} to ${MAX_CLOCK_PPM} ppm, got ${clockPpm}`,
      );
    }
    this.#delaySamples = delaySamples;
    this.#speed = 1 + clockPpm / 1e6;
    this.#halfWidth = samplesPerChip < 2 ? 32 : 8;
    this.#sinc = new SincTaps(this.#halfWidth);
    this.#history = createComplexBuffer(2 * this.#halfWidth + 2);
  }

  /** The output that this chunk completes, in a new buffer. */
  push(chunk: ComplexBuffer): ComplexBuffer {
    const input = concatComplex([this.#history, chunk]);
    this.#history = viewComplex(input, chunk.re.length);
    this.#inputCount += chunk.re.length;
    // One sample is held back, in case rounding moves the last time forward.
    const endTime = this.#inputCount - this.#halfWidth - 1;
    const end = Math.max(this.#outputCount, Math.ceil(endTime / this.#speed + this.#delaySamples));
    const output = createComplexBuffer(end - this.#outputCount);
    this.#interpolateInto(input, output);
    this.#outputCount = end;
    return output;
  }

  /** The rest of the output, up to the time at which the input ended. */
  flush(): ComplexBuffer {
    return this.push(createComplexBuffer(this.#halfWidth + 1));
  }

  #interpolateInto({ re, im }: ComplexBuffer, output: ComplexBuffer): void {
    const firstTap = re.length - this.#inputCount + 1 - this.#halfWidth;
    let taps = this.#sinc.at(0);
    let tapsStep = 0;
    for (let n = 0; n < output.re.length; n++) {
      const time = (this.#outputCount + n - this.#delaySamples) * this.#speed;
      if (time < -this.#halfWidth) continue;
      const steps = Math.round(time * TIME_STEPS);
      const whole = Math.floor(steps / TIME_STEPS);
      if (steps - whole * TIME_STEPS !== tapsStep) {
        tapsStep = steps - whole * TIME_STEPS;
        taps = this.#sinc.at(tapsStep / TIME_STEPS);
      }
      let sumRe = 0;
      let sumIm = 0;
      for (let i = 0, j = (whole + firstTap) | 0; i < taps.length; i++, j++) {
        sumRe += taps[i] * re[j];
        sumIm += taps[i] * im[j];
      }
      output.re[n] = sumRe;
      output.im[n] = sumIm;
    }
  }
}

function retime(samples: ComplexBuffer, timing: Timing): ComplexBuffer {
  const retimer = new Retimer(timing);
  return concatComplex([retimer.push(samples), retimer.flush()]);
}

/** The samples delayed by any amount from 0 to ten million samples, in a new, longer buffer. */
export function applyDelay(samples: ComplexBuffer, delaySamples: number): ComplexBuffer {
  return retime(samples, { delaySamples });
}

/**
 * The samples as sent by a clock that is `clockPpm` parts per million fast, in a new buffer: a
 * positive error shortens the symbols. The carrier offset that the same crystal causes is not added.
 */
export function applyClockError(samples: ComplexBuffer, clockPpm: number): ComplexBuffer {
  return retime(samples, { clockPpm });
}
