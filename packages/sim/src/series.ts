import { countedIn } from './engine/measurement.js';
import type { Limits, StopReason } from './engine/stopping.js';
import { Tally } from './engine/tally.js';
import { Fades } from './link/fades.js';
import type { Link } from './link/link.js';
import type { Plugins } from './link/plugins.js';
import type { Point, Target } from './result/schema.js';
import type { Curve } from './scenario/curves.js';
import type { Scenario } from './scenario/schema.js';
import { linkOf, type Settings, settingsOf } from './scenario/settings.js';
import { CurveTraits } from './scenario/traits.js';
import { type Counted, sumCounted, sumCounts, sumStrata } from './statistics/counts.js';
import { countStrata } from './statistics/strata.js';

/** One curve while it is measured. */
export class Series {
  readonly settings: Settings;
  readonly link: Link;
  readonly traits: CurveTraits;
  /** By SNR: the points that this run has asked for. */
  readonly tallies = new Map<number, Tally>();
  /** Resumed points that it has not asked for yet, as when a search takes another path. */
  readonly saved = new Map<number, Tally>();
  target: Target | undefined;
  readonly #limits: Limits;
  /** In a weighted run. */
  readonly #fades: Fades | undefined;

  constructor(
    readonly curve: Curve,
    scenario: Scenario,
    limits: Limits,
    plugins: Plugins,
  ) {
    this.settings = settingsOf(scenario, curve);
    this.link = linkOf(this.settings, scenario);
    this.traits = new CurveTraits(scenario, this.settings, plugins);
    this.#limits = limits;
    this.#fades = scenario.estimator === 'weighted' ? new Fades(this.link) : undefined;
  }

  /** @param stop Why the saved counts are final, where the limits alone do not say so. */
  load(point: Point, stop: StopReason | undefined): void {
    // Adding to no counts checks that the saved strata are those of this run.
    const counted = sumCounted(this.#noCounts(point.snrDb), countedIn(point));
    this.saved.set(point.snrDb, new Tally(point.detector, this.#limits, counted, stop));
  }

  /** Asks for a point: the one that is under way or was saved, or else a new one. */
  tallyAt(snrDb: number): Tally {
    const tally =
      this.tallies.get(snrDb) ??
      this.saved.get(snrDb) ??
      new Tally(this.curve.detector, this.#limits, this.#noCounts(snrDb));
    this.saved.delete(snrDb);
    this.tallies.set(snrDb, tally);
    return tally;
  }

  /** The strata of a weighted point go down to the fades that lose a frame. */
  #noCounts(snrDb: number): Counted {
    if (this.#fades === undefined) return sumCounts();
    const length = countStrata(this.#fades.deepFadeChance(snrDb));
    return sumStrata(Array.from({ length }, () => sumCounts()));
  }
}
