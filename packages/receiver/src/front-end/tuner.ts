import { type ComplexBuffer, copyComplexInto } from '@selora/dsp';
import { type Arena, Mixer } from '@selora/dsp/internal';
import { Decimator, type StagePlan } from './decimator.js';
import type { ChannelPlan } from './plan.js';
import { RING_MARGIN } from './sample-ring.js';

/** The stages from the recording's down to a channel's first, which keep no history. */
function stagesBefore({ firstStage, blockLength }: ChannelPlan): StagePlan {
  const capacities = Array.from({ length: firstStage + 1 }, (_, stage) =>
    Math.max(RING_MARGIN, blockLength << (firstStage - stage)),
  );
  return { firstStage: 0, blockLength: blockLength << firstStage, origin: 0, capacities };
}

/** Cuts one channel out of the recording: mixes it to the centre, and slows it to its plan's rate. */
export class Tuner {
  static words(plan: ChannelPlan): number {
    return Decimator.words(stagesBefore(plan));
  }

  readonly #decimator: Decimator;
  readonly #mixer: Mixer;
  readonly #stage: number;
  readonly #turnsPerSample: number;

  constructor(arena: Arena, plan: ChannelPlan, offsetHz: number) {
    this.#decimator = new Decimator(arena, stagesBefore(plan));
    this.#mixer = new Mixer(arena);
    this.#stage = plan.firstStage;
    this.#turnsPerSample = -offsetHz / plan.sampleRateHz;
  }

  /** The channel's block for the recording's next, which lies in this arena. */
  tune(block: ComplexBuffer): ComplexBuffer {
    const decimator = this.#decimator;
    const turnsPerSample = this.#turnsPerSample;
    if (turnsPerSample === 0 && this.#stage === 0) return block;
    const phaseTurns = (turnsPerSample * decimator.ringAt(0).written) % 1;
    decimator.push((centred) => {
      if (turnsPerSample === 0) copyComplexInto(block, centred);
      else this.#mixer.mixInto(block, centred, { phaseTurns, turnsPerSample, conjugate: false });
    });
    return decimator.ringAt(this.#stage).lastBlock(0);
  }

  reset(): void {
    this.#decimator.reset();
  }
}
