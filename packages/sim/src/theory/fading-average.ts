import { FADING_NAMES, NAKAGAMI_M, RICIAN_K_DB } from '@selora/channel';
import { requireInteger, requireNumber, requireOneOf, requireOptions } from '@selora/dsp';
import { gammaLevels, type Level, riceLevels } from './levels.js';

export interface FadingOptions {
  /** `awgn` (the default), `rayleigh`, `rician` or `nakagami`. */
  readonly channel?: string;
  /** The mean SNR: one chirp's power over the noise power in the bandwidth, at one antenna. */
  readonly snrDb: number;
  /** The power of the direct path over that of the scattered ones; 6 dB by default. */
  readonly ricianKDb?: number;
  /** The shape of Nakagami fading, from 0.5 up; 2 by default. */
  readonly nakagamiM?: number;
  /** Antennas that fade independently, and are combined by maximal ratio; 1 by default. */
  readonly antennas?: number;
}

export const FADING_OPTIONS = ['channel', 'snrDb', 'ricianKDb', 'nakagamiM', 'antennas'] as const;
const MAX_SHAPE = 1000;

/**
 * An error rate under block fading, from the same rate in AWGN. With a gain h that is constant
 * over a frame and known, that is exactly the AWGN curve averaged over |h|², where E|h|² = 1.
 * With several antennas, |h|² is the sum over them.
 */
export function averageOverFading(
  awgnCurve: (snrDb: number) => number,
  options: FadingOptions,
): number {
  requireOptions('averageOverFading', options, FADING_OPTIONS);
  return fadingLevels(options).reduce((sum, at) => sum + at.weight * awgnCurve(at.snrDb), 0);
}

/** Σ|h|² over the antennas is `unitDb` times a variate of `gammaDensity`, unless nothing fades. */
export function powerLawOf(options: Omit<FadingOptions, 'snrDb'>): {
  unitDb: number;
  shape: number;
  direct: number;
} {
  const { channel, ricianKDb = RICIAN_K_DB, nakagamiM = NAKAGAMI_M, antennas = 1 } = options;
  requireNumber('nakagamiM', nakagamiM, 0.5, MAX_SHAPE);
  requireInteger('antennas', antennas, 1, MAX_SHAPE);
  if (channel === 'nakagami') {
    return { unitDb: -10 * Math.log10(nakagamiM), shape: nakagamiM * antennas, direct: 0 };
  }
  const factor = channel === 'rician' ? 10 ** (ricianKDb / 10) : 0;
  return { unitDb: -10 * Math.log10(factor + 1), shape: antennas, direct: antennas * factor };
}

/** The SNRs that a frame may meet, each with its chance: the nodes of {@link averageOverFading}. */
export function fadingLevels(options: FadingOptions): Level[] {
  const { channel = 'awgn', snrDb, ricianKDb = RICIAN_K_DB, antennas = 1 } = options;
  requireOneOf('channel', channel, FADING_NAMES);
  const law = powerLawOf(options);
  if (!Number.isFinite(snrDb + ricianKDb)) {
    throw new RangeError(`snrDb and ricianKDb must be finite, got ${snrDb} and ${ricianKDb}`);
  }
  if (channel === 'awgn') return [{ snrDb: snrDb + 10 * Math.log10(antennas), weight: 1 }];
  const unitSnrDb = snrDb + law.unitDb;
  if (channel === 'nakagami' || antennas > 1) return gammaLevels(unitSnrDb, law.shape, law.direct);
  return riceLevels(unitSnrDb, Math.sqrt(law.direct));
}
