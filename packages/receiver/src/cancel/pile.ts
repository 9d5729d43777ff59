import { HEADER_SYMBOLS } from '@selora/modem';
import type { Reading, Strays } from '../channel/listener.js';
import type { Claim, Hearing } from '../channel/report.js';
import { drain } from '../drain.js';
import { isSound } from '../frame.js';
import { isSameLock, mayHaveTraded, repeats } from './kinship.js';
import type { Trace } from './trace.js';

/** A stretch of the recording's time. */
export interface Span {
  readonly fromSeconds: number;
  readonly toSeconds: number;
}

/** One more pass over the tape, for the frames that begin within a span. */
export interface Pass extends Span {
  /** Sound frames to take off the tape first, and for good. */
  readonly sound: readonly Trace[];
  /** A frame that failed, to take off for this pass only. */
  readonly suspect?: Trace;
}

/** A sound frame. */
interface Success extends Span, Hearing {
  readonly trace: Trace | undefined;
  readonly isLate: boolean;
  /** Whether what lies beneath it has still to be listened to. */
  wanted: boolean;
  cancelled: boolean;
}

/** A preamble that has given no sound frame yet. */
interface Failure extends Span {
  /** The latest attempt. */
  readonly reading: Reading;
  /** The first listener's, which is reported if nothing better comes. */
  readonly held: Reading | undefined;
  /** How many suspects had to be cancelled in turn before it was heard. */
  readonly depth: number;
  /** Whether a sound frame that overlaps it may have been on the tape at the latest attempt. */
  stale: boolean;
  /** Whether it has been the suspect since the latest such frame was found. */
  suspected: boolean;
}

/** The symbols before the down-chirps that are enough to find a frame by. */
export const LEAD_SYMBOLS = 11;

/** A preamble has been sighted by the time that this many of its chirps are in the clear. */
const SIGHTING_SYMBOLS = 4;

/** The down-chirps, the fine sync chirps if there are any, and the header. */
const HEADER_END_SYMBOLS = 4.25 + HEADER_SYMBOLS;

/** A run of stray chirps points to the frames that ended up to this many of its symbols before it. */
const STRAY_REACH_SYMBOLS = 7;

/** A failure that lies deeper than this is not made a suspect, which ends any chain of them. */
const MAX_DEPTH = 1;

/** A frame's span may begin this much too early, so one that follows another at once seems to overlap it. */
const SPAN_ERROR_SYMBOLS = 2.5;

function overlap(a: Span, b: Span, bySeconds = 0): boolean {
  return a.fromSeconds + bySeconds < b.toSeconds && b.fromSeconds + bySeconds < a.toSeconds;
}

function hull(spans: readonly Span[]): Span {
  let fromSeconds = Number.POSITIVE_INFINITY;
  let toSeconds = Number.NEGATIVE_INFINITY;
  for (const span of spans) {
    fromSeconds = Math.min(fromSeconds, span.fromSeconds);
    toSeconds = Math.max(toSeconds, span.toSeconds);
  }
  return { fromSeconds, toSeconds };
}

/** The part of a failure in which its preamble can be sighted again. */
function preambleOf({ fromSeconds, reading }: Failure): Span {
  return { fromSeconds, toSeconds: reading.claim.downSeconds };
}

/**
 * What has been heard lately on a channel, and so what to cancel and where to listen again. A sound
 * frame is reported at once. Any other waits while a frame that overlaps it may yet be cancelled.
 */
export class Pile {
  #successes: Success[] = [];
  #failures: Failure[] = [];
  #reported: Reading[] = [];
  /** Of the present pass. */
  #suspect: Failure | undefined;

  /** @param slowestSeconds The longest symbol that is searched. */
  constructor(
    private readonly sampleRateHz: number,
    private readonly slowestSeconds: number,
  ) {}

  /** Whether nothing waits to be reported or to be listened to. */
  get settled(): boolean {
    return this.#failures.length === 0 && !this.#successes.some(({ wanted }) => wanted);
  }

  /** The frames that wait. */
  get held(): Claim[] {
    return this.#failures.flatMap(({ held }) => (held?.frame ? [held.claim] : []));
  }

  /** The earliest time that a later pass may begin at, for what is known so far. */
  earliestSeconds(nowSeconds: number): number {
    // The run of strays that points to a frame ends within twice its own length.
    const recentSeconds = nowSeconds - 2 * STRAY_REACH_SYMBOLS * this.slowestSeconds;
    return Math.min(hull(this.#failures).fromSeconds, this.#earliestAround(recentSeconds));
  }

  takeReported(): readonly Reading[] {
    return drain(this.#reported);
  }

  /** @param isLate Whether the reading comes from a later pass, and not from the first listener. */
  add(reading: Reading, isLate: boolean): void {
    const { claim, frame, trace, rejection = 'badHeaders' } = reading;
    // Among the first listener's own repeats, the referee picks the best.
    if (this.#successes.some((known) => (isLate || known.isLate) && repeats(reading, known)))
      return;
    const mayBeMixed = isLate && this.#suspect && mayHaveTraded(reading, this.#suspect.reading);
    const sound = frame && isSound(frame) && !mayBeMixed;
    if (!sound && isLate && this.#suspect && isSameLock(claim, this.#suspect.reading.claim)) return;
    if (rejection !== 'badHeaders') {
      // Cancelling cannot make these readable.
      if (!isLate) this.#reported.push(reading);
      return;
    }
    const span = this.#spanOf(reading);
    const earlier = this.#failures.find((failure) => isSameLock(claim, failure.reading.claim));
    this.#failures = this.#failures.filter((failure) => failure !== earlier);
    if (!sound) {
      const depth = earlier?.depth ?? (isLate && this.#suspect ? this.#suspect.depth + 1 : 0);
      const stale =
        !isLate || this.#successes.some((each) => !each.cancelled && overlap(each, span));
      const held = isLate ? earlier?.held : reading;
      this.#failures.push({
        reading,
        held,
        depth,
        stale,
        suspected: !!earlier?.suspected,
        ...span,
      });
      return;
    }
    this.#reported.push(reading);
    const collides = this.#successes.some(
      (other) => other.cancelled && overlap(other, span, SPAN_ERROR_SYMBOLS * claim.symbolSeconds),
    );
    const wanted = isLate || collides || !!trace?.mayHideAnother;
    this.#successes.push({ claim, frame, trace, isLate, wanted, cancelled: false, ...span });
    for (const failure of this.#failures.filter((each) => overlap(each, span))) {
      failure.stale = true;
      failure.suspected = false;
    }
  }

  /**
   * Chirps that follow a frame and belong to none that is known had their preamble beneath it.
   * @param open The frames that are still being read.
   */
  addStrays({ symbolSeconds, ...span }: Strays, open: readonly Claim[]): void {
    const known = [...this.#successes, ...this.#failures.filter(({ reading }) => reading.frame)];
    if (known.some((each) => overlap(each, span))) return;
    if (open.some((claim) => this.#spanOf({ claim }).fromSeconds < span.toSeconds)) return;
    const before = { ...span, fromSeconds: span.fromSeconds - STRAY_REACH_SYMBOLS * symbolSeconds };
    for (const success of this.#successes) {
      success.wanted ||= !success.cancelled && overlap(success, before);
    }
  }

  /**
   * The next pass, once the last has ended; undefined if none is called for.
   * @param busySeconds From when the first listener may still bring a frame.
   */
  nextPass(busySeconds: number): Pass | undefined {
    this.#suspect = undefined;
    const spans: Span[] = [];
    for (const failure of this.#failures.filter(({ stale }) => stale)) {
      failure.stale = false;
      const over = this.#successes.filter((success) => overlap(success, failure));
      // A frame's own chirps often give an uncertain lock, so that is no sign of a collision.
      const { frame, rejection } = failure.reading;
      if (frame || rejection) for (const success of over) success.wanted ||= !success.cancelled;
      if (over.some(({ wanted, cancelled }) => wanted || cancelled))
        spans.push(preambleOf(failure));
    }
    for (const success of this.#successes) {
      if (success.wanted) spans.push(this.#around(success));
      success.wanted = false;
    }
    if (spans.length === 0) {
      // Where no frame is sound, most of a failed one's symbols are still right.
      const suspect = this.#nextSuspect(busySeconds);
      if (!suspect) return undefined;
      suspect.suspected = true;
      this.#suspect = suspect;
      const others = this.#failures.filter((failure) => overlap(failure, suspect));
      spans.push(this.#around(suspect), ...others.map(preambleOf));
    }
    const span = hull(spans);
    const sound = this.#successes
      .filter(({ cancelled, toSeconds }) => !cancelled && toSeconds > span.fromSeconds)
      .sort((a, b) => b.claim.amplitude - a.claim.amplitude);
    for (const success of sound) success.cancelled = true;
    const traces = sound.flatMap(({ trace }) => trace ?? []);
    return { sound: traces, suspect: this.#suspect?.reading.trace, ...span };
  }

  /**
   * Gives up on the failures that nothing can help any more, and forgets old frames.
   * @param busySeconds From when a listener may still bring a frame.
   * @param lostSeconds Until when the tape is gone.
   * @param isListening Whether a pass is under way, behind which others may be waiting.
   */
  settle(busySeconds: number, lostSeconds: number, isListening: boolean): void {
    const horizon = Math.min(busySeconds, this.#earliestAround(Number.POSITIVE_INFINITY));
    this.#failures = this.#failures.filter((failure) => {
      const waits = failure.toSeconds > horizon || (isListening && this.#isDue(failure));
      if (waits && failure.reading.claim.downSeconds > lostSeconds) return true;
      if (failure.held) this.#reported.push(failure.held);
      return false;
    });
    this.#successes = this.#successes.filter(({ toSeconds }) => toSeconds > lostSeconds);
  }

  #isDue(failure: Failure): boolean {
    const isCovered = this.#successes.some((success) => overlap(success, failure));
    return (failure.stale && isCovered) || this.#isSuspicious(failure);
  }

  #isSuspicious(failure: Failure): boolean {
    const { trace } = failure.reading;
    if (!trace || failure.suspected || failure.depth > MAX_DEPTH) return false;
    const collides = this.#failures.some(
      (other) => other !== failure && other.reading.trace && overlap(other, failure),
    );
    return collides || trace.mayHideAnother;
  }

  #nextSuspect(busySeconds: number): Failure | undefined {
    return this.#failures
      .filter((failure) => failure.toSeconds <= busySeconds && this.#isSuspicious(failure))
      .sort((a, b) => b.reading.claim.amplitude - a.reading.claim.amplitude)[0];
  }

  /** The earliest that a pass would begin for the frames that are wanted, or end after a time. */
  #earliestAround(afterSeconds: number): number {
    let earliest = Number.POSITIVE_INFINITY;
    for (const success of this.#successes) {
      if (!success.wanted && success.toSeconds <= afterSeconds) continue;
      earliest = Math.min(earliest, this.#around(success).fromSeconds);
    }
    return earliest;
  }

  /** Where the preambles that a frame may have spoilt can be sighted. */
  #around({ fromSeconds, toSeconds }: Span): Span {
    // A frame shorter than a chirp leaves it readable.
    const symbolSeconds = Math.min(this.slowestSeconds, toSeconds - fromSeconds);
    return {
      fromSeconds: fromSeconds - LEAD_SYMBOLS * symbolSeconds,
      toSeconds: toSeconds + SIGHTING_SYMBOLS * symbolSeconds,
    };
  }

  /** What a reading covers: its frame, or else its opening and header. */
  #spanOf({ claim: { downSeconds, symbolSeconds }, frame }: Reading): Span {
    const fromSeconds = downSeconds - LEAD_SYMBOLS * symbolSeconds;
    if (!frame) return { fromSeconds, toSeconds: downSeconds + HEADER_END_SYMBOLS * symbolSeconds };
    return {
      fromSeconds: Math.min(fromSeconds, frame.startSample / this.sampleRateHz),
      toSeconds: (frame.startSample + frame.sampleCount) / this.sampleRateHz,
    };
  }
}
