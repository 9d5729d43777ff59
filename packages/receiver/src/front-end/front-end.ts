import { type Complex, type ComplexBuffer, copyComplexInto, viewComplex } from '@selora/dsp';
import { type Arena, Conditioner, Halver, Mixer } from '@selora/dsp/internal';
import { median } from '../median.js';
import type { FrontEndPlan } from './plan.js';
import { RING_MARGIN, SampleRing } from './sample-ring.js';

/** The DC level is the median of this many block means, so that one loud block cannot move it. */
const DC_BLOCKS = 5;

/**
 * Cuts the input into blocks of one size, which is why no result depends on how it was pushed. It
 * cleans each block, centres each channel, and halves the rate again and again: once for all
 * bandwidths, spreading factors and polarities.
 */
export class FrontEnd {
  static words({ blockLength, capacities }: FrontEndPlan, channelCount: number): number {
    const rings = capacities.reduce((sum, capacity) => sum + 2 * (capacity + 2 * RING_MARGIN), 0);
    return 3 * blockLength + channelCount * rings;
  }

  /** For each channel, its stream at each stage. */
  readonly channels: readonly (readonly SampleRing[])[];
  samples = 0;
  invalidSamples = 0;
  readonly #block: ComplexBuffer;
  readonly #conditioner: Conditioner;
  readonly #mixer: Mixer;
  readonly #halver: Halver;
  #filled = 0;
  #means: Complex[] = [];

  /** @param offsets The centre of each channel, in cycles a sample. */
  constructor(
    arena: Arena,
    { blockLength, capacities }: FrontEndPlan,
    private readonly offsets: readonly number[],
  ) {
    this.#block = arena.complex(blockLength);
    this.#conditioner = new Conditioner(arena);
    this.#mixer = new Mixer(arena);
    this.#halver = new Halver(arena, blockLength / 2);
    this.channels = offsets.map(() =>
      capacities.map((capacity, stage) => new SampleRing(arena, blockLength >> stage, capacity)),
    );
  }

  /** Where input sample 0 lies in a stage's stream. */
  static delayAt(stage: number): number {
    return Halver.delay * (1 - 2 ** -stage);
  }

  /** Takes samples, and calls `onBlock` whenever the streams have grown. */
  push(samples: ComplexBuffer, onBlock: () => void): void {
    const blockLength = this.#block.re.length;
    for (let start = 0; start < samples.re.length; ) {
      const part = viewComplex(samples, start, start + blockLength - this.#filled);
      copyComplexInto(part, this.#block, this.#filled);
      start += part.re.length;
      this.#filled += part.re.length;
      this.samples += part.re.length;
      if (this.#filled < blockLength) return;
      this.finishBlock();
      onBlock();
    }
  }

  /** Passes the block on, padded with zeros if it is not full. */
  finishBlock(): void {
    const block = this.#block;
    this.#padBlock();
    const { invalid, sum } = this.#conditioner.zeroInvalid(block);
    this.invalidSamples += invalid;
    if (this.#filled > invalid) {
      this.#conditioner.subtract(block, this.#dcLevel(sum, this.#filled - invalid));
      this.#padBlock();
    }
    this.#filled = 0;
    for (const [channel, rings] of this.channels.entries()) {
      const turnsPerSample = -this.offsets[channel];
      const phaseTurns = (turnsPerSample * rings[0].written) % 1;
      const centred = rings[0].nextBlock();
      if (turnsPerSample === 0) copyComplexInto(block, centred);
      else this.#mixer.mixInto(block, centred, { phaseTurns, turnsPerSample, conjugate: false });
      for (let stage = 1; stage < rings.length; stage++) {
        this.#halver.halveInto(
          rings[stage - 1].lastBlock(2 * Halver.delay),
          rings[stage].nextBlock(),
        );
      }
    }
  }

  reset(): void {
    this.samples = 0;
    this.invalidSamples = 0;
    this.#filled = 0;
    this.#means = [];
    for (const ring of this.channels.flat()) ring.written = 0;
  }

  #padBlock(): void {
    this.#block.re.fill(0, this.#filled);
    this.#block.im.fill(0, this.#filled);
  }

  #dcLevel(sum: Complex, count: number): Complex {
    const means = this.#means;
    // The mean of a few samples at the end of the stream would be signal, not DC.
    if (means.length === 0 || 2 * count > this.#block.re.length) {
      means.push({ re: sum.re / count, im: sum.im / count });
    }
    if (means.length > DC_BLOCKS) means.shift();
    return { re: median(means.map(({ re }) => re)), im: median(means.map(({ im }) => im)) };
  }
}
