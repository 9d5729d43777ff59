import { drawGainsOfPower, type FadingName } from '@selora/channel';
import type { Complex, Random } from '@selora/dsp';
import { FadingPower } from '../theory/fading-power.js';
import type { Link } from './link.js';

/** Under this Es/N0, plain LoRa loses two symbols in three at SF7, and more at a higher SF. */
const DEEP_FADE_DB = 3;

/** The fades of a link whose built-in channel has one gain at each antenna for a whole frame. */
export class Fades {
  readonly #sf: number;
  readonly #spec: Parameters<typeof drawGainsOfPower>[0];
  #table: FadingPower | undefined;

  constructor({ sf, channel, stages: { ricianKDb, nakagamiM, antennas } }: Link) {
    this.#sf = sf;
    this.#spec = { channel: channel as FadingName, ricianKDb, nakagamiM, antennas };
  }

  /** Made on demand, since it takes a millisecond and only a weighted run has a use for it. */
  get #power(): FadingPower {
    this.#table ??= new FadingPower(this.#spec);
    return this.#table;
  }

  /** The chance of a fade in which most symbols are lost, whatever the detector. */
  deepFadeChance(snrDb: number): number {
    return this.#power.chanceBelow(DEEP_FADE_DB - snrDb - 10 * Math.log10(2 ** this.#sf));
  }

  /** Each antenna's gain in a fade that has this chance of a deeper one. */
  drawGains(quantile: number, random: Random): Complex[] {
    return drawGainsOfPower(this.#spec, 10 ** (this.#power.quantileDb(quantile) / 10), random);
  }
}
