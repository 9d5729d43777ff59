/** What an SNR is measured against. */
export interface SignalLevel {
  /** The power of one chirp, however many overlap; 1 by default. */
  readonly chirpPower?: number;
  /** The sample rate over the LoRa bandwidth; 1 by default. */
  readonly samplesPerChip?: number;
}

/**
 * The mean of |noise|² in one sample that gives `snrDb`: one chirp's power over the noise power
 * inside the LoRa bandwidth. The noise is white, so it grows with the sample rate.
 */
export function noisePowerFor(snrDb: number, level: SignalLevel = {}): number {
  const { chirpPower = 1, samplesPerChip = 1 } = level;
  return chirpPower * samplesPerChip * 10 ** (-snrDb / 10);
}

/** Additive white Gaussian noise, at the power that {@link noisePowerFor} gives. */
export { NoiseSource as Awgn } from '@selora/dsp';
