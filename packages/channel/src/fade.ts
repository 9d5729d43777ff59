import type { Complex, Random } from '@selora/dsp';

/** Over the draws, N rays give E|h|⁴ = 2 - 1/N in place of Rayleigh's 2. */
const RAYS = 32;

/** The fastest ray turns this far between knots. A straight line then errs by -58 dB at most. */
const KNOT_TURNS = 1 / 64;

/** Keeps the arithmetic on knots exact, however slow the fade. */
const MAX_KNOT_SAMPLES = 2 ** 24;

/** The frequency of a scattered ray, in maximum Doppler shifts, for a quantile from 0 to 1. */
export type DopplerSpectrum = (quantile: number, random: Random) => number;

/** Rays from all round, as Clarke and Jakes have them: the autocorrelation is J₀(2π fd τ). */
const CLARKE: DopplerSpectrum = (quantile) => Math.cos(2 * Math.PI * quantile);

export interface FadeShape {
  /** The mean of |h|². */
  readonly power: number;
  /** The power of the direct ray over that of the scattered ones; 0 for Rayleigh fading. */
  readonly ricianK: number;
  /** Of the direct ray, in maximum Doppler shifts. By default it comes from a random direction. */
  readonly directShift?: number;
  readonly spectrum?: DopplerSpectrum;
}

/** How many samples lie between the knots at which a fade is computed. */
export function knotSamples(dopplerTurnsPerSample: number): number {
  return Math.min(MAX_KNOT_SAMPLES, Math.max(1, Math.floor(KNOT_TURNS / dopplerTurnsPerSample)));
}

/**
 * The gain of a path that moves: h(t) = Σ aₙ exp(j(2π fₙ t + φₙ)), with one ray in each equal share
 * of the spectrum, and a direct one. It is computed at knots, and is a straight line between them.
 */
export class Fade {
  readonly knotSamples: number;
  readonly #shape: FadeShape;
  readonly #radiansPerKnot: number;
  readonly #amplitudes: Float64Array;
  readonly #speeds = new Float64Array(RAYS + 1);
  readonly #phases = new Float64Array(RAYS + 1);
  /** The two knots last used, by the parity of their index. */
  readonly #knots = [0, 1].map(() => ({ index: Number.NaN, re: 0, im: 0 }));

  constructor(shape: FadeShape, dopplerTurnsPerSample: number) {
    const scatteredPower = shape.power / (1 + shape.ricianK);
    this.knotSamples = knotSamples(dopplerTurnsPerSample);
    this.#shape = shape;
    this.#radiansPerKnot = 2 * Math.PI * dopplerTurnsPerSample * this.knotSamples;
    this.#amplitudes = new Float64Array(RAYS + 1).fill(Math.sqrt(scatteredPower / RAYS));
    this.#amplitudes[RAYS] = Math.sqrt(shape.power - scatteredPower);
  }

  draw(random: Random): void {
    const { spectrum = CLARKE, directShift = CLARKE(random.uniform(), random) } = this.#shape;
    for (let ray = 0; ray <= RAYS; ray++) {
      const shift = ray < RAYS ? spectrum((ray + random.uniform()) / RAYS, random) : directShift;
      this.#speeds[ray] = shift * this.#radiansPerKnot;
      this.#phases[ray] = 2 * Math.PI * random.uniform();
    }
    for (const knot of this.#knots) knot.index = Number.NaN;
  }

  gainAt(sample: number): Complex {
    const index = Math.floor(sample / this.knotSamples);
    const blend = sample / this.knotSamples - index;
    const [from, to] = [this.atKnot(index), this.atKnot(index + 1)];
    return { re: from.re + blend * (to.re - from.re), im: from.im + blend * (to.im - from.im) };
  }

  /** The gain at sample `index * knotSamples`. It stays valid while only its neighbour is read. */
  atKnot(index: number): Complex {
    const knot = this.#knots[index & 1];
    if (knot.index === index) return knot;
    let re = 0;
    let im = 0;
    for (let ray = 0; ray <= RAYS; ray++) {
      const radians = this.#speeds[ray] * index + this.#phases[ray];
      re += this.#amplitudes[ray] * Math.cos(radians);
      im += this.#amplitudes[ray] * Math.sin(radians);
    }
    return Object.assign(knot, { index, re, im });
  }
}
