import { Random } from '@selora/dsp';
import { drawQuantile, drawStratum } from '../statistics/strata.js';
import type { Shard } from './stopping.js';
import type { Trial } from './trial.js';

/** An endless, numbered series of frames. `Link` is plain data, which only the trials read. */
export interface FrameSource<Link> {
  readonly link: Link;
  readonly snrDb: number;
  /** With a frame's number, these two name its random stream. */
  readonly seed: number;
  readonly pointNumber: number;
}

/** A run of frames, for some detectors. Frames count from 0 within the shard. */
export interface Batch<Link> extends FrameSource<Link> {
  readonly start: number;
  readonly end: number;
  /** In a weighted run: how many strata the frames are drawn from. */
  readonly strataCount?: number;
  readonly detectors: readonly {
    readonly name: string;
    /** Frames before this one are counted already. */
    readonly start: number;
    /** After this many frame errors the point has surely stopped, so the rest may be skipped. */
    readonly errorsWanted: number;
  }[];
}

/** One detector's part of a batch. Frames are listed one by one so that a point can stop on any. */
export interface DetectorReport {
  symbolsPerFrame: number;
  bitsPerFrame: number;
  /** Four numbers for each frame with an error: its index, 1 if lost, symbol errors, bit errors. */
  readonly errors: number[];
}

export interface BatchReport {
  readonly detectors: readonly DetectorReport[];
  /** In a weighted run: the stratum of each frame, from the batch's start. */
  readonly strata: readonly number[];
  readonly milliseconds: number;
}

export type BatchFunction<Link> = (batch: Batch<Link>) => BatchReport;

/** Makes the function that runs batches. A frame depends on the seed, its point and its index. */
export function createBatchFunction<Link>(
  createTrial: (link: Link) => Trial,
  shard: Shard,
): BatchFunction<Link> {
  const random = new Random();
  // Batches come mostly in the order of the sweep, so keeping one trial keeps memory flat.
  let current: { key: string; trial: Trial } | undefined;

  return (batch) => {
    const key = JSON.stringify(batch.link);
    if (current?.key !== key) current = { key, trial: createTrial(batch.link) };
    const { trial } = current;
    const startMs = performance.now();
    const reports = batch.detectors.map(
      (): DetectorReport => ({ symbolsPerFrame: 0, bitsPerFrame: 0, errors: [] }),
    );
    const { strataCount } = batch;
    const strata: number[] = [];
    const wanted = batch.detectors.map((detector) => detector.errorsWanted);
    for (
      let frame = batch.start, active = wanted.length;
      frame < batch.end && active > 0;
      frame++
    ) {
      // A frame is named by what it is, so threads and shards cannot matter.
      random.reseed(batch.seed, batch.pointNumber, frame * shard.count + shard.index - 1);
      if (strataCount === undefined) trial.send(batch.snrDb, random);
      else {
        const stratum = drawStratum(strataCount, random);
        strata.push(stratum);
        trial.send(batch.snrDb, random, drawQuantile(stratum, strataCount, random));
      }
      for (let i = 0; i < reports.length; i++) {
        if (wanted[i] === 0 || frame < batch.detectors[i].start) continue;
        const outcome = trial.receive(batch.detectors[i].name);
        reports[i].symbolsPerFrame = outcome.symbols;
        reports[i].bitsPerFrame = outcome.bits;
        if (!outcome.lost && outcome.symbolErrors === 0) continue;
        reports[i].errors.push(frame, +outcome.lost, outcome.symbolErrors, outcome.bitErrors);
        if (outcome.lost && --wanted[i] === 0) active--;
      }
    }
    return { detectors: reports, strata, milliseconds: performance.now() - startMs };
  };
}
