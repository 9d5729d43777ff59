import {
  type Complex,
  type ComplexBuffer,
  concatComplex,
  Random,
  requireComplexBuffer,
  requireInteger,
  requireNumber,
  requireOneOf,
  requireOptions,
} from '@selora/dsp';
import { type ChannelSpec, checkChannelSpec } from './spec.js';
import {
  drawKey,
  type Effect,
  NO_SAMPLES,
  PLACES,
  type Place,
  type Signal,
  type Stage,
  type StageKind,
} from './stage.js';
import { BlockFading } from './stages/fading.js';
import { STAGES } from './stages/index.js';
import { noisePowerFor } from './stages/noise.js';
import { type ChannelState, joinEffects, type StateSpan, stateOf } from './state.js';

export interface ChainOptions {
  /** Runs only the stages of these places, so that others can run at another sample rate. */
  readonly places?: readonly Place[];
  /** The kinds of stage, in order: `STAGES` by default. Add your own to a copy of that list. */
  readonly stages?: readonly StageKind[];
}

const OPTION_KEYS = ['places', 'stages'] as const;

/**
 * The stages that a spec asks for, in order, once for each antenna. Make it once, and `reset` it
 * for each signal; until then it is as if reset with `new Random(0)`.
 *
 * It takes over the samples that it is given: where it can, it changes them in place.
 */
export class Chain {
  readonly #signal: Required<Omit<Signal, 'meanPower'>>;
  readonly #antennas: Stage[][];
  readonly #shared = new Random();
  #snrDb = Number.POSITIVE_INFINITY;
  #noisePower = 0;
  #meanPower = 0;

  constructor(spec: ChannelSpec, signal: Signal, options: ChainOptions = {}) {
    requireOptions('Chain', options, OPTION_KEYS);
    const { places = PLACES, stages = STAGES } = options;
    for (const place of places) requireOneOf('a place', place, PLACES);
    const { sampleRateHz, bandwidthHz, chirpPower = 1, meanPower = chirpPower, sf = 7 } = signal;
    const kinds = stages.filter(({ place }) => places.includes(place));
    checkChannelSpec(spec, signal, kinds);
    this.#signal = { sampleRateHz, bandwidthHz, chirpPower, sf };
    this.meanPower = meanPower;
    this.snrDb = spec.snrDb ?? Number.POSITIVE_INFINITY;
    this.#antennas = Array.from({ length: spec.antennas ?? 1 }, () => this.#build(spec, kinds));
    this.reset(new Random(0));
  }

  /** One chirp's power, at a gain of 1, over the noise power in the bandwidth. Set it between signals. */
  get snrDb(): number {
    return this.#snrDb;
  }

  set snrDb(snrDb: number) {
    const { sampleRateHz, bandwidthHz, chirpPower } = this.#signal;
    const power = noisePowerFor(snrDb, { chirpPower, samplesPerChip: sampleRateHz / bandwidthHz });
    if (!Number.isFinite(power)) {
      throw new RangeError(`no noise gives an SNR of ${snrDb} dB at chirp power ${chirpPower}`);
    }
    this.#snrDb = snrDb;
    this.#noisePower = power;
  }

  /** The power that a back-off and a converter's range refer to. Set it between signals. */
  get meanPower(): number {
    return this.#meanPower;
  }

  set meanPower(power: number) {
    requireNumber('meanPower', power, 0);
    this.#meanPower = power;
  }

  /** Whether the signal meets one constant gain and no delay, at each antenna. */
  get isFlat(): boolean {
    const { paths } = this.#effect(0);
    return paths.length === 1 && paths[0].delaySamples === 0 && !paths[0].moves;
  }

  /** Starts a signal, and draws the channel for it. The noise draws at the first sample. */
  reset(random: Random): void {
    if (this.#antennas.length === 1) {
      for (const stage of this.#antennas[0]) stage.reset(random, random);
      return;
    }
    const key = drawKey(random);
    for (const stages of this.#antennas) {
      this.#shared.reseed(...key);
      for (const stage of stages) stage.reset(random, this.#shared);
    }
  }

  /** Gives the block fading these gains, one for each antenna, until the next `reset`. */
  setFadingGains(gains: readonly Complex[]): void {
    const { length } = this.#antennas;
    if (gains?.length !== length) {
      throw new RangeError(`this chain needs ${length} gains, got ${gains?.length}`);
    }
    for (const [antenna, stages] of this.#antennas.entries()) {
      const fading = stages.find((stage) => stage instanceof BlockFading);
      if (fading === undefined) throw new RangeError('this chain has no block fading');
      fading.setGain(gains[antenna]);
    }
  }

  /** The output that this chunk completes, at each antenna. */
  push(chunk: ComplexBuffer): ComplexBuffer[] {
    requireComplexBuffer('the samples', chunk);
    const last = this.#antennas.length - 1;
    return this.#antennas.map((stages, antenna) =>
      stages.reduce(
        (samples, stage) => stage.push(samples),
        antenna === last ? chunk : concatComplex([chunk]),
      ),
    );
  }

  /** The last of the output. Another signal then meets the same channel, with fresh noise. */
  flush(): ComplexBuffer[] {
    return this.#antennas.map((stages) =>
      stages.reduce((samples, stage) => join(stage.push(samples), stage.flush()), NO_SAMPLES),
    );
  }

  /** Pushes a whole signal and flushes. */
  apply(samples: ComplexBuffer): ComplexBuffer[] {
    const heads = this.push(samples);
    return this.flush().map((tail, antenna) => join(heads[antenna], tail));
  }

  /** The sum of the paths' gains, which is the gain at the centre of the band. */
  gain(antenna = 0, sample = 0): Complex {
    requireInteger('antenna', antenna, 0, this.#antennas.length - 1);
    const sum = { re: 0, im: 0 };
    for (const path of this.#effect(antenna).paths) {
      const { re, im } = path.gainAt(sample);
      sum.re += re;
      sum.im += im;
    }
    return sum;
  }

  /** What the chain did. Ask after the signal has passed, since a distortion is measured on it. */
  state(span: StateSpan): ChannelState {
    const effects = this.#antennas.map((_, antenna) => this.#effect(antenna));
    return stateOf(effects, span);
  }

  #effect(antenna: number): Required<Effect> {
    return joinEffects(this.#antennas[antenna].map((stage) => stage.effect()));
  }

  #build(spec: ChannelSpec, kinds: readonly StageKind[]): Stage[] {
    const chain = this;
    const stages: Stage[] = [];
    for (const kind of kinds) {
      const earlier = [...stages];
      const stage = kind.create(spec, {
        ...this.#signal,
        get meanPower(): number {
          return chain.#meanPower;
        },
        get noisePower(): number {
          return chain.#noisePower;
        },
        get inputPower(): number {
          return earlier.reduce((sum, each) => {
            const { noisePower = 0, interferencePower = 0 } = each.effect();
            return sum + noisePower + interferencePower;
          }, chain.#meanPower);
        },
      });
      if (stage) stages.push(stage);
    }
    return stages;
  }
}

function join(head: ComplexBuffer, tail: ComplexBuffer): ComplexBuffer {
  return tail.re.length === 0 ? head : concatComplex([head, tail]);
}
