import { CHIP_BANDWIDTHS_HZ, isSx128xBandwidth } from '@selora/modem';

/** What nearly every network uses. */
const NARROWEST_USUAL_HZ = 62_500;

/**
 * The six narrower bandwidths together cost about as much as 125 kHz, and far more memory to scan.
 * They are searched up to the top of an RTL-SDR's low range, where the rest costs little.
 */
const MAX_RATE_FOR_NARROW_HZ = 300_000;

/** The 2.4 GHz band, with room for a wide recording that is centred outside it. */
const SX128X_CENTRES_HZ = { from: 2.35e9, to: 2.55e9 };

/** The bandwidths to search when none is named: those that fit, and that chips use where it was tuned. */
export function defaultBandwidthsHz(sampleRateHz: number, centreHz = 0): number[] {
  const isAt2400 = centreHz >= SX128X_CENTRES_HZ.from && centreHz <= SX128X_CENTRES_HZ.to;
  return CHIP_BANDWIDTHS_HZ.filter((bandwidthHz) => {
    if (bandwidthHz > sampleRateHz) return false;
    if (isSx128xBandwidth(bandwidthHz)) return isAt2400;
    return bandwidthHz >= NARROWEST_USUAL_HZ || sampleRateHz <= MAX_RATE_FOR_NARROW_HZ;
  });
}
