import type { BackendOptions, ComplexBuffer } from '@selora/dsp';
import { Analyser, Arena, type ShortTimeSpectra } from '@selora/dsp/internal';
import { Intake } from '../front-end/intake.js';
import type { Step } from './duty.js';
import type { BandPlan } from './plan.js';

/** Turns a stream into spectra, a step at a time. Each step is written when it is asked for. */
export class Feed {
  readonly intake: Intake;
  readonly #analyser: Analyser;
  #nextStep = 0;

  constructor(plan: BandPlan, spectra: ShortTimeSpectra, options: BackendOptions) {
    const words = Intake.words(plan.stepSamples) + Analyser.words(plan.sliceSize);
    const arena = new Arena(words, options);
    this.intake = new Intake(arena, plan.stepSamples);
    this.#analyser = new Analyser(arena, spectra);
  }

  /** The steps that these samples complete. */
  *stepsOf(samples: ComplexBuffer): Generator<Step, void, void> {
    for (const block of this.intake.blocksOf(samples)) {
      this.#analyser.push(block);
      yield { index: this.#nextStep++, last: false };
    }
  }

  /** The step that the stream ends in, and one of silence to finish the slices that overlap it. */
  *lastSteps(): Generator<Step, void, void> {
    for (const last of [false, true]) {
      this.#analyser.push(this.intake.finishBlock());
      yield { index: this.#nextStep++, endSample: this.intake.samples, last };
    }
  }

  reset(): void {
    this.intake.reset();
    this.#analyser.reset();
    this.#nextStep = 0;
  }
}
