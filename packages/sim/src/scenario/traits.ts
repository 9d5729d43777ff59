// What a result says of a curve besides its settings, since only the scheme's code can tell it.
import type { Crossing } from '../engine/target-search.js';
import { entryOf, type Plugins } from '../link/plugins.js';
import type { Throughput } from '../link/scheme.js';
import { schemeOf } from '../link/schemes/index.js';
import { isByBits } from './goal.js';
import type { Scenario } from './schema.js';
import { linkOf, type Settings } from './settings.js';
import { ebn0OffsetDb } from './theory-of.js';

export interface Traits extends Partial<Throughput> {
  /** Its detector is told what was sent. No receiver can be, so its rates are a bound. */
  readonly bound?: true;
}

export interface PointTraits extends Traits {
  readonly ebn0Db?: number;
}

export interface TargetTraits extends Traits {
  readonly ebn0Db?: number | null;
  readonly ebn0DbInterval?: [low: number | null, high: number | null];
}

export const TRAIT_KEYS = ['bound', 'bitsPerChip', 'meanPower', 'ebn0Db'] as const;

/** The traits of one curve, and of its points and its target. */
export class CurveTraits {
  readonly #traits: Traits;
  /** From the SNR of one chirp to Eb/N0, if the study is by bits. */
  readonly #offsetDb: number | undefined;

  constructor(scenario: Scenario, settings: Settings, plugins: Plugins) {
    const link = linkOf(settings, scenario);
    const scheme = schemeOf(link, plugins);
    const { bitsPerChip, meanPower } = scheme.throughput(link);
    const isBound = entryOf(scheme.detectors, String(settings.detector))?.told === 'everything';
    this.#traits = {
      ...(isBound && { bound: true }),
      ...((scenario.scheme || isByBits(scenario)) && { bitsPerChip, meanPower }),
    };
    this.#offsetDb = isByBits(scenario) ? ebn0OffsetDb(settings, plugins) : undefined;
  }

  ofPoint(snrDb: number): PointTraits {
    const ebn0Db = this.#toEbn0Db(snrDb);
    return ebn0Db === null ? this.#traits : { ...this.#traits, ebn0Db };
  }

  ofTarget({ snrDb, snrDbInterval: [low, high] }: Crossing): TargetTraits {
    if (this.#offsetDb === undefined) return this.#traits;
    const ebn0DbInterval: TargetTraits['ebn0DbInterval'] = [
      this.#toEbn0Db(low),
      this.#toEbn0Db(high),
    ];
    return { ...this.#traits, ebn0Db: this.#toEbn0Db(snrDb), ebn0DbInterval };
  }

  /** Rounded, so that a point has the very value that it was asked for by. */
  #toEbn0Db(snrDb: number | null): number | null {
    if (snrDb === null || this.#offsetDb === undefined) return null;
    return Number((snrDb + this.#offsetDb).toFixed(6)) + 0;
  }
}

/** The traits that a point has. */
export function traitsIn(point: PointTraits): PointTraits {
  return Object.fromEntries(TRAIT_KEYS.flatMap((key) => (key in point ? [[key, point[key]]] : [])));
}
