import { CHANNEL_NAMES } from '@selora/channel';
import { DETECTOR_NAMES, type DetectorFactory, requireFeasible } from '@selora/detect';
import {
  type Complex,
  type ComplexBuffer,
  createOverlapGrid,
  MAX_SF,
  type OverlapGrid,
  type Random,
  requireInteger,
} from '@selora/dsp';
import { unknownName } from '@selora/dsp/spelling';
import type { Scenario } from './scenario/schema.js';

/** What happens to a burst between the transmitter and the detector. */
export interface BurstChannel {
  /**
   * Changes the samples in place, noise included, and returns the gain that the detector is told.
   * `noisePower` is the mean |noise|² of one sample at the point's SNR, for chirps of power 1.
   * Take all randomness from `random`, and keep nothing from one burst to the next.
   */
  apply(samples: ComplexBuffer, noisePower: number, random: Random): Complex;
}

/** Makes a channel for one grid. The channel is then used for many bursts. */
export type BurstChannelFactory = (grid: OverlapGrid) => BurstChannel;

/** Detectors and channels of your own, by the names that a scenario gives them. */
export interface Plugins {
  readonly detectors?: Readonly<Record<string, DetectorFactory>>;
  readonly channels?: Readonly<Record<string, BurstChannelFactory>>;
}

/** Throws unless every detector and channel of the scenario exists and can do its job. */
export function requireRunnable(scenario: Scenario, plugins: Plugins): void {
  requireNames('detector', scenario.detector ?? [], DETECTOR_NAMES, plugins.detectors);
  const channels = scenario.receiver === undefined ? plugins.channels : {};
  requireNames('channel', scenario.channel, CHANNEL_NAMES, channels);
  const builtIn = DETECTOR_NAMES.filter((name) => scenario.detector?.includes(name));
  for (const sf of scenario.sf) {
    if (scenario.receiver !== undefined) requireInteger('sf with a receiver', sf, 7, MAX_SF);
    for (const overlap of scenario.overlap) {
      const grid = createOverlapGrid({ sf, overlap, phaseLaw: scenario.phaseLaw });
      for (const name of builtIn) requireFeasible(name, grid, scenario.symbols);
    }
  }
}

function requireNames(
  kind: string,
  used: readonly string[],
  builtIn: readonly string[],
  factories: Readonly<Record<string, unknown>> = {},
): void {
  for (const [name, factory] of Object.entries(factories)) {
    if (builtIn.includes(name)) throw new RangeError(`${name} is a built-in ${kind}: rename yours`);
    if (typeof factory !== 'function') {
      throw new RangeError(`the ${kind} ${name} must be a function that takes the grid`);
    }
  }
  const names = [...builtIn, ...Object.keys(factories)];
  for (const name of used) if (!names.includes(name)) throw unknownName(kind, name, names);
}
