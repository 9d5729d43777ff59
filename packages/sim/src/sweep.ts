import { requireInteger } from '@selora/dsp';
import type { Measurement } from './engine/measurement.js';
import type { BatchRunner } from './engine/runner.js';
import { type Finish, schedule } from './engine/scheduler.js';
import { type Goal, type Limits, type Shard, shareOf, WHOLE } from './engine/stopping.js';
import type { Tally } from './engine/tally.js';
import { findTarget } from './engine/target-search.js';
import type { Link } from './link/link.js';
import type { Plugins } from './link/plugins.js';
import { frameSource } from './link/source.js';
import { inOrder } from './result/order.js';
import { joinProvenances, type Provenance } from './result/provenance.js';
import { finalStop, requireResumable } from './result/resume.js';
import { MAX_SHARDS, type SimulationResult, type Target } from './result/schema.js';
import { type Curve, curveIn, curveKey, listCurves, listSnrs } from './scenario/curves.js';
import { goalOf } from './scenario/goal.js';
import { growScenario } from './scenario/join.js';
import { limitsOf } from './scenario/limits.js';
import { requireRunnable, withNakagamiShape } from './scenario/runnable.js';
import type { Scenario } from './scenario/schema.js';
import { guessCrossingDb } from './scenario/snr-guide.js';
import { Series } from './series.js';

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
  /**
   * An earlier result to go on from. The scenario may have higher limits and longer lists than its
   * own. Every saved point is kept, and only what is new is run.
   */
  readonly resume?: SimulationResult;
  /** Ends the sweep early, with a result that is not `complete`. */
  readonly signal?: AbortSignal;
  /** Called at the start, and then at most ten times a second. If it throws, so does the run. */
  readonly onProgress?: (progress: Progress) => void;
}

export const SWEEP_OPTIONS = ['shard', 'resume', 'signal', 'onProgress'] as const;

/** For the progress bar: about how many points the search for one target takes. */
const USUAL_SEARCH_POINTS = 5;

/** One run of a scenario. The constructor refuses what cannot run, before any thread is started. */
export class Sweep {
  readonly #scenario: Scenario;
  readonly #options: SweepOptions;
  readonly #plugins: Plugins;
  readonly #madeBy: Provenance;
  readonly #limits: Limits;
  readonly #series = new Map<string, Series>();
  #isComplete = false;

  constructor(given: Scenario, plugins: Plugins, options: SweepOptions, madeBy: Provenance) {
    const { shard, resume } = options;
    const asked = withNakagamiShape(given, plugins);
    if (shard !== undefined) requireShard(shard, asked);
    if (resume !== undefined) requireResumable(resume, asked, shard);
    const scenario = resume ? growScenario(resume.scenario, asked) : asked;
    this.#scenario = scenario;
    this.#options = options;
    this.#plugins = plugins;
    this.#madeBy = madeBy;
    this.#limits = shareOf(limitsOf(scenario), shard ?? WHOLE);
    for (const curve of listCurves(scenario, plugins)) this.#seriesOf(curve);
    if (resume !== undefined) this.#load(resume);
    requireRunnable(scenario, this.#curves(), plugins);
  }

  async run(runners: readonly BatchRunner<Link>[]): Promise<SimulationResult> {
    const { signal, onProgress } = this.#options;
    const { goal } = this.#limits;
    this.#isComplete = await schedule(
      runners,
      (finish) => (goal ? this.#runSearches(finish, goal) : this.#runGrid(finish)),
      { signal, onProgress: onProgress && (() => onProgress(this.#progress())) },
    );
    return this.#result();
  }

  #curves(): Curve[] {
    return [...this.#series.values()].map(({ curve }) => curve);
  }

  #seriesOf(curve: Curve): Series {
    const scenario = this.#scenario;
    const key = curveKey(scenario, curve);
    const series =
      this.#series.get(key) ?? new Series(curve, scenario, this.#limits, this.#plugins);
    this.#series.set(key, series);
    return series;
  }

  #load(resume: SimulationResult): void {
    for (const point of resume.points) {
      const series = this.#seriesOf(curveIn(this.#scenario, resume.scenario, point));
      series.load(point, finalStop(resume, point, this.#scenario));
    }
  }

  /** Points that differ only in their detector share their frames. */
  #runGrid(finish: Finish<Link>): Promise<unknown> {
    const sharing = new Map<string, { link: Link; snrDb: number; tallies: Tally[] }>();
    for (const series of this.#series.values()) {
      const { link, curve, saved } = series;
      for (const snrDb of new Set([
        ...listSnrs(this.#scenario, curve, this.#plugins),
        ...saved.keys(),
      ])) {
        const key = JSON.stringify([link, snrDb]);
        const shared = sharing.get(key) ?? { link, snrDb, tallies: [] };
        sharing.set(key, shared);
        shared.tallies.push(series.tallyAt(snrDb));
      }
    }
    return Promise.all(
      [...sharing.values()].map(({ link, snrDb, tallies }) =>
        finish(frameSource(link, snrDb, this.#scenario.seed), tallies),
      ),
    );
  }

  #runSearches(finish: Finish<Link>, goal: Goal): Promise<unknown> {
    const { seed, symbols } = this.#scenario;
    const searches = [...this.#series.values()].map(async (series) => {
      const { curve, settings, link } = series;
      const measure = async (snrDb: number): Promise<Measurement> => {
        const tally = series.tallyAt(snrDb);
        await finish(frameSource(link, snrDb, seed), [tally]);
        return tally.measurement;
      };
      const crossing = await findTarget({
        ...goal,
        startSnrDb: guessCrossingDb(settings, goal, curve.frameSymbols ?? symbols),
        measure,
      });
      series.target = {
        ...curve,
        ...goal,
        ...crossing,
        ...series.traits.ofTarget(crossing),
      } as Target;
    });
    return Promise.all(searches);
  }

  #progress(): Progress {
    const all = [...this.#series.values()];
    const tallies = all.flatMap((series) => [...series.tallies.values()]);
    const done = tallies.reduce((sum, tally) => sum + tally.fraction, 0);
    const frames = tallies.reduce((sum, tally) => sum + tally.counts.frames, 0);
    const searching = this.#limits.goal ? all.filter(({ target }) => !target).length : 0;
    const expected = Math.max(tallies.length + searching, searching * USUAL_SEARCH_POINTS, 1);
    return { fraction: done / expected, frames, result: () => this.#result() };
  }

  #result(): SimulationResult {
    const { shard, resume } = this.#options;
    const all = [...this.#series.values()];
    let isAddedTo = false;
    const points = all.flatMap(({ curve, traits, tallies, saved }) =>
      [...tallies, ...(this.#isComplete ? [] : saved)].flatMap(([snrDb, tally]) => {
        isAddedTo ||= tally.isAddedTo;
        return tally.counts.frames > 0
          ? [{ ...curve, snrDb, ...traits.ofPoint(snrDb), ...tally.measurement }]
          : [];
      }),
    );
    const earlier = resume?.points.length ? [resume] : [];
    const makers = earlier.length > 0 && !isAddedTo ? earlier : [...earlier, this.#madeBy];
    // Points that were merged from shards keep their gaps, unless all ran to their last frame.
    const hasGaps = resume?.points.some((point) => finalStop(resume, point, this.#scenario));
    return {
      formatVersion: 1,
      ...joinProvenances(...makers),
      scenario: this.#scenario,
      ...(shard && { shard }),
      ...(hasGaps && { mergedShards: resume?.mergedShards }),
      complete: this.#isComplete,
      points: inOrder(this.#scenario, this.#curves(), points),
      ...(this.#limits.goal && { targets: all.flatMap(({ target }) => target ?? []) }),
    };
  }
}

function requireShard(shard: Shard, scenario: Scenario): void {
  requireInteger('the number of shards', shard.count, 1, MAX_SHARDS);
  requireInteger('the shard', shard.index, 1, shard.count);
  if (goalOf(scenario) !== undefined) {
    throw new RangeError('the search for a target cannot be cut into shards: give SNRs instead');
  }
}
