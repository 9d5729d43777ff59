import type { ComplexBuffer } from '@selora/dsp';
import { type Arena, Mixer } from '@selora/dsp/internal';
import { Decimator, type StagePlan } from './decimator.js';
import type { ChannelPlan } from './plan.js';
import { RING_MARGIN, type SampleRing } from './sample-ring.js';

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

  readonly #recording: SampleRing;
  readonly #decimator: Decimator;
  readonly #mixer: Mixer;
  readonly #output: SampleRing;
  readonly #turnsPerSample: number;

  /** @param recording Its latest samples, in this arena. */
  constructor(arena: Arena, plan: ChannelPlan, offsetHz: number, recording: SampleRing) {
    const centred = offsetHz === 0 ? recording : undefined;
    this.#recording = recording;
    this.#decimator = new Decimator(arena, stagesBefore(plan), centred);
    this.#mixer = new Mixer(arena);
    this.#output = this.#decimator.ringAt(plan.firstStage);
    this.#turnsPerSample = -offsetHz / plan.sampleRateHz;
  }

  /** The channel's block for the recording's latest. */
  tune(): ComplexBuffer {
    const { input } = this.#decimator;
    if (input !== this.#recording) {
      const turnsPerSample = this.#turnsPerSample;
      const phaseTurns = (turnsPerSample * input.written) % 1;
      input.advance();
      const oscillator = { phaseTurns, turnsPerSample, conjugate: false };
      this.#mixer.mixInto(this.#recording.block, input.block, oscillator);
    }
    this.#decimator.descend();
    return this.#output.block;
  }

  reset(): void {
    this.#decimator.reset();
  }
}
