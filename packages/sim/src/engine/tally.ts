import { type Counts, sumCounts } from '../statistics/counts.js';
import { type Rates, ratesOf } from '../statistics/rates.js';
import type { DetectorReport } from './batch.js';
import { type Limits, nextReview, type StopReason, stopReason } from './stopping.js';

/** Counts, the rates that follow from them, and why there are no more. */
export interface Measurement extends Readonly<Counts>, Rates {
  readonly stop: StopReason;
}

export function measurementOf(counts: Counts, stop: StopReason): Measurement {
  return { ...sumCounts(counts), ...ratesOf(counts), stop };
}

/** The running counts of one point. It takes frames in order, and stops on the exact frame. */
export class Tally {
  readonly counts: Counts;
  readonly #savedFrames: number;
  #stop: StopReason;
  #measurement: Measurement | undefined;

  /** @param stop Why the saved counts are final, where the limits alone do not say so. */
  constructor(
    readonly detector: string,
    readonly limits: Limits,
    saved?: Counts,
    stop?: StopReason,
  ) {
    this.counts = saved === undefined ? sumCounts() : sumCounts(saved);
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

  /** A guess at how much of the point is done, from 0 to 1. */
  get fraction(): number {
    const { counts, limits } = this;
    if (this.isFinished) return 1;
    return Math.max(counts.frames / limits.maxFrames, counts.frameErrors / limits.minErrors);
  }

  /** The rates and intervals so far. At least one frame must have been counted. */
  get measurement(): Measurement {
    if (this.#measurement?.frames !== this.counts.frames) {
      this.#measurement = measurementOf(this.counts, this.#stop);
    }
    return this.#measurement;
  }

  /** Counts the frames from those counted so far up to `end`, or until the point stops. */
  add(report: DetectorReport, end: number): void {
    const { counts } = this;
    const { errors } = report;
    for (let i = 0; i < errors.length; i += 4) {
      this.#advance(errors[i], report);
      if (this.isFinished) return;
      counts.frameErrors += errors[i + 1];
      counts.symbolErrors += errors[i + 2];
      counts.symbolErrorSquares += errors[i + 2] ** 2;
      counts.bitErrors += errors[i + 3];
      this.#advance(errors[i] + 1, report);
    }
    this.#advance(end, report);
  }

  #advance(end: number, report: DetectorReport): void {
    const { counts } = this;
    while (counts.frames < end && !this.isFinished) {
      counts.frames = Math.min(end, nextReview(counts.frames));
      counts.symbols = counts.frames * report.symbolsPerFrame;
      counts.bits = counts.frames * report.bitsPerFrame;
      this.#stop = stopReason(counts, this.limits);
    }
  }
}
