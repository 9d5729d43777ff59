import { type Complex, type ComplexBuffer, type Random, requireOneOf } from '@selora/dsp';

export const CHANNEL_NAMES = ['awgn', 'rayleigh', 'rician'] as const;
export type ChannelName = (typeof CHANNEL_NAMES)[number];

/**
 * The gain h of a block-fading channel, constant over a frame, with a mean |h|² of 1.
 *
 * @param ricianKDb For `rician`: the power of the direct path over that of the scattered ones.
 */
export function drawGain(channel: ChannelName, random: Random, ricianKDb = 6): Complex {
  requireOneOf('channel', channel, CHANNEL_NAMES);
  if (channel === 'awgn') return { re: 1, im: 0 };
  const scatteredPower = channel === 'rayleigh' ? 1 : 1 / (1 + 10 ** (ricianKDb / 10));
  const deviation = Math.sqrt(scatteredPower / 2);
  return {
    re: Math.sqrt(1 - scatteredPower) + deviation * random.gaussian(),
    im: deviation * random.gaussian(),
  };
}

/** Multiplies every sample by `gain`, in place. */
export function applyGain({ re, im }: ComplexBuffer, gain: Complex): void {
  const { re: gainRe, im: gainIm } = gain;
  for (let n = 0; n < re.length; n++) {
    const x = re[n];
    re[n] = x * gainRe - im[n] * gainIm;
    im[n] = x * gainIm + im[n] * gainRe;
  }
}
