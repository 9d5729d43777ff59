import type { ComplexBuffer } from '@selora/dsp';
import { type Arena, Halver } from '@selora/dsp/internal';
import { RING_MARGIN, SampleRing } from './sample-ring.js';

/** The sizes of a chain of streams. Stage k holds a channel at 1 / 2^k of the recording's rate. */
export interface StagePlan {
  /** The stage at which the samples come. */
  readonly firstStage: number;
  /** How many come at a time. */
  readonly blockLength: number;
  /** Where time 0 lies among them, since filters may have delayed it. */
  readonly origin: number;
  /** For each stage from the first, how many samples it keeps. */
  readonly capacities: readonly number[];
}

/** Where time 0 lies in a stream after some halvings, if it lay at `origin` before them. */
export function originAfter(halvings: number, origin: number): number {
  return Halver.delay + (origin - Halver.delay) / 2 ** halvings;
}

/** Halves a rate again and again: once for all bandwidths, spreading factors and polarities. */
export class Decimator {
  static words({ blockLength, capacities }: StagePlan): number {
    const rings = capacities.reduce((sum, capacity) => sum + 2 * (capacity + 2 * RING_MARGIN), 0);
    return blockLength + rings;
  }

  readonly #rings: readonly SampleRing[];
  readonly #firstStage: number;
  readonly #halver: Halver;

  constructor(arena: Arena, { firstStage, blockLength, origin, capacities }: StagePlan) {
    this.#firstStage = firstStage;
    this.#halver = new Halver(arena, blockLength / 2);
    this.#rings = capacities.map(
      (capacity, halvings) =>
        new SampleRing(arena, blockLength >> halvings, capacity, originAfter(halvings, origin)),
    );
  }

  ringAt(stage: number): SampleRing {
    return this.#rings[stage - this.#firstStage];
  }

  /**
   * Moves on by a block, which `fill` writes, and passes it down the stages.
   * @param clean May change each stage's block before the next is made from it.
   */
  push(
    fill: (block: ComplexBuffer) => void,
    clean?: (block: ComplexBuffer, halvings: number) => void,
  ): void {
    const rings = this.#rings;
    fill(rings[0].nextBlock());
    clean?.(rings[0].lastBlock(0), 0);
    for (let i = 1; i < rings.length; i++) {
      this.#halver.halveInto(rings[i - 1].lastBlock(2 * Halver.delay), rings[i].nextBlock());
      clean?.(rings[i].lastBlock(0), i);
    }
  }

  reset(): void {
    for (const ring of this.#rings) ring.written = 0;
  }
}
