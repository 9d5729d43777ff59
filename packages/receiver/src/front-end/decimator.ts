import { type ComplexBuffer, copyComplexInto } from '@selora/dsp';
import { type Arena, Halver, Mixer } from '@selora/dsp/internal';
import type { ChannelPlan } from './plan.js';
import { RING_MARGIN, SampleRing } from './sample-ring.js';

/**
 * Centres one channel, and halves its rate again and again: once for all bandwidths, spreading
 * factors and polarities.
 */
export class Decimator {
  static words({ blockLength, capacities }: ChannelPlan): number {
    const rings = capacities.reduce((sum, capacity) => sum + 2 * (capacity + 2 * RING_MARGIN), 0);
    return blockLength + rings;
  }

  readonly #rings: readonly SampleRing[];
  readonly #firstStage: number;
  readonly #mixer: Mixer;
  readonly #halver: Halver;
  #turnsPerSample = 0;

  constructor(arena: Arena, { firstStage, blockLength, capacities }: ChannelPlan) {
    this.#firstStage = firstStage;
    this.#mixer = new Mixer(arena);
    this.#halver = new Halver(arena, blockLength / 2);
    this.#rings = capacities.map((capacity, halvings) => {
      const origin = Halver.delay * (1 - 2 ** -halvings);
      return new SampleRing(arena, blockLength >> halvings, capacity, origin);
    });
  }

  /** The stream at 1 / 2^`stage` of the recording's rate. */
  ringAt(stage: number): SampleRing {
    return this.#rings[stage - this.#firstStage];
  }

  /** Starts a new stream, in which the channel lies at `centre` cycles a sample. */
  reset(centre: number): void {
    this.#turnsPerSample = -centre;
    for (const ring of this.#rings) ring.written = 0;
  }

  /** Takes the next block, which lies in this arena. */
  push(block: ComplexBuffer): void {
    const rings = this.#rings;
    const turnsPerSample = this.#turnsPerSample;
    const phaseTurns = (turnsPerSample * rings[0].written) % 1;
    const centred = rings[0].nextBlock();
    if (turnsPerSample === 0) copyComplexInto(block, centred);
    else this.#mixer.mixInto(block, centred, { phaseTurns, turnsPerSample, conjugate: false });
    for (let i = 1; i < rings.length; i++) {
      this.#halver.halveInto(rings[i - 1].lastBlock(2 * Halver.delay), rings[i].nextBlock());
    }
  }
}
