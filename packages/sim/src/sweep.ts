import { requireInteger } from '@selora/dsp';
import { countedIn, type Measurement } from './engine/measurement.js';
import type { BatchRunner } from './engine/runner.js';
import { type Finish, schedule } from './engine/scheduler.js';
import { type Goal, type Limits, type Shard, shareOf, WHOLE } from './engine/stopping.js';
import { Tally } from './engine/tally.js';
import { findTarget } from './engine/target-search.js';
import { BlockFading } from './link/block-fading.js';
import type { Link } from './link/link.js';
import type { Plugins } from './link/plugins.js';
import { frameSource } from './link/source.js';
import { inOrder } from './result/order.js';
import { joinProvenances, type Provenance } from './result/provenance.js';
import { finalStop, requireResumable } from './result/resume.js';
import { MAX_SHARDS, type SimulationResult, type Target } from './result/schema.js';
import { type Curve, curveIn, curveKey, listCurves, listSnrs } from './scenario/curves.js';
import { growScenario } from './scenario/join.js';
import { goalOf, limitsOf } from './scenario/limits.js';
import { requireRunnable, withNakagamiShape } from './scenario/runnable.js';
import type { Scenario } from './scenario/schema.js';
import { linkOf, type Settings, settingsOf } from './scenario/settings.js';
import { guideSnrDb } from './scenario/snr-guide.js';
import { CurveTraits } from './scenario/traits.js';
import { type Counted, sumCounted, sumCounts, sumStrata } from './statistics/counts.js';
import { countStrata } from './statistics/strata.js';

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

/** One curve while it is measured. */
interface Series {
  readonly curve: Curve;
  readonly settings: Settings;
  readonly link: Link;
  readonly traits: CurveTraits;
  /** In a weighted run. */
  readonly fading?: BlockFading;
  /** By SNR: the points that this run has asked for. */
  readonly tallies: Map<number, Tally>;
  /** Resumed points that it has not asked for yet, as when a search takes another path. */
  readonly saved: Map<number, Tally>;
  target?: Target;
}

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
    const settings = settingsOf(scenario, curve);
    const link = linkOf(settings, scenario);
    const series = this.#series.get(key) ?? {
      curve,
      settings,
      link,
      fading: scenario.estimator === 'weighted' ? new BlockFading(link) : undefined,
      traits: new CurveTraits(scenario, settings, this.#plugins),
      tallies: new Map(),
      saved: new Map(),
    };
    this.#series.set(key, series);
    return series;
  }

  #load(resume: SimulationResult): void {
    for (const point of resume.points) {
      const series = this.#seriesOf(curveIn(this.#scenario, resume.scenario, point));
      // Adding to no counts checks that the saved strata are those of this run.
      const counted = sumCounted(noCounts(series, point.snrDb), countedIn(point));
      const stop = finalStop(resume, point, this.#scenario);
      series.saved.set(point.snrDb, new Tally(point.detector, this.#limits, counted, stop));
    }
  }

  #tally(series: Series, snrDb: number): Tally {
    const { curve, tallies, saved } = series;
    const tally =
      tallies.get(snrDb) ??
      saved.get(snrDb) ??
      new Tally(curve.detector, this.#limits, noCounts(series, snrDb));
    saved.delete(snrDb);
    tallies.set(snrDb, tally);
    return tally;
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
        shared.tallies.push(this.#tally(series, snrDb));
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
        const tally = this.#tally(series, snrDb);
        await finish(frameSource(link, snrDb, seed), [tally]);
        return tally.measurement;
      };
      // A fade takes the whole frame; in AWGN any one of its symbols may lose it.
      const isPerSymbol = goal.rate === 'fer' && curve.channel === 'awgn';
      // About half the bits of a wrong symbol are wrong.
      const symbolRate = goal.rate === 'ber' ? 2 * goal.target : goal.target;
      const ser = isPerSymbol ? goal.target / (curve.frameSymbols ?? symbols) : symbolRate;
      const crossing = await findTarget({
        ...goal,
        startSnrDb: guideSnrDb(settings, ser),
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

/** What a point starts from. The strata of a weighted one go down to the fades that lose a frame. */
function noCounts({ fading }: Series, snrDb: number): Counted {
  if (fading === undefined) return sumCounts();
  const length = countStrata(fading.deepFadeChance(snrDb));
  return sumStrata(Array.from({ length }, () => sumCounts()));
}

function requireShard(shard: Shard, scenario: Scenario): void {
  requireInteger('the number of shards', shard.count, 1, MAX_SHARDS);
  requireInteger('the shard', shard.index, 1, shard.count);
  if (goalOf(scenario) !== undefined) {
    throw new RangeError('the search for a target cannot be cut into shards: give SNRs instead');
  }
}
