// One gain for a whole signal: its laws, and how it is drawn and applied.
import {
  type Complex,
  type ComplexBuffer,
  type Random,
  requireComplexBuffer,
  requireOneOf,
} from '@selora/dsp';
import { quote } from '@selora/dsp/spelling';
import { drawGamma } from './gamma.js';
import { requireSetting, type Setting } from './setting.js';
import { fromDb, phasor } from './stage.js';

/** The channels whose gain is a constant and a Gaussian part. */
export const CHANNEL_NAMES = ['awgn', 'rayleigh', 'rician'] as const;
export type ChannelName = (typeof CHANNEL_NAMES)[number];

/** Every value of a spec's `channel`. */
export const FADING_NAMES = [...CHANNEL_NAMES, 'nakagami'] as const;
export type FadingName = (typeof FADING_NAMES)[number];

/** What holds where a spec is silent. The Rician factor is that of the SE-LoRa paper. */
export const RICIAN_K_DB = 6;
export const NAKAGAMI_M = 2;

export const NAKAGAMI_SETTING: Setting<'nakagamiM'> = {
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

export function requireGain(gain: Complex): void {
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
