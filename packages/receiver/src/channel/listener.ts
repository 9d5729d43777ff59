import { type ComplexBuffer, copyComplexInto } from '@selora/dsp';
import { DATA_START } from '../acquire/fit-track.js';
import { followPreamble } from '../acquire/follow-preamble.js';
import { Scanner } from '../acquire/scanner.js';
import { type Lock, synchronise } from '../acquire/synchronise.js';
import type { Sighting } from '../acquire/watcher.js';
import { type Trace, Tracer } from '../cancel/trace.js';
import type { Rejection } from '../demodulate/body.js';
import { readFrame } from '../demodulate/read-frame.js';
import { drain } from '../drain.js';
import type { ReceivedFrame } from '../frame.js';
import { Band } from '../front-end/band.js';
import { CarrierCutter } from '../front-end/carrier-cutter.js';
import { Decimator } from '../front-end/decimator.js';
import type { ChannelPlan } from '../front-end/plan.js';
import { Lane } from '../lane.js';
import { type Task, type Wait, waitOf } from '../task.js';
import { NOMINAL_TRACK } from '../track/track.js';
import { type Claim, claimOf, type Place, placed } from './report.js';
import type { Workshop } from './workshop.js';

/** What came of one preamble. */
export interface Reading {
  readonly claim: Claim;
  readonly frame?: ReceivedFrame;
  /** Of a frame, or of a preamble that was certain. */
  readonly trace?: Trace;
  /** Why a preamble that was certain gave no frame. */
  readonly rejection?: Rejection;
}

/** A run of chirps whose preamble was not sighted. */
export interface Strays {
  readonly fromSeconds: number;
  readonly toSeconds: number;
  readonly symbolSeconds: number;
}

/**
 * One pass over one channel, for all its bandwidths, spreading factors and polarities. To each
 * frame, the others are noise. `start` leaves nothing of the stream before.
 */
export class Listener {
  static words(plan: ChannelPlan): number {
    const maxChips = 2 ** Math.max(...plan.sf);
    return plan.bandwidthHz.reduce(
      (sum, widthHz) =>
        sum + Band.words(maxChips, Scanner.keptChips(plan, widthHz)) + Scanner.words(maxChips),
      Decimator.words(plan) + CarrierCutter.words,
    );
  }

  /** Those that the latest block completed. */
  readonly strays: Strays[] = [];
  /** The frames that are being read. */
  open: readonly Claim[] = [];
  readonly #workshop: Workshop;
  readonly #plan: ChannelPlan;
  readonly #decimator: Decimator;
  readonly #carriers: CarrierCutter | undefined;
  readonly #scanners: readonly Scanner[];
  #place: Place = { offsetHz: 0, startSample: 0 };
  #tasks: { readonly wait: Wait; readonly sightedSeconds: number }[] = [];
  #readings: Reading[] = [];
  #searching = true;

  constructor(workshop: Workshop, plan: ChannelPlan) {
    const { arena, toolSets } = workshop;
    const { sampleRateHz } = plan;
    const maxChips = 2 ** Math.max(...plan.sf);
    this.#workshop = workshop;
    this.#plan = plan;
    this.#decimator = new Decimator(arena, plan);
    this.#carriers = CarrierCutter.forChannel(arena, plan);
    this.#scanners = plan.bandwidthHz.map((bandwidthHz) => {
      const band = new Band(arena, this.#decimator, {
        sampleRateHz,
        bandwidthHz,
        offsetHz: 0,
        maxChips,
        scannedChips: Scanner.keptChips(plan, bandwidthHz),
      });
      const lanes = toolSets.flatMap((tools) =>
        plan.invertIq.map((invertIq) => new Lane(band, tools, invertIq)),
      );
      return new Scanner(arena, band, lanes, (lane, start, end) => {
        const [fromSeconds, toSeconds] = [start, end].map((time) => this.#secondsAt(lane, time));
        this.strays.push({ fromSeconds, toSeconds, symbolSeconds: lane.chips / bandwidthHz });
      });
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

  /** When the earliest preamble that is still being followed or read was sighted. */
  get busySeconds(): number {
    let least = Number.POSITIVE_INFINITY;
    for (const task of this.#tasks) least = Math.min(least, task.sightedSeconds);
    return least;
  }

  /** Begins a stream. */
  start(place: Place): void {
    this.#place = place;
    this.#tasks = [];
    this.#readings = [];
    this.#searching = true;
    this.open = [];
    this.#decimator.reset();
    this.#carriers?.reset();
    for (const scanner of this.#scanners) {
      scanner.reset();
      scanner.band.endChips = Number.POSITIVE_INFINITY;
    }
  }

  /** Takes the channel's next block, centred and at its plan's first stage, and does all that it allows. */
  push(block: ComplexBuffer): void {
    const { input } = this.#decimator;
    input.advance();
    copyComplexInto(block, input.samples, input.blockIndex);
    this.#decimator.descend(this.#carriers);
    if (this.strays.length > 0) this.strays.length = 0;
    if (this.#searching) for (const scanner of this.#scanners) scanner.filter();
    const tasks = this.#tasks;
    for (let i = 0; i < tasks.length; i++) if (tasks[i].wait()) tasks.splice(i--, 1);
    if (this.#searching) for (const scanner of this.#scanners) scanner.scan(this.#onSighting);
  }

  /** Says at which of the recording's samples it ends. Blocks must follow until {@link drained}. */
  end(endSample: number): void {
    const seconds = (endSample - this.#place.startSample) / this.#plan.sampleRateHz;
    for (const { band } of this.#scanners) band.endChips = seconds * band.settings.bandwidthHz;
  }

  /** Starts nothing more, and goes on with what it has begun. */
  stopSearching(): void {
    this.#searching = false;
  }

  /** The locks that have closed since the last call. */
  takeReadings(): readonly Reading[] {
    return drain(this.#readings);
  }

  #secondsAt({ chips, band }: Lane, time: number): number {
    const { sampleRateHz, bandwidthHz } = band.settings;
    return this.#place.startSample / sampleRateHz + (time * chips) / bandwidthHz;
  }

  readonly #onSighting = (sighting: Sighting): void => {
    const wait = waitOf(this.#receive(sighting));
    if (wait()) return;
    this.#tasks.push({ wait, sightedSeconds: this.#secondsAt(sighting.lane, sighting.time) });
  };

  /** The whole life of one sighting. Most that noise causes end after the first step. */
  *#receive(sighting: Sighting): Task<void> {
    const { lane } = sighting;
    const { options, detectors } = this.#workshop;
    const locks: Lock[] = [];
    for (const guess of yield* followPreamble(sighting)) {
      yield* lane.waitFor(NOMINAL_TRACK, guess.downTime + DATA_START - 1);
      const lock = synchronise(lane, guess);
      if (lock) locks.push(lock);
    }
    let rejected: Reading | undefined;
    for (const lock of locks.sort((a, b) => b.merit - a.merit)) {
      const tracer = options.cancel === false ? undefined : new Tracer(lock, this.#place);
      const claim = claimOf(lock, this.#place);
      this.open = [...this.open, claim];
      lane.frames += Number(lock.certain);
      const reading = readFrame(lock, options, detectors, tracer?.onWaveform);
      const outcome = yield* tracer?.follow(reading) ?? reading;
      lane.frames -= Number(lock.certain);
      this.open = this.open.filter((other) => other !== claim);
      if (typeof outcome !== 'string') {
        // To cancel a frame where it is not would leave a likeness of one behind.
        const trace = lock.isAside ? undefined : tracer?.trace();
        this.#readings.push({ claim, frame: placed(outcome, this.#place), trace });
        return;
      }
      if (!rejected || (lock.certain && !rejected.rejection)) {
        const rejection = lock.certain ? outcome : undefined;
        rejected = {
          claim,
          rejection,
          trace: rejection && tracer?.trace(),
        };
      }
      // Only a header can tell that a rival lock was the right one.
      if (options.implicitHeader) break;
    }
    if (rejected) this.#readings.push(rejected);
  }
}
