import { type Complex, type ComplexBuffer, createComplexBuffer, type Random } from '@selora/dsp';
import { windowedSinc } from '@selora/dsp/internal';
import { delayFilter, History } from '../delay-line.js';
import { Fade, knotSamples } from '../fade.js';
import { drawGain, RICIAN_K_DB } from '../gain.js';
import { PROFILE_NAMES, type ProfileTap, tapPowers } from '../profiles.js';
import {
  type Effect,
  fromDb,
  type Path,
  phasor,
  type Signal,
  type Stage,
  type StageKind,
} from '../stage.js';
import { type EchoSpec, MAX_DELAY_NS, tapsOf } from '../taps.js';
import type { FadingSpec } from './fading.js';

/** Between its samples a chirp is well defined from 2 samples a chip up, and nearly exact at 4. */
const FRACTIONAL_SAMPLES_PER_CHIP = 4;

/** A delay this near to a whole number of samples is one, whatever rounding did to it. */
const ROUNDING_SAMPLES = 1e-6;

/** One tap, as a path that can be drawn afresh. */
interface Echo extends Path {
  draw(random: Random): void;
}

function delayInSamples({ delayNs }: ProfileTap, sampleRateHz: number): number {
  const samples = (delayNs * sampleRateHz) / 1e9;
  return Math.abs(samples - Math.round(samples)) < ROUNDING_SAMPLES ? Math.round(samples) : samples;
}

function stillEcho(delaySamples: number, power: number, draw: (random: Random) => Complex): Echo {
  let gain: Complex;
  return {
    delaySamples,
    moves: false,
    gainAt: () => gain,
    draw(random: Random): void {
      const { re, im } = draw(random);
      gain = { re: re * Math.sqrt(power), im: im * Math.sqrt(power) };
    },
  };
}

/** Taps fade independently. On a Rician channel, the first that fades has the direct ray. */
function echoesOf(spec: EchoSpec & FadingSpec, sampleRateHz: number): Echo[] {
  const { channel, ricianKDb = RICIAN_K_DB, nakagamiM, dopplerHz } = spec;
  const taps = tapsOf(spec);
  const powers = tapPowers(taps);
  const direct = channel === 'rician' && taps.find((tap) => tap.phaseDeg === undefined);
  return taps.map((tap, i) => {
    const [delaySamples, power, { phaseDeg }] = [delayInSamples(tap, sampleRateHz), powers[i], tap];
    if (phaseDeg !== undefined) {
      return stillEcho(delaySamples, power, () => phasor((phaseDeg * Math.PI) / 180));
    }
    const ricianK = tap === direct ? fromDb(ricianKDb) : (tap.ricianK ?? 0);
    if (!dopplerHz) {
      const name = channel === 'nakagami' ? channel : 'rician';
      const kDb = 10 * Math.log10(ricianK);
      return stillEcho(delaySamples, power, (random) => drawGain(name, random, kDb, nakagamiM));
    }
    const fade = new Fade({ ...tap, power, ricianK }, dopplerHz / sampleRateHz);
    return {
      delaySamples,
      moves: true,
      gainAt: (sample) => fade.gainAt(sample),
      draw: (random) => fade.draw(random),
    };
  });
}

/**
 * y[n] = Σ gₚ(n) x(n - dₚ). Each delay is a windowed sinc, and all are summed into one filter, whose
 * weights are computed at the fades' knots. The output is longer than the input by the last delay.
 */
class Multipath implements Stage {
  readonly #echoes: readonly Echo[];
  readonly #knotSamples: number;
  /** How far back each weight reaches: below 0 is ahead. Gaps between far echoes have none. */
  readonly #lags: Int32Array;
  /** For each echo, its sinc as pairs of an index into `#lags` and a value. */
  readonly #sincs: (readonly [number, number])[][];
  /** For each lag: the weight at the knot, then its slope, each as real and imaginary parts. */
  readonly #weights: Float64Array;
  readonly #lookAhead: number;
  readonly #history: History;
  #knot = Number.NaN;

  constructor(spec: EchoSpec & FadingSpec, { sampleRateHz, bandwidthHz }: Signal) {
    const filter = delayFilter(sampleRateHz / bandwidthHz);
    const sinc = windowedSinc(filter);
    const indexOfLag = new Map<number, number>();
    this.#echoes = echoesOf(spec, sampleRateHz);
    this.#sincs = this.#echoes.map(({ delaySamples }) => {
      const first = Math.floor(delaySamples) - filter.halfWidth + 1;
      return Array.from({ length: 2 * filter.halfWidth }, (_, i) => first + i)
        .filter((lag) => sinc(lag - delaySamples) !== 0)
        .map((lag) => {
          if (!indexOfLag.has(lag)) indexOfLag.set(lag, indexOfLag.size);
          return [indexOfLag.get(lag) as number, sinc(lag - delaySamples)];
        });
    });
    this.#lags = Int32Array.from(indexOfLag.keys());
    this.#weights = new Float64Array(4 * this.#lags.length);
    this.#lookAhead = Math.max(0, -Math.min(...this.#lags));
    this.#history = new History(this.#lookAhead + Math.max(...this.#lags));
    this.#knotSamples = knotSamples((spec.dopplerHz ?? 0) / sampleRateHz);
  }

  reset(random: Random): void {
    for (const echo of this.#echoes) echo.draw(random);
    this.#knot = Number.NaN;
    this.#history.clear();
  }

  push(chunk: ComplexBuffer): ComplexBuffer {
    const first = Math.max(0, this.#history.count - this.#lookAhead);
    const input = this.#history.extend(chunk);
    const end = Math.max(0, this.#history.count - this.#lookAhead);
    const output = createComplexBuffer(end - first);
    const [lags, weights] = [this.#lags, this.#weights];
    const { re, im } = input;
    for (let n = 0, at = (first + re.length - this.#history.count) | 0; n < end - first; ) {
      const knot = Math.floor((first + n) / this.#knotSamples);
      if (knot !== this.#knot) this.#weigh(knot);
      let past = first + n - knot * this.#knotSamples;
      for (; n < end - first && past < this.#knotSamples; n++, past++, at++) {
        let sumRe = 0;
        let sumIm = 0;
        for (let i = 0; i < lags.length; i++) {
          const weightRe = weights[4 * i] + past * weights[4 * i + 2];
          const weightIm = weights[4 * i + 1] + past * weights[4 * i + 3];
          const j = at - lags[i];
          sumRe += re[j] * weightRe - im[j] * weightIm;
          sumIm += re[j] * weightIm + im[j] * weightRe;
        }
        output.re[n] = sumRe;
        output.im[n] = sumIm;
      }
    }
    return output;
  }

  flush(): ComplexBuffer {
    const lastDelay = Math.ceil(Math.max(...this.#echoes.map((echo) => echo.delaySamples)));
    const silence = this.#history.count > 0 ? this.#lookAhead + lastDelay : 0;
    const rest = this.push(createComplexBuffer(silence));
    this.#history.clear();
    return rest;
  }

  effect(): Effect {
    return { paths: this.#echoes };
  }

  #weigh(knot: number): void {
    const [weights, step] = [this.#weights.fill(0), this.#knotSamples];
    for (const [i, echo] of this.#echoes.entries()) {
      const [from, to] = [echo.gainAt(knot * step), echo.gainAt((knot + 1) * step)];
      for (const [index, value] of this.#sincs[i]) {
        weights[4 * index] += value * from.re;
        weights[4 * index + 1] += value * from.im;
        weights[4 * index + 2] += (value * (to.re - from.re)) / step;
        weights[4 * index + 3] += (value * (to.im - from.im)) / step;
      }
    }
    this.#knot = knot;
  }
}

export const multipath: StageKind<EchoSpec & FadingSpec> = {
  place: 'air',
  settings: [
    {
      key: 'multipath',
      flag: '--multipath',
      label: 'multipath',
      description: `echoes: ${PROFILE_NAMES.join(', ')}, or your own taps`,
      kind: 'taps',
      choices: PROFILE_NAMES,
    },
    {
      key: 'delaySpreadNs',
      flag: '--delay-spread',
      label: 'delay spread',
      unit: 'ns',
      description: "stretch the taps to this RMS spread; a TDL profile's is 300 by default",
      kind: 'number',
      min: 0,
      max: MAX_DELAY_NS,
      needs: { key: 'multipath' },
    },
  ],
  check: (spec) => void tapsOf(spec),
  samplesPerChip(spec, bandwidthHz) {
    const isWhole = tapsOf(spec).every((tap) => Number.isInteger(delayInSamples(tap, bandwidthHz)));
    return isWhole ? 1 : FRACTIONAL_SAMPLES_PER_CHIP;
  },
  create: (spec, context) => (spec.multipath ? new Multipath(spec, context) : undefined),
};
