import { createOverlapGrid, requireFiniteSamples } from '@selora/dsp';
import { quote } from '@selora/dsp/spelling';
import type { Link } from '../link.js';
import { type BurstChannel, entryOf, type Plugins } from '../plugins.js';

/** The link's channel, if it is a plugin's. An answer that is not a number is an error that names it. */
export function createPluginChannel(
  link: Link,
  plugins: Plugins,
  samplesPerChip: number,
): BurstChannel | undefined {
  const { channel: name, bandwidthHz } = link;
  const factory = entryOf(plugins.channels, name);
  if (factory === undefined) return undefined;
  const channel = factory(createOverlapGrid(link), {
    parameters: { ...factory.parameters, ...link.parameters },
    bandwidthHz,
    sampleRateHz: samplesPerChip * bandwidthHz,
  });
  if (typeof channel?.apply !== 'function') {
    throw new RangeError(`the channel ${name} must be { apply }, got ${quote(channel)}`);
  }
  return {
    apply(samples, noisePower, random) {
      const gain = channel.apply(samples, noisePower, random);
      if (!Number.isFinite(gain?.re + gain?.im)) {
        const got = gain instanceof Object ? `{ re: ${gain.re}, im: ${gain.im} }` : quote(gain);
        throw new RangeError(`a channel must return the gain, as { re, im }: ${name} gave ${got}`);
      }
      requireFiniteSamples(`the output of the channel ${name}`, samples);
      // The plugin may use one object for every antenna's gain.
      return { re: gain.re, im: gain.im };
    },
  };
}
