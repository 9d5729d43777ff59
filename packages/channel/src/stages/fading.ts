import type { Complex, ComplexBuffer, Random } from '@selora/dsp';
import { Fade } from '../fade.js';
import {
  applyGain,
  drawGain,
  FADING_NAMES,
  type FadingName,
  NAKAGAMI_SETTING,
  RICIAN_K_DB,
  requireGain,
} from '../gain.js';
import { type Effect, fixedPath, fromDb, InPlaceStage, type StageKind } from '../stage.js';
import { type EchoSpec, hasFadingTaps } from '../taps.js';

export interface FadingSpec {
  readonly channel?: FadingName;
  readonly ricianKDb?: number;
  readonly nakagamiM?: number;
  readonly dopplerHz?: number;
}

/** A fade is followed sample by sample, so it must be far slower than the samples. */
const MAX_DOPPLER_TURNS_PER_SAMPLE = 0.1;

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
