import {
  type ComplexBuffer,
  NoiseSource,
  Random,
  requireNumber,
  requireOptions,
  requirePositive,
} from '@selora/dsp';
import { AddedBlocks } from '../added-blocks.js';
import { drawKey, type Effect, InPlaceStage, type StageContext, type StageKind } from '../stage.js';

/** What an SNR is measured against. */
export interface SignalLevel {
  /** The power of one chirp, however many overlap; 1 by default. */
  readonly chirpPower?: number;
  /** The sample rate over the LoRa bandwidth; 1 by default. */
  readonly samplesPerChip?: number;
}

const LEVEL_KEYS = ['chirpPower', 'samplesPerChip'] as const;

/**
 * The mean of |noise|² in one sample that gives `snrDb`: one chirp's power over the noise power
 * inside the LoRa bandwidth. The noise is white, so it grows with the sample rate.
 */
export function noisePowerFor(snrDb: number, level: SignalLevel = {}): number {
  requireOptions('noisePowerFor', level, LEVEL_KEYS);
  const { chirpPower = 1, samplesPerChip = 1 } = level;
  // An infinite SNR is a way to ask for no noise.
  if (snrDb !== Infinity) requireNumber('snrDb', snrDb);
  requireNumber('chirpPower', chirpPower, 0);
  requirePositive('samplesPerChip', samplesPerChip);
  return chirpPower * samplesPerChip * 10 ** (-snrDb / 10);
}

/** Additive white Gaussian noise, at the power that {@link noisePowerFor} gives. */
export { NoiseSource as Awgn } from '@selora/dsp';

export interface NoiseSpec {
  readonly snrDb?: number;
}

/** Seeded at the signal's first sample, so it equals one `Awgn.addInto` on the whole signal. */
class Noise extends InPlaceStage {
  readonly #context: StageContext;
  /** Made when first needed, since it reserves a WebAssembly memory. */
  #source: NoiseSource | undefined;
  #random!: Random;
  #isSeeded = false;

  constructor(context: StageContext) {
    super();
    this.#context = context;
  }

  override effect(): Effect {
    return { noisePower: this.#context.noisePower };
  }

  protected override draw(random: Random): void {
    this.#random = random;
  }

  protected change(chunk: ComplexBuffer, startSample: number): void {
    const { noisePower } = this.#context;
    if (startSample === 0) this.#isSeeded = false;
    if (noisePower === 0) return;
    this.#source ??= new NoiseSource();
    if (this.#isSeeded) this.#source.continueInto(chunk, noisePower);
    else this.#source.addInto(chunk, noisePower, this.#random);
    this.#isSeeded = true;
  }
}

export const noise: StageKind<NoiseSpec> = {
  place: 'receiver',
  settings: [
    {
      key: 'snrDb',
      flag: '--snr',
      refersTo: 'chirpPower',
      label: 'SNR',
      unit: 'dB',
      description: "one chirp's power over the noise power inside the LoRa bandwidth",
      kind: 'number',
      min: -300,
      max: Number.POSITIVE_INFINITY,
      isForFiles: true,
    },
  ],
  create: (_, context) => new Noise(context),
};

/** Recordings made from a seed depend on this length. */
const RUNNING_BLOCK_SAMPLES = 4096;

/** Seeded afresh for each block from a generator of its own, and never rewound. */
class RunningNoise extends InPlaceStage {
  readonly #context: StageContext;
  readonly #blocks: AddedBlocks;

  constructor(context: StageContext, random: Random) {
    super();
    let source: NoiseSource | undefined;
    this.#context = context;
    this.#blocks = new AddedBlocks(RUNNING_BLOCK_SAMPLES, (zeros) => {
      source ??= new NoiseSource();
      source.addInto(zeros, context.noisePower, random);
    });
  }

  override effect(): Effect {
    return { noisePower: this.#context.noisePower };
  }

  protected change(chunk: ComplexBuffer): void {
    if (this.#context.noisePower > 0) this.#blocks.addInto(chunk);
  }
}

/** In place of {@link noise}: the noise comes from `random`, whatever the other stages draw. */
export function runningNoise(random: Random): StageKind<NoiseSpec> {
  let antennas = 0;
  const own = (): Random => (antennas++ === 0 ? random : new Random(...drawKey(random)));
  return { ...noise, create: (_, context) => new RunningNoise(context, own()) };
}
