// All that any detector or receiver of the simulator is told. Nothing else reads the truth.
import type { Complex, Random } from '@selora/dsp';
import { multiply, scaleAntenna } from './gains.js';
import type { Link } from './link.js';
import type { Arrival } from './medium/medium.js';
import { ReceptionMaker } from './reception.js';
import type { Reception, Told, Transmission } from './scheme.js';

/** Holds the truth about one frame, and has a method for each kind of knowledge. */
export class Teller {
  /** What the true gain is multiplied by. */
  readonly #gainError: Complex;
  readonly #gainNoisePower: number;
  readonly #maker: ReceptionMaker;
  #transmission!: Transmission<unknown>;
  #arrival!: Arrival;
  #random!: Random;
  #reception: Reception | undefined;

  constructor(link: Link, meanPower: number) {
    const { gainErrorDb = 0, gainErrorDeg = 0, gainNoiseDb } = link;
    this.#maker = new ReceptionMaker(link.sf, meanPower);
    const [size, angle] = [10 ** (gainErrorDb / 20), (gainErrorDeg * Math.PI) / 180];
    this.#gainError = { re: size * Math.cos(angle), im: size * Math.sin(angle) };
    this.#gainNoisePower = gainNoiseDb === undefined ? 0 : 10 ** (gainNoiseDb / 10);
  }

  /** @param random The frame's stream, from which nothing else draws after this. */
  load(transmission: Transmission<unknown>, arrival: Arrival, random: Random): void {
    this.#transmission = transmission;
    this.#arrival = arrival;
    this.#random = random;
    this.#reception = undefined;
  }

  /** The samples, and no more. */
  nothing(): Told<unknown>['nothing'] {
    return this.#arrival.antennas;
  }

  /**
   * The timing, the agreed symbols, the power of the noise and of any distortion, and the channel:
   * every path at every antenna and time, as exact as the gain error leaves it. Interferers are not
   * told.
   */
  channel(): Told<unknown>['channel'] {
    this.#reception ??= this.#receive();
    return this.#reception;
  }

  /** The data too. */
  everything(): Told<unknown>['everything'] {
    return { ...this.channel(), sent: this.#transmission.data };
  }

  #receive(): Reception {
    const arrival = this.#arrival;
    const { antennas } = arrival;
    const { known = [] } = this.#transmission;
    if ('gain' in arrival) {
      const { gain, noisePower } = arrival;
      const { re, im } = multiply(gain, this.#gainError);
      const noise = this.#drawGainNoise(1);
      const told = { re: re + noise.re, im: im + noise.im };
      return { samples: antennas[0], gain: told, known, noisePower };
    }
    const state = arrival.state();
    const [, paths] = state.taps.shape;
    for (const antenna of antennas.keys()) {
      const noises = Array.from({ length: paths }, () => this.#drawGainNoise(1 / paths));
      scaleAntenna(state, antenna, this.#gainError, noises);
    }
    return this.#maker.make(antennas, state, arrival.frameSamples, known);
  }

  #drawGainNoise(share: number): Complex {
    const deviation = Math.sqrt((share * this.#gainNoisePower) / 2);
    if (deviation === 0) return { re: 0, im: 0 };
    return { re: deviation * this.#random.gaussian(), im: deviation * this.#random.gaussian() };
  }
}
