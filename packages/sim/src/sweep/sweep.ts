import { requireInteger } from '@selora/dsp';
import { PACKAGE_VERSIONS } from '../generated/versions.js';
import { type Plugins, requireRunnable } from '../plugins.js';
import { requireResumable } from '../result/resume.js';
import { MAX_SHARDS, type Shard, type SimulationResult, type Target } from '../result/schema.js';
import {
  type Curve,
  createSnrGuide,
  listCurves,
  listPoints,
  type PointSettings,
  pointKey,
} from '../scenario/curves.js';
import type { Scenario } from '../scenario/schema.js';
import type { BatchRunner } from './batch.js';
import { Scheduler } from './scheduler.js';
import { type Limits, limitsOf } from './stopping.js';
import { Tally } from './tally.js';
import { findTarget } from './target-search.js';

export interface Progress {
  /** A guess at how much is done, from 0 to 1. */
  readonly fraction: number;
  /** Frames counted so far, over all points. */
  readonly frames: number;
  /** Everything counted up to the moment it is called. Save it to make a checkpoint. */
  result(): SimulationResult;
}

export interface SweepOptions {
  /** Runs one share of the frames. `mergeResults` joins the shares. */
  readonly shard?: Shard;
  /** An earlier result to go on from. Its scenario may differ only in its label and its limits. */
  readonly resume?: SimulationResult;
  /** Ends the sweep early, with a result that is not `complete`. */
  readonly signal?: AbortSignal;
  /** Called at the start, and then at most ten times a second. */
  readonly onProgress?: (progress: Progress) => void;
}

const PROGRESS_MS = 100;
/** For the progress bar: about how many points the search for one target takes. */
const USUAL_SEARCH_POINTS = 5;

/** One run of a scenario. The constructor refuses what cannot run, before any thread is started. */
export class Sweep {
  readonly #scenario: Scenario;
  readonly #options: SweepOptions;
  readonly #versions: Record<string, string>;
  readonly #limits: Limits;
  readonly #curves: Curve[];
  /** The points that this run has asked for. */
  readonly #tallies = new Map<string, Tally>();
  /** Resumed points that it has not asked for yet, as when a search takes another path. */
  readonly #saved = new Map<string, Tally>();
  readonly #targets = new Map<Curve, Target>();
  #isComplete = false;

  constructor(
    scenario: Scenario,
    plugins: Plugins,
    options: SweepOptions,
    versions = PACKAGE_VERSIONS,
  ) {
    const { shard, resume } = options;
    this.#scenario = scenario;
    this.#options = options;
    this.#versions = versions;
    this.#curves = listCurves(scenario);
    requireRunnable(scenario, plugins);
    if (shard !== undefined) requireShard(shard, scenario);
    this.#limits = limitsOf(scenario, shard);
    if (resume !== undefined) requireResumable(resume, scenario, shard);
    for (const point of resume?.points ?? []) {
      this.#saved.set(pointKey(point), new Tally(point, this.#limits, point));
    }
  }

  async run(runners: readonly BatchRunner[]): Promise<SimulationResult> {
    const { signal, onProgress } = this.#options;
    let reportedAtMs = Number.NEGATIVE_INFINITY;
    const report = (): void => {
      if (performance.now() - reportedAtMs < PROGRESS_MS) return;
      reportedAtMs = performance.now();
      onProgress?.(this.#progress());
    };
    const scheduler = new Scheduler(runners, report);
    let onAbort = (): void => {};
    const aborted = new Promise<false>((resolve) => {
      onAbort = () => resolve(false);
    });
    signal?.addEventListener('abort', onAbort);
    try {
      report();
      if (!signal?.aborted) {
        const work = this.#hasTarget() ? this.#runSearches(scheduler) : this.#runGrid(scheduler);
        this.#isComplete = await Promise.race([work.then(() => true), aborted]);
      }
    } finally {
      scheduler.stop();
      signal?.removeEventListener('abort', onAbort);
    }
    return this.#result();
  }

  #hasTarget(): boolean {
    return (this.#scenario.targetSer ?? this.#scenario.targetFer) !== undefined;
  }

  #tally(settings: PointSettings): Tally {
    const key = pointKey(settings);
    const tally =
      this.#tallies.get(key) ?? this.#saved.get(key) ?? new Tally(settings, this.#limits);
    this.#saved.delete(key);
    this.#tallies.set(key, tally);
    return tally;
  }

  async #runGrid(scheduler: Scheduler): Promise<void> {
    const sharing = new Map<string, Tally[]>();
    for (const settings of listPoints(this.#scenario)) {
      const key = pointKey({ ...settings, detector: '' });
      sharing.set(key, [...(sharing.get(key) ?? []), this.#tally(settings)]);
    }
    await Promise.all([...sharing.values()].map((tallies) => scheduler.finish(tallies)));
  }

  async #runSearches(scheduler: Scheduler): Promise<void> {
    const { targetSer, targetFer, symbols } = this.#scenario;
    const rate = targetSer === undefined ? 'fer' : 'ser';
    const target = (targetSer ?? targetFer) as number;
    const guide = createSnrGuide(this.#scenario);
    const searches = this.#curves.map(async (curve) => {
      const measure = async (snrDb: number): Promise<Tally['point']> => {
        const tally = this.#tally({ ...curve, snrDb });
        await scheduler.finish([tally]);
        return tally.point;
      };
      // A fade takes the whole frame; in AWGN any one of its symbols may lose it.
      const ser = rate === 'fer' && curve.channel === 'awgn' ? target / symbols : target;
      const startSnrDb = guide(curve, ser);
      this.#targets.set(curve, await findTarget({ curve, rate, target, startSnrDb, measure }));
    });
    await Promise.all(searches);
  }

  #progress(): Progress {
    let done = 0;
    let frames = 0;
    for (const tally of this.#tallies.values()) {
      done += tally.fraction;
      frames += tally.counts.frames;
    }
    const searching = this.#hasTarget() ? this.#curves.length - this.#targets.size : 0;
    const expected = Math.max(this.#tallies.size + searching, searching * USUAL_SEARCH_POINTS, 1);
    return { fraction: done / expected, frames, result: () => this.#result() };
  }

  #result(): SimulationResult {
    const { shard } = this.#options;
    const tallies = [...this.#tallies.values(), ...(this.#isComplete ? [] : this.#saved.values())];
    const points = tallies.filter((tally) => tally.counts.frames > 0).map((tally) => tally.point);
    const targets = this.#curves.flatMap((curve) => this.#targets.get(curve) ?? []);
    if (this.#hasTarget()) {
      const keyOf = (curve: Curve): string => pointKey({ ...curve, snrDb: 0 });
      const ranks = new Map(this.#curves.map((curve, rank) => [keyOf(curve), rank]));
      const rankOf = (curve: Curve): number => ranks.get(keyOf(curve)) ?? 0;
      points.sort((a, b) => rankOf(a) - rankOf(b) || a.snrDb - b.snrDb);
    }
    return {
      formatVersion: 1,
      versions: this.#versions,
      scenario: this.#scenario,
      ...(shard && { shard }),
      complete: this.#isComplete,
      points,
      ...(this.#hasTarget() && { targets }),
    };
  }
}

function requireShard(shard: Shard, scenario: Scenario): void {
  requireInteger('the number of shards', shard.count, 1, MAX_SHARDS);
  requireInteger('the shard', shard.index, 1, shard.count);
  if ((scenario.targetSer ?? scenario.targetFer) !== undefined) {
    throw new RangeError('the search for a target cannot be cut into shards: give SNRs instead');
  }
}
