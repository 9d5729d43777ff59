import type { Complex } from '@selora/dsp';
import type { ChirpSums } from '@selora/dsp/internal';

/** One scalar measurement. An infinite variance means that the chirp says nothing about it. */
export interface Reading {
  readonly value: number;
  readonly variance: number;
}

/** What one chirp says about the track that it was read with: the truth less that track. */
export interface Measurement {
  readonly phaseTurns: Reading;
  /** Frequency less delay: where an unshifted up-chirp's peak lies. */
  readonly difference: Reading;
  /** Frequency plus delay: where an unshifted down-chirp's peak lies. */
  readonly sum: Reading;
}

/** Beyond this the filter's own distortion, which depends on the symbol, outweighs the noise. */
const MAX_SYMBOL_SNR = 150;

const TURN = 2 * Math.PI;

/** Rounding to float32 leaves noise of this part of a signal's power. */
export const ROUNDING_SHARE = 1e-6;

/** A direction with less weight than this is one that the chirp's shift hides. */
const MIN_WEIGHT = 0.1;

export function powerOf({ re, im }: Complex): number {
  return re * re + im * im;
}

/** The noise power of one bin, from what a correlation leaves unexplained. */
export function binNoiseOf({ plain, energy }: ChirpSums, chips: number): number {
  return Math.max(energy - powerOf(plain) / chips, ROUNDING_SHARE * energy, Number.MIN_VALUE);
}

/**
 * An error of f bins and d chips leaves a chirp with the phase 2π(f r - d g), where r is the time
 * from its middle and g its frequency. Because g folds and r does not, the two are correlated by
 * only ρ = 1 - 6x(1 - x) at the shift xM, so random data tells a carrier error from a timing error
 * even with no phase reference. Along r + g and r - g the two readings are independent.
 */
export function measureChirp(
  sums: ChirpSums,
  binNoise: number,
  chirp: { readonly shiftFraction: number; readonly down: boolean },
): Measurement {
  const { plain } = sums;
  const power = powerOf(plain);
  const snr = Math.min(power / binNoise, MAX_SYMBOL_SNR);
  const slope = ({ re, im }: Complex): number => (im * plain.re - re * plain.im) / power;
  const byTime = slope(sums.byTime);
  const byFrequency = slope(sums.byFrequency);
  const correlation = 1 - 6 * chirp.shiftFraction * (1 - chirp.shiftFraction);
  const reading = (value: number, weight: number): Reading =>
    weight < MIN_WEIGHT || !(power > 0)
      ? { value: 0, variance: Number.POSITIVE_INFINITY }
      : { value: (12 * value) / (TURN * weight), variance: 12 / (TURN * TURN * weight * snr) };
  const along = reading(byTime + byFrequency, 1 + correlation);
  const across = reading(byTime - byFrequency, 1 - correlation);
  return {
    phaseTurns: {
      value: Math.atan2(plain.im, plain.re) / TURN,
      variance: power > 0 ? 1 / (2 * TURN * TURN * snr) : Number.POSITIVE_INFINITY,
    },
    difference: chirp.down ? across : along,
    sum: chirp.down ? along : across,
  };
}
