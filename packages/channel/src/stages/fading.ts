import {
  type Complex,
  type ComplexBuffer,
  type Random,
  requireComplexBuffer,
  requireOneOf,
} from '@selora/dsp';
import { quote } from '@selora/dsp/spelling';
import { Fade } from '../fade.js';
import { drawGamma } from '../gamma.js';
import { requireSetting, type Setting } from '../setting.js';
import { type Effect, fixedPath, fromDb, InPlaceStage, phasor, type StageKind } from '../stage.js';
import { type EchoSpec, hasFadingTaps } from '../taps.js';

/** The channels whose gain is a constant and a Gaussian part. */
export const CHANNEL_NAMES = ['awgn', 'rayleigh', 'rician'] as const;
export type ChannelName = (typeof CHANNEL_NAMES)[number];

/** Every value of a spec's `channel`. */
export const FADING_NAMES = [...CHANNEL_NAMES, 'nakagami'] as const;
export type FadingName = (typeof FADING_NAMES)[number];

export interface FadingSpec {
  readonly channel?: FadingName;
  readonly ricianKDb?: number;
  readonly nakagamiM?: number;
  readonly dopplerHz?: number;
}

export const RICIAN_K_DB = 6;
const NAKAGAMI_M = 2;

/** A fade is followed sample by sample, so it must be far slower than the samples. */
const MAX_DOPPLER_TURNS_PER_SAMPLE = 0.1;

const NAKAGAMI_SETTING: Setting<'nakagamiM'> = {
  key: 'nakagamiM',
  flag: '--nakagami-m',
  label: 'Nakagami m',
  description: 'the shape of Nakagami fading: 1 is Rayleigh, and more is milder',
  kind: 'number',
  min: 0.5,
  max: 1000,
  fallback: NAKAGAMI_M,
  needs: { key: 'channel', values: ['nakagami'] },
};

/**
 * The gain h of a block-fading channel, constant over a frame, with a mean |h|² of 1.
 *
 * @param ricianKDb For `rician`: the power of the direct path over that of the scattered ones.
 * @param nakagamiM For `nakagami`: the shape of the gamma distribution of |h|², from 0.5 up.
 */
export function drawGain(
  channel: FadingName,
  random: Random,
  ricianKDb = RICIAN_K_DB,
  nakagamiM = NAKAGAMI_M,
): Complex {
  requireOneOf('channel', channel, FADING_NAMES);
  if (channel === 'awgn') return { re: 1, im: 0 };
  if (channel === 'nakagami') {
    requireSetting(NAKAGAMI_SETTING, nakagamiM);
    const power = drawGamma(nakagamiM, random) / nakagamiM;
    return phasor(2 * Math.PI * random.uniform(), Math.sqrt(power));
  }
  const scatteredPower = channel === 'rayleigh' ? 1 : 1 / (1 + fromDb(ricianKDb));
  if (Number.isNaN(scatteredPower)) {
    throw new RangeError(`the Rician factor must be a number of decibels, got ${ricianKDb}`);
  }
  const deviation = Math.sqrt(scatteredPower / 2);
  return {
    re: Math.sqrt(1 - scatteredPower) + deviation * random.gaussian(),
    im: deviation * random.gaussian(),
  };
}

function requireGain(gain: Complex): void {
  if (!Number.isFinite(gain?.re + gain?.im)) {
    throw new RangeError(`the gain must be { re, im } and finite, got ${quote(gain)}`);
  }
}

/** Multiplies every sample by `gain`, in place. */
export function applyGain(samples: ComplexBuffer, gain: Complex): void {
  requireComplexBuffer('the samples', samples);
  requireGain(gain);
  const { re, im } = samples;
  const { re: gainRe, im: gainIm } = gain;
  for (let n = 0; n < re.length; n++) {
    const x = re[n];
    re[n] = x * gainRe - im[n] * gainIm;
    im[n] = x * gainIm + im[n] * gainRe;
  }
}

/** The channel of a spec that names none: Rayleigh if anything in it has to fade. */
export function defaultChannel(spec: FadingSpec & EchoSpec): FadingName {
  return spec.dopplerHz || hasFadingTaps(spec) ? 'rayleigh' : 'awgn';
}

/** One gain for the whole signal. */
export class BlockFading extends InPlaceStage {
  readonly #drawGain: (random: Random) => Complex;
  #gain!: Complex;

  constructor(draw: (random: Random) => Complex) {
    super();
    this.#drawGain = draw;
  }

  /** Replaces the gain that was drawn. */
  setGain(gain: Complex): void {
    requireGain(gain);
    this.#gain = gain;
  }

  override effect(): Effect {
    return { paths: [fixedPath(this.#gain)] };
  }

  protected override draw(random: Random): void {
    this.#gain = this.#drawGain(random);
  }

  protected change(chunk: ComplexBuffer): void {
    applyGain(chunk, this.#gain);
  }
}

class DopplerFading extends InPlaceStage {
  readonly #fade: Fade;

  constructor(fade: Fade) {
    super();
    this.#fade = fade;
  }

  override effect(): Effect {
    return { paths: [{ delaySamples: 0, moves: true, gainAt: (n) => this.#fade.gainAt(n) }] };
  }

  protected override draw(random: Random): void {
    this.#fade.draw(random);
  }

  protected change({ re, im }: ComplexBuffer, startSample: number): void {
    const { knotSamples } = this.#fade;
    for (let n = 0; n < re.length; ) {
      const knot = Math.floor((startSample + n) / knotSamples);
      const { re: fromRe, im: fromIm } = this.#fade.atKnot(knot);
      const to = this.#fade.atKnot(knot + 1);
      const slopeRe = (to.re - fromRe) / knotSamples;
      const slopeIm = (to.im - fromIm) / knotSamples;
      let past = startSample + n - knot * knotSamples;
      for (; n < re.length && past < knotSamples; n++, past++) {
        const gainRe = fromRe + past * slopeRe;
        const gainIm = fromIm + past * slopeIm;
        const x = re[n];
        re[n] = x * gainRe - im[n] * gainIm;
        im[n] = x * gainIm + im[n] * gainRe;
      }
    }
  }
}

/** Flat fading. Where taps fade, these settings act on each of them instead. */
export const fading: StageKind<FadingSpec & EchoSpec> = {
  place: 'air',
  settings: [
    {
      key: 'channel',
      flag: '--channel',
      label: 'channel',
      description: 'the fading, of mean power 1: awgn for none, rayleigh, rician or nakagami',
      kind: 'choice',
      choices: FADING_NAMES,
    },
    {
      key: 'ricianKDb',
      flag: '--rician-k-db',
      label: 'Rician factor',
      unit: 'dB',
      description: 'the Rician factor: direct power over scattered power',
      kind: 'number',
      min: -100,
      max: 100,
      fallback: RICIAN_K_DB,
      needs: { key: 'channel', values: ['rician'], isIgnoredWithout: true },
    },
    NAKAGAMI_SETTING,
    {
      key: 'dopplerHz',
      flag: '--doppler',
      label: 'Doppler',
      unit: 'Hz',
      description: 'the largest Doppler shift of the fading; 80 is 100 km/h at 868 MHz',
      kind: 'number',
      min: 0,
      max: 1e5,
      fallback: 0,
    },
  ],
  check(spec, { sampleRateHz }) {
    const { channel, dopplerHz = 0 } = spec;
    if (dopplerHz === 0) return;
    if (channel === 'nakagami' || (channel === 'awgn' && !hasFadingTaps(spec))) {
      throw new RangeError(`Doppler needs the channel rayleigh or rician, got ${channel}`);
    }
    const limitHz = MAX_DOPPLER_TURNS_PER_SAMPLE * sampleRateHz;
    if (dopplerHz > limitHz) {
      throw new RangeError(`at this rate Doppler must be ${limitHz} Hz at most, got ${dopplerHz}`);
    }
  },
  create(spec, { sampleRateHz }) {
    const { channel = defaultChannel(spec), ricianKDb = RICIAN_K_DB, nakagamiM, dopplerHz } = spec;
    if (channel === 'awgn' || hasFadingTaps(spec)) return undefined;
    if (!dopplerHz) {
      return new BlockFading((random) => drawGain(channel, random, ricianKDb, nakagamiM));
    }
    const ricianK = channel === 'rician' ? fromDb(ricianKDb) : 0;
    return new DopplerFading(new Fade({ power: 1, ricianK }, dopplerHz / sampleRateHz));
  },
};

/** In place of {@link fading}: a gain that is not drawn. */
export function givenGain(gain: Complex | undefined): StageKind {
  if (gain) requireGain(gain);
  return {
    place: 'air',
    settings: [],
    create: () => (gain ? new BlockFading(() => gain) : undefined),
  };
}
