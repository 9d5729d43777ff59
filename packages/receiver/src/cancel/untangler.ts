import type { ComplexBuffer } from '@selora/dsp';
import { Listener, type Reading } from '../channel/listener.js';
import type { Claim, Place } from '../channel/report.js';
import type { Workshop } from '../channel/workshop.js';
import { isSound } from '../frame.js';
import type { ChannelPlan } from '../front-end/plan.js';
import { probeBurst } from './burst-probe.js';
import { Imprint } from './imprint.js';
import { LEAD_SYMBOLS, type Pass, Pile } from './pile.js';
import { Tape, TapeClock } from './tape.js';

/** The most samples that a channel keeps by default: 32 MiB. */
const TAPE_SAMPLES = 2 ** 22;

/** While nothing waits, trimming only frees memory, and is done after this part of the tape's limit. */
const IDLE_TRIM_PART = 1 / 128;

/** Over time, no more than this many samples are heard again for each that arrives. */
const WORK_RATIO = 8;

/** A frame that is sighted may have begun this many symbols before. */
const UNSIGHTED_SYMBOLS = 9;

/** A pass gives up on a preamble that is still going this many symbols after its span. */
const PATIENCE_SYMBOLS = 64;

/** A pass under way. Its positions are on the tape. */
interface Replay {
  readonly pass: Pass;
  readonly listener: Listener;
  readonly restoreSuspect: (() => void) | undefined;
  position: number;
}

/**
 * Recovers frames that collided. It keeps a tape of the channel, takes the frames that are known
 * off it, and plays it to a second listener, again for each layer. That listener catches up at
 * once and then keeps pace with the stream, so a buried frame comes out as soon as it and those
 * above it have ended. All is counted in blocks, so nothing depends on how the stream was cut.
 */
export class Untangler {
  readonly #tape: Tape;
  /** The longest symbol that is searched. */
  readonly #slowestSeconds: number;
  #place!: Place;
  #clock!: TapeClock;
  #pile!: Pile;
  #listener: Listener | undefined;
  #replay: Replay | undefined;
  #endSample = Number.POSITIVE_INFINITY;
  /** How many more samples may be heard again. */
  #credit = 0;
  /** Where the tape ended when it was last trimmed. */
  #trimmedAt = 0;

  constructor(
    private readonly workshop: Workshop,
    private readonly plan: ChannelPlan,
    private readonly tapeSamples = TAPE_SAMPLES,
  ) {
    this.#tape = new Tape(plan.blockLength, workshop.tapeArena);
    this.#slowestSeconds = 2 ** Math.max(...plan.sf) / Math.min(...plan.bandwidthHz);
    this.start({ offsetHz: 0, startSample: 0 });
  }

  get idle(): boolean {
    return !this.#replay && this.#pile.settled;
  }

  /** The frames that may still be reported. */
  get open(): Claim[] {
    return [...(this.#replay?.listener.open ?? []), ...this.#pile.held];
  }

  start(place: Place): void {
    this.#place = place;
    this.#clock = new TapeClock(this.plan, place);
    this.#pile = new Pile(this.plan.sampleRateHz, this.#slowestSeconds);
    this.#tape.reset();
    this.#trimmedAt = 0;
    this.#replay = undefined;
    this.#endSample = Number.POSITIVE_INFINITY;
    this.#credit = WORK_RATIO * this.tapeSamples;
  }

  end(endSample: number): void {
    this.#endSample = endSample;
    this.#replay?.listener.end(endSample);
  }

  /** Takes a block that the first listener has just heard, and returns what can be reported. */
  push(block: ComplexBuffer, first: Listener): readonly Reading[] {
    const pile = this.#pile;
    const tape = this.#tape;
    const { busySeconds } = first;
    tape.append(block);
    const earned = WORK_RATIO * block.re.length;
    this.#credit = Math.min(this.#credit + earned, WORK_RATIO * this.tapeSamples);
    for (const reading of first.takeReadings()) pile.add(this.#probed(reading), false);
    for (const strays of first.strays) pile.addStrays(strays, first.open);
    while (!this.idle) {
      this.#replay ??= this.#begin(pile.nextPass(busySeconds));
      if (!this.#replay || !this.#play(this.#replay)) break;
      this.#replay.restoreSuspect?.();
      this.#replay = undefined;
    }
    if (!this.idle || tape.end >= this.#trimmedAt + IDLE_TRIM_PART * this.tapeSamples) {
      this.#trim(Math.min(busySeconds, this.#replay?.pass.fromSeconds ?? busySeconds));
    }
    return pile.takeReported();
  }

  #probed(reading: Reading): Reading {
    const { frame, trace } = reading;
    if (trace && frame && frame.overlap > 1 && isSound(frame)) {
      trace.mayHideAnother ||= probeBurst(this.#tape, this.#clock, trace);
    }
    return reading;
  }

  #begin(pass: Pass | undefined): Replay | undefined {
    if (!pass) return undefined;
    const [tape, clock] = [this.#tape, this.#clock];
    for (const trace of pass.sound) new Imprint(tape, clock, trace).cancel();
    const restoreSuspect = pass.suspect && new Imprint(tape, clock, pass.suspect).cancelOnTrial();
    const { blockLength, firstStage } = this.plan;
    const block = Math.floor(clock.sampleAt(pass.fromSeconds) / blockLength);
    const position = Math.max(tape.first, block * blockLength);
    this.#listener ??= new Listener(this.workshop, this.plan);
    const listener = this.#listener;
    const startSample = this.#place.startSample + position * 2 ** firstStage;
    listener.start({ offsetHz: this.#place.offsetHz, startSample });
    listener.end(this.#endSample);
    return { pass, listener, restoreSuspect, position };
  }

  /** Plays as much as it can, and tells whether the pass is over. */
  #play(replay: Replay): boolean {
    const { pass, listener } = replay;
    const tape = this.#tape;
    const mustFinish = Number.isFinite(this.#endSample);
    for (
      ;
      replay.position >= tape.first && !listener.drained;
      replay.position += tape.blockLength
    ) {
      const overSeconds = this.#clock.secondsAt(replay.position) - pass.toSeconds;
      if (overSeconds > 0) {
        listener.stopSearching();
        const isStuck = overSeconds > PATIENCE_SYMBOLS * this.#slowestSeconds;
        if (listener.idle || (isStuck && listener.open.length === 0)) break;
      }
      if (replay.position === tape.end || (this.#credit <= 0 && !mustFinish)) return false;
      this.#credit -= tape.blockLength;
      listener.push(tape.viewAt(replay.position, tape.blockLength));
      for (const reading of listener.takeReadings()) this.#pile.add(reading, true);
    }
    return true;
  }

  /** Drops the tape that no pass can want, or that there is no room for. */
  #trim(busySeconds: number): void {
    const [tape, clock, pile] = [this.#tape, this.#clock, this.#pile];
    this.#trimmedAt = tape.end;
    const nowSeconds = clock.secondsAt(tape.end);
    const sighted = Math.min(busySeconds, nowSeconds);
    const lead = (UNSIGHTED_SYMBOLS + LEAD_SYMBOLS) * this.#slowestSeconds;
    const wanted = clock.sampleAt(Math.min(sighted - lead, pile.earliestSeconds(nowSeconds)));
    tape.dropBefore(Math.max(wanted, tape.end - (1 - IDLE_TRIM_PART) * this.tapeSamples));
    pile.settle(busySeconds, clock.secondsAt(tape.first), this.#replay !== undefined);
  }
}
