import { type ComplexBuffer, Random } from '@selora/dsp';
import { drawKey, type Effect, fromDb, InPlaceStage, phasor, type StageKind } from '../stage.js';
import { turnEach } from './carrier.js';

export interface PhaseNoiseSpec {
  readonly linewidthHz?: number;
  readonly phaseNoiseDbcHz?: number;
  readonly phaseNoiseCornerHz?: number;
}

const CORNER_HZ = 100_000;

/**
 * An oscillator's phase, as the sum of two parts. Running free, it takes Gaussian steps of variance
 * 2π Δν / fs. A synthesiser has L(f) = L₀ / (1 + (f/fp)²), which is a first-order autoregression
 * with the pole exp(-2π fp / fs) and the variance π L₀ fp.
 */
class Wander {
  readonly #step: number;
  readonly #jitter: number;
  readonly #pole: number;
  readonly #random = new Random();
  #key: number[] = [];
  #sample = 0;
  #free = 0;
  #locked = 0;

  constructor(spec: PhaseNoiseSpec, sampleRateHz: number) {
    const { linewidthHz = 0, phaseNoiseDbcHz, phaseNoiseCornerHz: cornerHz = CORNER_HZ } = spec;
    const plateau = phaseNoiseDbcHz === undefined ? 0 : fromDb(phaseNoiseDbcHz);
    this.#step = Math.sqrt((2 * Math.PI * linewidthHz) / sampleRateHz);
    this.#jitter = Math.sqrt(Math.PI * plateau * cornerHz);
    this.#pole = Math.exp((-2 * Math.PI * cornerHz) / sampleRateHz);
  }

  restart(key = this.#key): void {
    this.#key = key;
    this.#random.reseed(...key);
    this.#sample = 0;
    this.#free = 0;
    this.#locked = this.#jitter * this.#random.gaussian();
  }

  /** It walks on to the sample, from the start if that lies behind: so ask in order. */
  radiansAt(sample: number): number {
    const wanted = Math.max(0, Math.round(sample));
    if (wanted < this.#sample) this.restart();
    const renewal = this.#jitter * Math.sqrt(1 - this.#pole * this.#pole);
    for (; this.#sample < wanted; this.#sample++) {
      if (this.#step > 0) this.#free += this.#step * this.#random.gaussian();
      if (renewal > 0) this.#locked = this.#pole * this.#locked + renewal * this.#random.gaussian();
    }
    return this.#free + this.#locked;
  }
}

class PhaseNoise extends InPlaceStage {
  readonly #applied: Wander;
  /** A twin, so that asking for the state does not set the stream back. */
  readonly #reported: Wander;

  constructor(spec: PhaseNoiseSpec, sampleRateHz: number) {
    super();
    this.#applied = new Wander(spec, sampleRateHz);
    this.#reported = new Wander(spec, sampleRateHz);
  }

  override effect(): Effect {
    const wander = this.#reported;
    return {
      paths: [{ delaySamples: 0, moves: true, gainAt: (n) => phasor(wander.radiansAt(n)) }],
    };
  }

  protected override draw(_: Random, shared: Random): void {
    const key = drawKey(shared);
    this.#applied.restart(key);
    this.#reported.restart(key);
  }

  protected change(chunk: ComplexBuffer, startSample: number): void {
    turnEach(chunk, (n) => this.#applied.radiansAt(startSample + n));
  }
}

export const phaseNoise: StageKind<PhaseNoiseSpec> = {
  place: 'air',
  settings: [
    {
      key: 'linewidthHz',
      flag: '--linewidth',
      label: 'linewidth',
      unit: 'Hz',
      description: 'phase noise of a free-running oscillator: the full 3 dB width of its line',
      kind: 'number',
      min: 0,
      max: 1e5,
      fallback: 0,
    },
    {
      key: 'phaseNoiseDbcHz',
      flag: '--phase-noise',
      label: 'phase noise',
      unit: 'dBc/Hz',
      description: 'phase noise of a synthesiser: its level close to the carrier',
      kind: 'number',
      min: -200,
      max: -20,
    },
    {
      key: 'phaseNoiseCornerHz',
      flag: '--phase-noise-corner',
      label: 'phase noise corner',
      unit: 'Hz',
      description: "where the synthesiser's noise has fallen by 3 dB",
      kind: 'number',
      min: 1,
      max: 1e7,
      fallback: CORNER_HZ,
      needs: { key: 'phaseNoiseDbcHz' },
    },
  ],
  create(spec, { sampleRateHz }) {
    if (!spec.linewidthHz && spec.phaseNoiseDbcHz === undefined) return undefined;
    return new PhaseNoise(spec, sampleRateHz);
  },
};
