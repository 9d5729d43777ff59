import { describePoint } from '../result/point.js';
import type { Point, StopReason } from '../result/schema.js';
import type { PointSettings } from '../scenario/curves.js';
import { type Counts, sumCounts } from '../statistics/counts.js';
import type { DetectorReport } from './batch.js';
import { type Limits, nextReview, stopReason } from './stopping.js';

/** The running counts of one point. It takes frames in order, and stops on the exact frame. */
export class Tally {
  readonly counts: Counts;
  #stop: StopReason;
  #point: Point | undefined;

  constructor(
    readonly settings: PointSettings,
    readonly limits: Limits,
    saved?: Counts,
  ) {
    this.counts = saved === undefined ? sumCounts() : sumCounts(saved);
    this.#stop = stopReason(this.counts, limits);
  }

  get isFinished(): boolean {
    return this.#stop !== 'unfinished';
  }

  /** A guess at how much of the point is done, from 0 to 1. */
  get fraction(): number {
    const { counts, limits } = this;
    if (this.isFinished) return 1;
    return Math.max(counts.frames / limits.maxFrames, counts.frameErrors / limits.minErrors);
  }

  /** The rates and intervals so far. At least one frame must have been counted. */
  get point(): Point {
    if (this.#point?.frames !== this.counts.frames) {
      this.#point = describePoint(this.settings, this.counts, this.#stop);
    }
    return this.#point;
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
