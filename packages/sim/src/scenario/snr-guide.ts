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
