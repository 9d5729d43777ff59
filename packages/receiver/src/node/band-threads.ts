import { type ComplexBuffer, defaultBackend, requireComplexBuffer } from '@selora/dsp';
import { ShortTimeSpectra } from '@selora/dsp/internal';
import type { Step } from '../band/duty.js';
import { Feed } from '../band/feed.js';
import { type BandPlan, STEPS_IN_FLIGHT } from '../band/plan.js';
import { Roster } from '../band/roster.js';
import type { ReceivedFrame } from '../frame.js';
import { RECEIVER_OPTIONS, type ReceiverCounts, type ReceiverOptions } from '../options.js';
import { Referee } from '../referee/referee.js';
import { CrewThread } from './crew-thread.js';

/**
 * A band on several threads. This one writes the spectra, which all share, and keeps the roster and
 * the referee. Those two see the same steps in the same order as on one thread.
 */
export class BandThreads {
  readonly #plan: BandPlan;
  readonly #feed: Feed;
  readonly #crews: readonly CrewThread[];
  #roster: Roster;
  #referee: Referee;
  /** The steps that may still be reading the spectra, oldest first. */
  readonly #inFlight: Promise<void>[] = [];
  readonly #frames: ReceivedFrame[] = [];
  #ended = false;

  constructor(given: ReceiverOptions, plan: BandPlan, count: number) {
    const { sliceSize, keptSlices } = plan;
    const spectraBuffer = new SharedArrayBuffer(ShortTimeSpectra.bytes(sliceSize, keptSlices));
    // Unrelated keys may hold what cannot cross to a thread.
    const known = Object.fromEntries(RECEIVER_OPTIONS.map((name) => [name, given[name]]));
    const { sampleRateHz, backend = defaultBackend() } = given;
    const options = { ...known, sampleRateHz, backend };
    this.#plan = plan;
    this.#crews = Array.from(
      { length: count },
      (_, index) => new CrewThread({ plan, options, spectraBuffer, share: { index, count } }),
    );
    this.#feed = new Feed(
      plan,
      new ShortTimeSpectra(sliceSize, keptSlices, spectraBuffer),
      options,
    );
    this.#roster = new Roster(plan, count);
    this.#referee = new Referee(plan.scan);
  }

  get counts(): ReceiverCounts {
    const { samples, invalidSamples } = this.#feed.intake;
    const { missedPreambles } = this.#roster;
    return { samples, invalidSamples, missedPreambles, ...this.#referee.counts };
  }

  async push(samples: ComplexBuffer): Promise<ReceivedFrame[]> {
    requireComplexBuffer('samples', samples);
    if (this.#ended) {
      this.#ended = false;
      this.#feed.reset();
      this.#roster = new Roster(this.#plan, this.#crews.length);
      this.#referee = new Referee(this.#plan.scan);
    }
    for (const step of this.#feed.stepsOf(samples)) await this.#launch(step);
    return this.#frames.splice(0);
  }

  async flush(): Promise<ReceivedFrame[]> {
    if (this.#ended) return [];
    this.#ended = true;
    for (const step of this.#feed.lastSteps()) await this.#launch(step);
    await Promise.all(this.#inFlight.splice(0));
    return this.#frames.splice(0);
  }

  async close(): Promise<void> {
    await Promise.all(this.#crews.map((crew) => crew.stop()));
  }

  /** Sets a step going, and waits until there is room to write the next. */
  async #launch(step: Step): Promise<void> {
    const done = this.#work(step, this.#inFlight.at(-1));
    // A failure is thrown by whichever later call waits for this step.
    done.catch(() => {});
    this.#inFlight.push(done);
    if (this.#inFlight.length >= STEPS_IN_FLIGHT) await this.#inFlight.shift();
  }

  async #work(step: Step, stepBefore: Promise<void> | undefined): Promise<void> {
    const crews = this.#crews;
    const looks = Promise.all(crews.map((crew) => crew.look(step)));
    const [wakes] = await Promise.all([looks, stepBefore]);
    const duties = this.#roster.assign(step.index, wakes.flat());
    const reports = await Promise.all(crews.map((crew, i) => crew.listen(step, duties[i])));
    this.#frames.push(...this.#referee.judge(this.#roster.settle(reports.flat())));
  }
}
