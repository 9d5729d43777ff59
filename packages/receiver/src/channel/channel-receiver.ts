import { type ComplexBuffer, copyComplexInto } from '@selora/dsp';
import { followPreamble } from '../acquire/follow-preamble.js';
import { Scanner, type Sighting } from '../acquire/scanner.js';
import { type Lock, synchronise } from '../acquire/synchronise.js';
import { type Rejection, readFrame } from '../demodulate/read-frame.js';
import { Band } from '../front-end/band.js';
import { Decimator } from '../front-end/decimator.js';
import type { ChannelPlan } from '../front-end/plan.js';
import { Lane, type Task } from '../lane.js';
import { NOMINAL_TRACK } from '../track/track.js';
import { type ChannelReport, claimOf, type Hearing, hearingOf, type Place } from './report.js';
import type { Workshop } from './workshop.js';

/**
 * The whole receiver of one channel, for all its bandwidths, spreading factors and polarities:
 * blocks of samples in, reports out. It knows of no other channel, and `start` leaves nothing of the
 * stream before, so it does not matter which one of a pool, or which thread, takes a channel.
 */
export class ChannelReceiver {
  static words(plan: ChannelPlan): number {
    const maxChips = 2 ** Math.max(...plan.sf);
    const perBand = Band.words(maxChips) + Scanner.words(maxChips);
    return Decimator.words(plan) + plan.bandwidthHz.length * perBand;
  }

  readonly #workshop: Workshop;
  readonly #plan: ChannelPlan;
  readonly #decimator: Decimator;
  readonly #scanners: readonly Scanner[];
  readonly #open = new Set<Lock>();
  #place: Place = { offsetHz: 0, startSample: 0 };
  #tasks: Task<void>[] = [];
  #heard: Hearing[] = [];
  #rejections: Rejection[] = [];

  constructor(workshop: Workshop, plan: ChannelPlan) {
    const { arena, toolSets } = workshop;
    const { sampleRateHz } = plan;
    const maxChips = 2 ** Math.max(...plan.sf);
    this.#workshop = workshop;
    this.#plan = plan;
    this.#decimator = new Decimator(arena, plan);
    this.#scanners = plan.bandwidthHz.map((bandwidthHz) => {
      const band = new Band(arena, this.#decimator, {
        sampleRateHz,
        bandwidthHz,
        offsetHz: 0,
        maxChips,
      });
      const lanes = toolSets.flatMap((tools) =>
        plan.invertIq.map((invertIq) => new Lane(band, tools, invertIq)),
      );
      return new Scanner(arena, band, lanes);
    });
  }

  /** Whether the stream has ended, and all of it has come through the filters. */
  get drained(): boolean {
    return this.#scanners.every(({ band }) => band.drained);
  }

  /** Whether nothing is being followed or read, so that stopping now would lose nothing. */
  get idle(): boolean {
    return this.#tasks.length === 0;
  }

  /** Begins a stream. */
  start(place: Place): void {
    this.#place = place;
    this.#tasks = [];
    this.#open.clear();
    this.#decimator.reset();
    for (const scanner of this.#scanners) {
      scanner.reset();
      scanner.band.endChips = Number.POSITIVE_INFINITY;
    }
  }

  /** Takes the channel's next block, centred and at its plan's first stage, and does all that it allows. */
  push(block: ComplexBuffer): void {
    this.#decimator.push((next) => copyComplexInto(block, next));
    this.#tasks = this.#tasks.filter((task) => !task.next().done);
    for (const scanner of this.#scanners) {
      scanner.scan((sighting) => {
        const task = this.#receive(sighting);
        if (!task.next().done) this.#tasks.push(task);
      });
    }
  }

  /** Says at which of the recording's samples it ends. Blocks must follow until {@link drained}. */
  end(endSample: number): void {
    const seconds = (endSample - this.#place.startSample) / this.#plan.sampleRateHz;
    for (const { band } of this.#scanners) band.endChips = seconds * band.settings.bandwidthHz;
  }

  report(): ChannelReport {
    const open = [...this.#open].map((lock) => claimOf(lock, this.#place));
    const report = { heard: this.#heard, open, rejections: this.#rejections };
    this.#heard = [];
    this.#rejections = [];
    return report;
  }

  /** The whole life of one sighting. Most that noise causes end after the first step. */
  *#receive(sighting: Sighting): Task<void> {
    const { lane } = sighting;
    const { options, detectors } = this.#workshop;
    const locks: Lock[] = [];
    for (const guess of yield* followPreamble(sighting)) {
      yield* lane.waitFor(NOMINAL_TRACK, guess.downTime + 1.25);
      const lock = synchronise(lane, guess);
      if (lock) locks.push(lock);
    }
    let rejection: Rejection | undefined;
    for (const lock of locks.sort((a, b) => b.merit - a.merit)) {
      this.#open.add(lock);
      lane.frames += Number(lock.certain);
      const outcome = yield* readFrame(lock, options, detectors);
      lane.frames -= Number(lock.certain);
      this.#open.delete(lock);
      if (typeof outcome !== 'string') {
        this.#heard.push(hearingOf(lock, outcome, this.#place));
        return;
      }
      if (lock.certain) rejection ??= outcome;
      // Only a header can tell that a rival lock was the right one.
      if (options.implicitHeader) break;
    }
    if (rejection) this.#rejections.push(rejection);
  }
}
