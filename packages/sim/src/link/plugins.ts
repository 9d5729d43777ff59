import type { DetectorFactory } from '@selora/detect';
import type { Complex, ComplexBuffer, OverlapGrid, Random } from '@selora/dsp';
import type { Link } from './link.js';
import type { Scheme } from './scheme.js';

/** What happens to a burst or a coded frame in place of the built-in fading and noise. */
export interface BurstChannel {
  /**
   * Changes the samples in place, noise included, and returns the gain that the detector is told.
   * `noisePower` is the mean |noise|² of one sample at the point's SNR, for chirps of power 1.
   * Take all randomness from `random`, and keep nothing from one burst to the next.
   */
  apply(samples: ComplexBuffer, noisePower: number, random: Random): Complex;
}

/** What a plugin's channel is made for. */
export interface ChannelContext {
  /** One value of each of the scenario's `parameters`, over the factory's own. */
  readonly parameters: Link['parameters'];
  readonly bandwidthHz: number;
  /** The bandwidth, unless the full receiver or a stage needs more. */
  readonly sampleRateHz: number;
}

/** Makes a channel for one grid. The channel is then used for many bursts. */
export type BurstChannelFactory = (grid: OverlapGrid) => BurstChannel;

/** A {@link BurstChannelFactory} that may take parameters. */
export interface ChannelFactory {
  (grid: OverlapGrid, context: ChannelContext): BurstChannel;
  /** The parameters that it takes, with their defaults. With these, a misspelt one is refused. */
  readonly parameters?: Link['parameters'];
}

/** Detectors, channels and schemes of your own, by the names that a scenario gives them. */
export interface Plugins {
  readonly detectors?: Readonly<Record<string, DetectorFactory>>;
  readonly channels?: Readonly<Record<string, ChannelFactory>>;
  // biome-ignore lint/suspicious/noExplicitAny: each scheme has its own kinds of data.
  readonly schemes?: Readonly<Record<string, Scheme<any, any>>>;
}

/** The entry of a table of plugins or detectors, and never a property that all objects inherit. */
export function entryOf<Entry>(
  table: Readonly<Record<string, Entry>> | undefined,
  name: string,
): Entry | undefined {
  return table !== undefined && Object.hasOwn(table, name) ? table[name] : undefined;
}
