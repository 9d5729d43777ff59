import { CHANNEL_NAMES } from '@selora/channel';
import { requireOneOf } from '@selora/dsp';
import { riceDensity } from './distributions.js';

export interface FadingOptions {
  /** `awgn` (the default), `rayleigh` or `rician`. */
  readonly channel?: string;
  /** The mean SNR: one chirp's power over the noise power in the bandwidth. */
  readonly snrDb: number;
  /** The power of the direct path over that of the scattered ones; 6 dB by default. */
  readonly ricianKDb?: number;
}

/**
 * An error rate under block fading, from the same rate in AWGN. With a gain h that is constant
 * over a frame and known, that is exactly the AWGN curve averaged over |h|², where E|h|² = 1.
 */
export function averageOverFading(
  awgnCurve: (snrDb: number) => number,
  options: FadingOptions,
): number {
  return fadingLevels(options).reduce((sum, at) => sum + at.weight * awgnCurve(at.snrDb), 0);
}

/** The SNRs that a frame may meet, each with its chance: the nodes of {@link averageOverFading}. */
export function fadingLevels(options: FadingOptions): { snrDb: number; weight: number }[] {
  const { channel = 'awgn', snrDb, ricianKDb = 6 } = options;
  requireOneOf('channel', channel, CHANNEL_NAMES);
  if (!Number.isFinite(snrDb + ricianKDb)) {
    throw new RangeError(`snrDb and ricianKDb must be finite, got ${snrDb} and ${ricianKDb}`);
  }
  if (channel === 'awgn') return [{ snrDb, weight: 1 }];

  // In units of the scattered paths' amplitude, |h| is Rice-distributed about `direct`.
  const factor = channel === 'rician' ? 10 ** (ricianKDb / 10) : 0;
  const direct = Math.sqrt(factor);
  const unitSnrDb = snrDb - 10 * Math.log10(factor + 1);
  // Equal steps in dB resolve the deep fades, which make the errors at a high mean SNR.
  const stepDb = Math.min(0.25, 2 / direct);
  const lowestDb = direct > 30 ? 20 * Math.log10(direct - 27) : -100 - Math.max(0, unitSnrDb);
  const levels = [];
  for (let levelDb = 20 * Math.log10(direct + 7); levelDb > lowestDb; levelDb -= stepDb) {
    const radius = 10 ** (levelDb / 20);
    const weight = (riceDensity(radius, direct) * radius * stepDb * Math.LN10) / 20;
    levels.push({ snrDb: unitSnrDb + levelDb, weight });
  }
  return levels;
}
