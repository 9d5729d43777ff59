import { Awgn, applyGain, drawGain, type FadingName, noisePowerFor } from '@selora/channel';
import type { Complex, ComplexBuffer, Random } from '@selora/dsp';
import { Fades } from '../fades.js';
import type { Link } from '../link.js';
import type { BurstChannel, Plugins } from '../plugins.js';
import type { Arrival, Medium } from './medium.js';
import { createPluginChannel } from './plugin-channel.js';

/**
 * Block fading and noise, or a plugin's channel, and no other stage. It is the fast twin of
 * `ChainMedium`, with the same draws: a frame at SF7 takes 40 µs, and the chains would add 3.
 */
export class FlatMedium implements Medium {
  readonly sentSamplesPerChip: number;
  readonly #link: Link;
  readonly #plugin: BurstChannel | undefined;
  readonly #fades: Fades;
  readonly #noise = new Awgn();
  #gain: Complex = { re: 1, im: 0 };
  #snrDb = Number.NaN;
  #noisePower = 0;

  constructor(link: Link, samplesPerChip: number, plugins: Plugins) {
    this.sentSamplesPerChip = samplesPerChip;
    this.#link = link;
    this.#fades = new Fades(link);
    this.#plugin = createPluginChannel(link, plugins, samplesPerChip);
  }

  draw(snrDb: number, random: Random, fadeQuantile?: number): void {
    const { channel, stages } = this.#link;
    if (fadeQuantile !== undefined) [this.#gain] = this.#fades.drawGains(fadeQuantile, random);
    else if (this.#plugin === undefined && channel !== 'awgn') {
      this.#gain = drawGain(channel as FadingName, random, stages.ricianKDb, stages.nakagamiM);
    }
    if (snrDb === this.#snrDb) return;
    this.#snrDb = snrDb;
    this.#noisePower = noisePowerFor(snrDb, { samplesPerChip: this.sentSamplesPerChip });
  }

  carry(samples: ComplexBuffer, random: Random): Arrival {
    const noisePower = this.#noisePower;
    if (this.#plugin !== undefined) {
      this.#gain = this.#plugin.apply(samples, noisePower, random);
    } else {
      if (this.#link.channel !== 'awgn') applyGain(samples, this.#gain);
      this.#noise.addInto(samples, noisePower, random);
    }
    return { antennas: [samples], gain: this.#gain, noisePower };
  }
}
