import { type Counted, type Counts, sumCounted, sumCounts } from '../statistics/counts.js';
import { relativeMargin } from '../statistics/rates.js';
import type { DetectorReport } from './batch.js';
import { type Measurement, measurementOf } from './measurement.js';
import { type Limits, nextReview, type StopReason, stopReason } from './stopping.js';

/** The stratum of each frame of a weighted run. */
type StratumOf = (frame: number) => number;

/** The running counts of one point. It takes frames in order, and stops on the exact frame. */
export class Tally {
  readonly counts: Counted;
  readonly #savedFrames: number;
  #stop: StopReason;
  #measurement: Measurement | undefined;

  /**
   * @param saved The counts to go on from. A weighted point needs them, for its strata.
   * @param stop Why the saved counts are final, where the limits alone do not say so.
   */
  constructor(
    readonly detector: string,
    readonly limits: Limits,
    saved: Counted = sumCounts(),
    stop?: StopReason,
  ) {
    this.counts = sumCounted(saved);
    this.#savedFrames = this.counts.frames;
    this.#stop = stop ?? stopReason(this.counts, limits);
  }

  get isFinished(): boolean {
    return this.#stop !== 'unfinished';
  }

  /** Whether it has counted any frame but the saved ones. */
  get isAddedTo(): boolean {
    return this.counts.frames > this.#savedFrames;
  }

  /** After this many more frame errors it has surely stopped. */
  get errorsWanted(): number {
    const { minErrors, precision } = this.limits;
    return precision ? Number.POSITIVE_INFINITY : minErrors - this.counts.frameErrors;
  }

  /** A guess at how much of the point is done, from 0 to 1. */
  get fraction(): number {
    const { frames, frameErrors } = this.counts;
    const { minErrors, precision, maxFrames } = this.limits;
    if (this.isFinished) return 1;
    if (frameErrors === 0) return frames / maxFrames;
    // A margin falls as the root of the frames.
    const ofPrecision = precision
      ? precision.shards *
        (precision.within / relativeMargin(this.measurement, precision.rate)) ** 2
      : 1;
    return Math.max(frames / maxFrames, Math.min(1, frameErrors / minErrors, ofPrecision));
  }

  /** The rates and intervals so far. At least one frame must have been counted. */
  get measurement(): Measurement {
    if (this.#measurement?.frames !== this.counts.frames) {
      this.#measurement = measurementOf(this.counts, this.#stop);
    }
    return this.#measurement;
  }

  /** Counts the frames from those counted so far up to `end`, or until the point stops. */
  add(report: DetectorReport, end: number, stratumOf: StratumOf): void {
    const { counts } = this;
    const { errors } = report;
    for (let i = 0; i < errors.length; i += 4) {
      this.#advance(errors[i], report, stratumOf);
      if (this.isFinished) return;
      addErrors(counts, errors, i);
      if (counts.strata) addErrors(counts.strata[stratumOf(errors[i])], errors, i);
      this.#advance(errors[i] + 1, report, stratumOf);
    }
    this.#advance(end, report, stratumOf);
  }

  #advance(end: number, report: DetectorReport, stratumOf: StratumOf): void {
    const { counts } = this;
    while (counts.frames < end && !this.isFinished) {
      const next = Math.min(end, nextReview(counts.frames));
      for (let frame = counts.frames; counts.strata && frame < next; frame++) {
        const stratum = counts.strata[stratumOf(frame)];
        setFrames(stratum, stratum.frames + 1, report);
      }
      setFrames(counts, next, report);
      this.#stop = stopReason(counts, this.limits);
    }
  }
}

function addErrors(counts: Counts, errors: DetectorReport['errors'], at: number): void {
  counts.frameErrors += errors[at + 1];
  counts.symbolErrors += errors[at + 2];
  counts.symbolErrorSquares += errors[at + 2] ** 2;
  counts.bitErrors += errors[at + 3];
}

function setFrames(counts: Counts, frames: number, report: DetectorReport): void {
  counts.frames = frames;
  counts.symbols = frames * report.symbolsPerFrame;
  counts.bits = frames * report.bitsPerFrame;
}
