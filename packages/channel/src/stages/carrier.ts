import {
  type ComplexBuffer,
  requireComplexBuffer,
  requireNumber,
  requireOptions,
} from '@selora/dsp';
import { mixPlain } from '@selora/dsp/internal';
import { type Effect, InPlaceStage, phasor, type StageKind } from '../stage.js';

export interface CarrierOffset {
  /** How far the signal moves up in frequency: at most half the sample rate, either way. */
  readonly cfoHz: number;
  readonly sampleRateHz: number;
  /** The index of the buffer's first sample in a longer stream, whose phase is 0 at index 0. */
  readonly startSample?: number;
}

const OFFSET_KEYS = ['cfoHz', 'sampleRateHz', 'startSample'] as const;

function requireCarrierOffset({ cfoHz, sampleRateHz }: CarrierOffset): void {
  const limit = sampleRateHz / 2;
  if (!(Math.abs(cfoHz) <= limit && limit > 0)) {
    throw new RangeError(
      `the carrier offset must be from ${-limit} to ${limit} Hz (half the sample rate), got ${cfoHz}`,
    );
  }
}

/** Multiplies sample n by exp(j 2π n cfo / rate), in place. */
export function applyCarrierOffset(samples: ComplexBuffer, offset: CarrierOffset): void {
  requireComplexBuffer('the samples', samples);
  requireOptions('applyCarrierOffset', offset, OFFSET_KEYS);
  requireCarrierOffset(offset);
  requireNumber('startSample', offset.startSample ?? 0);
  const turnsPerSample = offset.cfoHz / offset.sampleRateHz;
  const phaseTurns = turnsPerSample * (offset.startSample ?? 0);
  mixPlain(samples, samples, { phaseTurns, turnsPerSample, conjugate: false });
}

export interface CarrierSpec {
  readonly cfoHz?: number;
  readonly driftHzPerSecond?: number;
}

/** Multiplies by exp(j 2π (cfo t + drift t² / 2)), with t = 0 at the first sample. */
class Carrier extends InPlaceStage {
  readonly #offset: CarrierOffset;
  readonly #driftHzPerSecond: number;

  constructor(offset: CarrierOffset, driftHzPerSecond: number) {
    super();
    this.#offset = offset;
    this.#driftHzPerSecond = driftHzPerSecond;
  }

  override effect(): Effect {
    return { paths: [{ delaySamples: 0, moves: true, gainAt: (n) => phasor(this.#radiansAt(n)) }] };
  }

  protected change(chunk: ComplexBuffer, startSample: number): void {
    if (this.#driftHzPerSecond === 0) applyCarrierOffset(chunk, { ...this.#offset, startSample });
    else turnEach(chunk, (n) => this.#radiansAt(startSample + n));
  }

  #radiansAt(sample: number): number {
    const seconds = sample / this.#offset.sampleRateHz;
    const turns = seconds * (this.#offset.cfoHz + (this.#driftHzPerSecond * seconds) / 2);
    return 2 * Math.PI * (turns - Math.round(turns));
  }
}

/** Turns each sample by an angle of its own, in place and in order. */
export function turnEach({ re, im }: ComplexBuffer, radiansAt: (index: number) => number): void {
  for (let n = 0; n < re.length; n++) {
    const radians = radiansAt(n);
    const cos = Math.cos(radians);
    const sin = Math.sin(radians);
    const x = re[n];
    re[n] = x * cos - im[n] * sin;
    im[n] = x * sin + im[n] * cos;
  }
}

export const carrier: StageKind<CarrierSpec> = {
  place: 'air',
  settings: [
    {
      key: 'cfoHz',
      flag: '--cfo',
      label: 'carrier offset',
      unit: 'Hz',
      description: 'carrier offset, at most half the sample rate',
      kind: 'number',
      min: -1e12,
      max: 1e12,
      fallback: 0,
      isForFiles: true,
    },
    {
      key: 'driftHzPerSecond',
      flag: '--drift',
      label: 'drift',
      unit: 'Hz/s',
      description: 'how fast the carrier moves up, as from a satellite or a warming crystal',
      kind: 'number',
      min: -1e6,
      max: 1e6,
      fallback: 0,
    },
  ],
  check: ({ cfoHz = 0 }, { sampleRateHz }) => requireCarrierOffset({ cfoHz, sampleRateHz }),
  create({ cfoHz = 0, driftHzPerSecond = 0 }, { sampleRateHz }) {
    if (cfoHz === 0 && driftHzPerSecond === 0) return undefined;
    return new Carrier({ cfoHz, sampleRateHz }, driftHzPerSecond);
  },
};
