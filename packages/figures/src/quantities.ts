// What an axis can show, and its title.
import { RATES, type Rate } from '@selora/sim';

/** Ways to state the signal's level. */
export const LEVELS = ['snr', 'total-snr', 'ebn0'] as const;
/** On the y axis, a level is the one that a search found for its target. */
export const Y_QUANTITIES = [...RATES, ...LEVELS, 'efficiency'] as const;

export type Level = (typeof LEVELS)[number];
export type YQuantity = (typeof Y_QUANTITIES)[number];

export const AXIS_TITLES: Readonly<Record<YQuantity, string>> = {
  snr: 'SNR of one chirp, in the LoRa bandwidth (dB)',
  'total-snr': 'SNR of all chirps, in the LoRa bandwidth (dB)',
  ebn0: 'Eb/N0 per uncoded bit (dB)',
  ser: 'Symbol error rate',
  ber: 'Bit error rate',
  fer: 'Frame error rate',
  efficiency: 'Spectral efficiency (bit/s/Hz)',
};

export const LEVEL_NAMES: Readonly<Record<Level, string>> = {
  snr: 'SNR',
  'total-snr': 'Total SNR',
  ebn0: 'Eb/N0',
};

export function isLevel(name: string | undefined): name is Level {
  return LEVELS.some((level) => level === name);
}

export function isRate(name: string | undefined): name is Rate {
  return RATES.some((rate) => rate === name);
}
