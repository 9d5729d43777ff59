import type { Batch, BatchReport, FrameSource } from './batch.js';
import type { Tally } from './tally.js';

/** Long enough to make messages cheap, short enough for prompt checkpoints and an even finish. */
const BATCH_MS = 60;
const MAX_GROWTH = 8;
const MAX_BATCH_FRAMES = 2 ** 16;

/**
 * The frames that some points share, because they differ only in their detector. It cuts them
 * into batches, and counts the reports in the order of the frames, however they arrive.
 */
export class FrameStream<Link> {
  readonly #source: FrameSource<Link>;
  readonly #tallies: readonly Tally[];
  readonly #sent: { batch: Batch<Link>; tallies: Tally[]; report?: BatchReport }[] = [];
  #nextFrame = 0;
  #batchFrames = 1;

  /** The tallies have the same limits and strata. */
  constructor(source: FrameSource<Link>, tallies: readonly Tally[]) {
    this.#source = source;
    this.#tallies = tallies;
  }

  get isFinished(): boolean {
    return this.#tallies.every((tally) => tally.isFinished);
  }

  get isIdle(): boolean {
    return this.#sent.length === 0;
  }

  get hasFramesLeft(): boolean {
    return this.#nextFrame < this.#tallies[0].limits.maxFrames;
  }

  takeBatch(): Batch<Link> {
    const tallies = this.#tallies.filter((tally) => !tally.isFinished);
    const [{ limits, counts: first }] = tallies;
    const start = Math.max(this.#nextFrame, Math.min(...tallies.map((each) => each.counts.frames)));
    this.#nextFrame = Math.min(start + this.#batchFrames, limits.maxFrames);
    const detectors = tallies.map(({ detector, counts, errorsWanted }) => ({
      name: detector,
      start: counts.frames,
      errorsWanted,
    }));
    const strataCount = first.strata?.length;
    const batch = { ...this.#source, start, end: this.#nextFrame, strataCount, detectors };
    this.#sent.push({ batch, tallies });
    return batch;
  }

  addReport(batch: Batch<Link>, report: BatchReport): void {
    const growth = Math.min(MAX_GROWTH, BATCH_MS / report.milliseconds);
    this.#batchFrames = Math.min(MAX_BATCH_FRAMES, Math.ceil((batch.end - batch.start) * growth));
    for (const each of this.#sent) if (each.batch === batch) each.report = report;
    for (let [first] = this.#sent; first?.report !== undefined; [first] = this.#sent) {
      const [{ start, end }, { detectors, strata }] = [first.batch, first.report];
      for (const [i, tally] of first.tallies.entries()) {
        tally.add(detectors[i], end, (frame) => strata[frame - start]);
      }
      this.#sent.shift();
    }
  }
}
