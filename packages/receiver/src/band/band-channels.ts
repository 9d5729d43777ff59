import type { ComplexBuffer } from '@selora/dsp';
import { ShortTimeSpectra } from '@selora/dsp/internal';
import type { Channels } from '../channel/channels.js';
import type { ChannelReport } from '../channel/report.js';
import type { Intake } from '../front-end/intake.js';
import type { ReceiverOptions } from '../options.js';
import { Crew } from './crew.js';
import type { Step } from './duty.js';
import { Feed } from './feed.js';
import type { BandPlan } from './plan.js';
import { Roster } from './roster.js';

/** Many channels, or a scan, on the calling thread. */
export class BandChannels implements Channels {
  readonly #plan: BandPlan;
  readonly #feed: Feed;
  readonly #crew: Crew;
  #roster: Roster;

  constructor(options: ReceiverOptions, plan: BandPlan) {
    const spectra = new ShortTimeSpectra(plan.sliceSize, plan.keptSlices);
    this.#plan = plan;
    this.#feed = new Feed(plan, spectra, options);
    this.#crew = new Crew(plan, options, spectra, { index: 0, count: 1 });
    this.#roster = new Roster(plan, 1);
  }

  get intake(): Intake {
    return this.#feed.intake;
  }

  get missedPreambles(): number {
    return this.#roster.missedPreambles;
  }

  *push(samples: ComplexBuffer): Iterable<ChannelReport[]> {
    for (const step of this.#feed.stepsOf(samples)) yield this.#work(step);
  }

  *flush(): Iterable<ChannelReport[]> {
    for (const step of this.#feed.lastSteps()) yield this.#work(step);
  }

  reset(): void {
    this.#feed.reset();
    this.#roster = new Roster(this.#plan, 1);
  }

  #work(step: Step): ChannelReport[] {
    const [duties] = this.#roster.assign(step.index, this.#crew.look(step.index));
    return this.#roster.settle(this.#crew.listen(step, duties));
  }
}
