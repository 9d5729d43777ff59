import type { Goal } from '../engine/stopping.js';
import { rememberedSnrDb } from '../theory/plain-lora.js';
import { hasBuiltInChannel, type Settings } from './settings.js';
import { fadingOf } from './theory-of.js';

/** The values of plain LoRa's SER at which a sweep with no SNR given is run. */
export const DEFAULT_SERS = [1e-1, 3e-2, 1e-2, 1e-3, 1e-4];

/** Where plain LoRa has a given SER with a curve's fading and antennas, to 0.5 dB. */
export function guideSnrDb(settings: Settings, ser: number): number {
  const channel = hasBuiltInChannel(settings) ? settings.channel : 'awgn';
  const snrDb = rememberedSnrDb({ ...fadingOf({ ...settings, channel }), ser });
  return Math.floor(2 * snrDb + 0.5) / 2;
}

/** Where the search for a target starts: about where plain LoRa reaches it. */
export function guessCrossingDb(
  settings: Settings,
  { rate, target }: Goal,
  frameSymbols: number,
): number {
  // A fade takes the whole frame; in AWGN any one of its symbols may lose it.
  if (rate === 'fer' && settings.channel === 'awgn')
    return guideSnrDb(settings, target / frameSymbols);
  // About half the bits of a wrong symbol are wrong.
  return guideSnrDb(settings, rate === 'ber' ? 2 * target : target);
}
