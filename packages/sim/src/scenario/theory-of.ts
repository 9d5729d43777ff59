import type { Plugins } from '../link/plugins.js';
import type { Throughput } from '../link/scheme.js';
import { schemeOf } from '../link/schemes/index.js';
import type { TheoryOptions } from '../theory/plain-lora.js';
import { OPTIONAL_SETTINGS } from './optional-settings.js';
import { hasBuiltInChannel, linkOf, receiverOf, type Settings } from './settings.js';

/** The optional settings that the closed forms cover. */
const COVERED = ['nakagamiM', 'antennas'];

export function fadingOf(settings: Settings): Omit<TheoryOptions, 'snrDb'> {
  const { sf, channel, ricianKDb, nakagamiM, antennas } = settings;
  return { sf, channel, ricianKDb, nakagamiM, antennas } as Omit<TheoryOptions, 'snrDb'>;
}

/**
 * What `theorySer` needs for plain LoRa beside a curve with these settings. Undefined where no
 * closed form holds: for coded frames, a plugin's channel, or any stage but block fading.
 */
export function theoryOf(settings: Settings): Omit<TheoryOptions, 'snrDb'> | undefined {
  const isChanged = OPTIONAL_SETTINGS.some(
    ({ key, fallback }) => !COVERED.includes(key) && key in settings && settings[key] !== fallback,
  );
  if (isChanged || receiverOf(settings) || !hasBuiltInChannel(settings)) return undefined;
  return { ...fadingOf(settings), coherent: settings.detector !== 'non-coherent' };
}

/** The mean power and the bits a chip of a curve with these settings. */
export function throughputOf(settings: Settings, plugins?: Plugins): Throughput {
  const link = linkOf(settings);
  return schemeOf(link, plugins).throughput(link);
}

/** What is added to the SNR of one chirp to give Eb/N0, for bits before any code. */
export function ebn0OffsetDb(settings: Settings, plugins?: Plugins): number {
  const { meanPower, bitsPerChip } = throughputOf(settings, plugins);
  return 10 * Math.log10(meanPower / bitsPerChip);
}
