import {
  type ComplexBuffer,
  concatComplex,
  createComplexBuffer,
  requireComplexBuffer,
} from '@selora/dsp';
import { SincTable } from '@selora/dsp/internal';
import { delayFilter, History } from '../delay-line.js';
import { requireSetting } from '../setting.js';
import { type Effect, fixedPath, type Stage, type StageKind } from '../stage.js';

/** Rows in the table of taps for each sample of delay. Taps in between are interpolated. */
const TABLE_ROWS = 256;

/** Times are rounded to this many parts of a sample, so that a slow drift rarely needs new taps. */
const TIME_STEPS = 2 ** 14;

export interface TimingSpec {
  readonly delaySamples?: number;
  readonly clockPpm?: number;
}

/** Streams y[n] = x((n - delay) (1 + ppm / 10⁶)), with silence before and after the input. */
class Retimer implements Stage {
  readonly #delaySamples: number;
  readonly #speed: number;
  readonly #sinc: SincTable;
  readonly #history: History;
  #outputCount = 0;

  constructor({ delaySamples = 0, clockPpm = 0 }: TimingSpec, samplesPerChip: number) {
    this.#delaySamples = delaySamples;
    this.#speed = 1 + clockPpm / 1e6;
    this.#sinc = new SincTable(delayFilter(samplesPerChip), TABLE_ROWS);
    this.#history = new History(2 * this.#sinc.halfWidth + 2);
  }

  reset(): void {
    this.#history.clear();
    this.#outputCount = 0;
  }

  push(chunk: ComplexBuffer): ComplexBuffer {
    const input = this.#history.extend(chunk);
    // One sample is held back, in case rounding moves the last time forward.
    const endTime = this.#history.count - this.#sinc.halfWidth - 1;
    const end = Math.max(this.#outputCount, Math.ceil(endTime / this.#speed + this.#delaySamples));
    const output = createComplexBuffer(end - this.#outputCount);
    this.#interpolateInto(input, output);
    this.#outputCount = end;
    return output;
  }

  /** The rest of the output, up to the time at which the input ended. */
  flush(): ComplexBuffer {
    const rest = this.push(createComplexBuffer(this.#sinc.halfWidth + 1));
    this.reset();
    return rest;
  }

  effect(): Effect {
    return { paths: [fixedPath({ re: 1, im: 0 }, this.#delaySamples)] };
  }

  #interpolateInto(input: ComplexBuffer, output: ComplexBuffer): void {
    const sinc = this.#sinc;
    const firstTap = input.re.length - this.#history.count + 1 - sinc.halfWidth;
    for (let n = 0; n < output.re.length; n++) {
      const time = (this.#outputCount + n - this.#delaySamples) * this.#speed;
      if (time < -sinc.halfWidth) continue;
      const rounded = Math.round(time * TIME_STEPS) / TIME_STEPS;
      const whole = Math.floor(rounded);
      sinc.readInto(input, whole + firstTap, rounded - whole, output, n);
    }
  }
}

export const timing: StageKind<TimingSpec> = {
  place: 'transmitter',
  settings: [
    {
      key: 'delaySamples',
      flag: '--delay',
      label: 'delay',
      unit: 'samples',
      description: 'a delay, whole or fractional',
      kind: 'number',
      min: 0,
      max: 10_000_000,
      fallback: 0,
      isForFiles: true,
    },
    {
      key: 'clockPpm',
      flag: '--clock-ppm',
      label: 'clock error',
      unit: 'ppm',
      description: 'how fast the sender runs; no carrier offset',
      kind: 'number',
      min: -10_000,
      max: 10_000,
      fallback: 0,
      isForFiles: true,
    },
  ],
  create(spec, { sampleRateHz, bandwidthHz }) {
    if (!spec.delaySamples && !spec.clockPpm) return undefined;
    return new Retimer(spec, sampleRateHz / bandwidthHz);
  },
};

function retime(samples: ComplexBuffer, spec: TimingSpec): ComplexBuffer {
  requireComplexBuffer('the samples', samples);
  for (const setting of timing.settings) requireSetting(setting, spec[setting.key] ?? 0);
  const retimer = new Retimer(spec, 1);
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
