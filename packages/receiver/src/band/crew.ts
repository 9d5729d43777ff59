import { createComplexBuffer } from '@selora/dsp';
import {
  Arena,
  Extractor,
  type ExtractorSettings,
  type ShortTimeSpectra,
} from '@selora/dsp/internal';
import type { ChannelReceiver } from '../channel/channel-receiver.js';
import type { ChannelReport, Hearing } from '../channel/report.js';
import type { ReceiverOptions } from '../options.js';
import { Lookout } from '../scan/lookout.js';
import { shareOf } from '../scan/plan.js';
import type { Wake } from '../scan/wake.js';
import type { BandPlan } from './plan.js';
import { ReceiverPool } from './receiver-pool.js';
import type { Duty, Return, Step } from './roster.js';

/** Which of how many crews this is. */
export interface CrewShare {
  readonly index: number;
  readonly count: number;
}

interface Listener {
  duty: Duty;
  readonly receiver: ChannelReceiver;
  nextStep: number;
}

/** One thread's part of a band: a share of the first look, and the channels that it is given. */
export class Crew {
  readonly #plan: BandPlan;
  readonly #lookout: Lookout | undefined;
  /** By the stage that they give. */
  readonly #extractors: Extractor[] = [];
  readonly #pool: ReceiverPool;
  readonly #listeners = new Map<number, Listener>();

  constructor(
    plan: BandPlan,
    options: ReceiverOptions,
    spectra: ShortTimeSpectra,
    { index, count }: CrewShare,
  ) {
    const watches = shareOf(plan.watches, index, count);
    const stages = [...new Set(plan.channelPlans.map(({ firstStage }) => firstStage))];
    const settingsAt = (stage: number): ExtractorSettings => ({
      size: plan.sliceSize >> stage,
      maxSlices: plan.slicesPerStep,
    });
    const words = stages.reduce((sum, stage) => sum + Extractor.words(settingsAt(stage)), 0);
    const arena = new Arena(words, options);
    this.#plan = plan;
    this.#lookout = watches.length > 0 ? new Lookout(plan, watches, spectra, options) : undefined;
    for (const stage of stages) {
      this.#extractors[stage] = new Extractor(arena, spectra, settingsAt(stage));
    }
    this.#pool = new ReceiverPool(options, plan.channelPlans[0].sf);
  }

  /** The preambles in a step. It may run some steps ahead of {@link listen}. */
  look(step: number): Wake[] {
    return this.#lookout?.look(step) ?? [];
  }

  /** Takes on duties, and brings all its channels to the end of a step. */
  listen(step: Step, duties: readonly Duty[]): Return[] {
    for (const duty of duties) this.#accept(duty);
    const returns: Return[] = [];
    for (const listener of this.#listeners.values()) {
      const { duty, receiver } = listener;
      this.#advance(listener, step);
      const { heard, open, rejections } = receiver.report();
      const past = (step.index + 1) * this.#plan.stepSamples > duty.untilSample;
      const asleep = step.last || (past && receiver.idle);
      if (asleep) {
        this.#listeners.delete(duty.id);
        this.#pool.giveBack(this.#plan.channelPlans[duty.planIndex], receiver);
      }
      if (!asleep && heard.length + open.length + rejections.length === 0) continue;
      returns.push({ id: duty.id, asleep, heard: this.#located(heard), open, rejections });
    }
    return returns;
  }

  #accept(duty: Duty): void {
    const known = this.#listeners.get(duty.id);
    if (known) {
      known.duty = duty;
      return;
    }
    const receiver = this.#pool.take(this.#plan.channelPlans[duty.planIndex]);
    const { offsetHz, firstStep } = duty;
    receiver.start({ offsetHz, startSample: firstStep * this.#plan.stepSamples });
    this.#listeners.set(duty.id, { duty, receiver, nextStep: firstStep });
  }

  #advance(listener: Listener, { index, endSample, last }: Step): void {
    const { sampleRateHz, sliceSize, slicesPerStep, channelPlans } = this.#plan;
    const { duty, receiver } = listener;
    const extractor = this.#extractors[channelPlans[duty.planIndex].firstStage];
    const centreBins = (duty.offsetHz / sampleRateHz) * sliceSize;
    if (endSample !== undefined) receiver.end(endSample);
    for (; listener.nextStep <= index; listener.nextStep++) {
      receiver.push(
        extractor.extract(centreBins, listener.nextStep * slicesPerStep, slicesPerStep),
      );
    }
    if (!last) return;
    // Zeros push the last samples through the filters.
    const silence = createComplexBuffer(channelPlans[duty.planIndex].blockLength);
    while (!receiver.drained) receiver.push(silence);
  }

  /** A scan knows of no channel but the carrier itself, so that is what it reports, to the hertz. */
  #located(heard: ChannelReport['heard']): readonly Hearing[] {
    const { sampleRateHz, offsetsHz } = this.#plan;
    if (offsetsHz.length > 0) return heard;
    return heard.map((hearing) => {
      const heardHz = hearing.frame.offsetHz + hearing.frame.cfoHz;
      const carrierHz = heardHz - sampleRateHz * Math.round(heardHz / sampleRateHz);
      const offsetHz = Math.round(carrierHz) || 0;
      return { ...hearing, frame: { ...hearing.frame, offsetHz, cfoHz: carrierHz - offsetHz } };
    });
  }
}
