import { createComplexBuffer } from '@selora/dsp';
import {
  Arena,
  Extractor,
  type ExtractorSettings,
  type ShortTimeSpectra,
} from '@selora/dsp/internal';
import type { ChannelReport, Hearing } from '../channel/report.js';
import type { ReceiverOptions } from '../options.js';
import { Lookout } from '../scan/lookout.js';
import { shareOf } from '../scan/plan.js';
import type { Wake } from '../scan/wake.js';
import { wrap } from '../wrap.js';
import type { Duty, DutyReport, Step } from './duty.js';
import type { BandPlan } from './plan.js';
import { type Loan, ReceiverPool } from './receiver-pool.js';

/** Which of how many crews this is. */
export interface CrewShare {
  readonly index: number;
  readonly count: number;
}

interface Channel {
  duty: Duty;
  readonly loan: Loan;
  nextStep: number;
}

/** One thread's part of a band: a share of the first look, and the channels that it is given. */
export class Crew {
  readonly #plan: BandPlan;
  readonly #lookout: Lookout | undefined;
  /** By the stage that they give. */
  readonly #extractors: Extractor[] = [];
  readonly #pool: ReceiverPool;
  readonly #channels = new Map<number, Channel>();

  constructor(
    plan: BandPlan,
    options: ReceiverOptions,
    spectra: ShortTimeSpectra,
    { index, count }: CrewShare,
  ) {
    const watches = shareOf(plan.watches, index, count);
    const stages = [...new Set(plan.kinds.map((kind) => kind.plan.firstStage))];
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
    this.#pool = new ReceiverPool(plan, options, count);
  }

  /** The preambles in a step. It may run some steps ahead of {@link listen}. */
  look(step: number): Wake[] {
    return this.#lookout?.look(step) ?? [];
  }

  /** Takes on duties, and brings all its channels to the end of a step. */
  listen(step: Step, duties: readonly Duty[]): DutyReport[] {
    for (const duty of duties) this.#accept(duty);
    const reports: DutyReport[] = [];
    for (const channel of this.#channels.values()) {
      const { duty, loan } = channel;
      this.#advance(channel, step);
      const { heard, open, rejections } = loan.receiver.report();
      const past = (step.index + 1) * this.#plan.stepSamples > duty.untilSample;
      const asleep = step.last || (past && loan.receiver.idle);
      if (asleep) {
        this.#channels.delete(duty.id);
        this.#pool.giveBack(loan);
      }
      if (!asleep && heard.length + open.length + rejections.length === 0) continue;
      reports.push({ id: duty.id, asleep, heard: this.#located(heard), open, rejections });
    }
    return reports;
  }

  #accept(duty: Duty): void {
    const known = this.#channels.get(duty.id);
    if (known) {
      known.duty = duty;
      return;
    }
    const loan = this.#pool.take(this.#plan.kinds[duty.kindIndex]);
    const { offsetHz, firstStep } = duty;
    loan.receiver.start({ offsetHz, startSample: firstStep * this.#plan.stepSamples });
    this.#channels.set(duty.id, { duty, loan, nextStep: firstStep });
  }

  #advance(channel: Channel, { index, endSample, last }: Step): void {
    const { binHz, slicesPerStep } = this.#plan;
    const { receiver, kind } = channel.loan;
    const extractor = this.#extractors[kind.plan.firstStage];
    const centreBins = channel.duty.offsetHz / binHz;
    if (endSample !== undefined) receiver.end(endSample);
    for (; channel.nextStep <= index; channel.nextStep++) {
      receiver.push(extractor.extract(centreBins, channel.nextStep * slicesPerStep, slicesPerStep));
    }
    if (!last) return;
    // Zeros push the last samples through the filters.
    const silence = createComplexBuffer(kind.plan.blockLength);
    while (!receiver.drained) receiver.push(silence);
  }

  /** A scan knows of no channel but the carrier itself, so that is what it reports, to the hertz. */
  #located(heard: ChannelReport['heard']): readonly Hearing[] {
    const { sampleRateHz, scan } = this.#plan;
    if (!scan) return heard;
    return heard.map((hearing) => {
      const carrierHz = wrap(hearing.frame.offsetHz + hearing.frame.cfoHz, sampleRateHz);
      const offsetHz = Math.round(carrierHz) || 0;
      return { ...hearing, frame: { ...hearing.frame, offsetHz, cfoHz: carrierHz - offsetHz } };
    });
  }
}
