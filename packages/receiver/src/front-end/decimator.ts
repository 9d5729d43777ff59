import { type Arena, Halver } from '@selora/dsp/internal';
import { SampleRing } from './sample-ring.js';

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

/** Changes the latest block of each stage before the next is made from it. */
export interface Cleaner {
  clean(ring: SampleRing, halvings: number): void;
}

/** Halves a rate again and again: once for all bandwidths, spreading factors and polarities. */
export class Decimator {
  static words({ blockLength, capacities }: StagePlan): number {
    return capacities.reduce((sum, capacity) => sum + SampleRing.words(capacity), blockLength);
  }

  /** Where the samples come. */
  readonly input: SampleRing;
  readonly #rings: readonly SampleRing[];
  readonly #firstStage: number;
  readonly #halver: Halver;

  /** @param input A ring that holds the samples already, which saves copying them. */
  constructor(arena: Arena, plan: StagePlan, input?: SampleRing) {
    const { firstStage, blockLength, origin, capacities } = plan;
    this.#firstStage = firstStage;
    this.#halver = new Halver(arena, blockLength / 2);
    this.#rings = capacities.map((capacity, halvings) =>
      input && halvings === 0
        ? input
        : new SampleRing(arena, blockLength >> halvings, capacity, originAfter(halvings, origin)),
    );
    this.input = this.#rings[0];
  }

  ringAt(stage: number): SampleRing {
    return this.#rings[stage - this.#firstStage];
  }

  /** Passes the latest block of {@link input} down the stages. */
  descend(cleaner?: Cleaner): void {
    const rings = this.#rings;
    cleaner?.clean(this.input, 0);
    for (let i = 1; i < rings.length; i++) {
      const above = rings[i - 1];
      const ring = rings[i];
      ring.advance();
      const from = above.blockIndex - 2 * Halver.delay;
      const span = { from, to: ring.blockIndex, length: ring.blockLength };
      this.#halver.halveInto(above.samples, ring.samples, span);
      cleaner?.clean(ring, i);
    }
  }

  reset(): void {
    for (const ring of this.#rings) ring.written = 0;
  }
}
