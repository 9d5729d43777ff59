import { requireInteger } from '@selora/dsp';
import * as z from 'zod';
import type { Finish } from '../engine/scheduler.js';
import type { Limits } from '../engine/stopping.js';
import { Tally } from '../engine/tally.js';
import type { Link } from '../link/link.js';
import { GENIE_SIC } from '../link/schemes/genie-sic.js';
import { frameSource } from '../link/source.js';
import { type Provenances, provenanceFields } from '../result/provenance.js';
import type { Point } from '../result/schema.js';
import type { PointSettings } from '../scenario/curves.js';
import { linkOf } from '../scenario/settings.js';
import { COUNT_KEYS, type Counts, sumCounts } from '../statistics/counts.js';
import { SYMBOLS } from './claims.js';

export interface Spending {
  readonly seed: number;
  /** Scales every count of frames and errors; 1 is the full run. */
  readonly budget: number;
}

/** All that a run has counted so far, as JSON. A run with the same or a higher budget goes on from it. */
export interface ReproductionCheckpoint extends Spending, Provenances {
  readonly formatVersion: 1;
  /** By what each point is for, and its settings. */
  readonly counts: Readonly<Record<string, Counts>>;
}

/** Some points that share their frames. */
export interface Request extends Omit<PointSettings, 'detector'> {
  /** A point that is counted for two purposes has two entries, so that each resumes as it ran. */
  readonly purpose: string;
  readonly detectors: readonly string[];
  readonly limits: Limits;
}

/** Counts points, with the counts that `selora simulate` gives for the same settings and limits. */
export type CountPoints = (request: Request) => Promise<Point[]>;

const count = z.number().min(0);
const checkpointSchema = z.object({
  formatVersion: z.literal(1),
  ...provenanceFields,
  seed: z.int().min(0),
  budget: z.number().positive(),
  counts: z.record(
    z.string(),
    z
      .object(
        Object.fromEntries(COUNT_KEYS.map((key) => [key, count])) as Record<
          keyof Counts,
          typeof count
        >,
      )
      .refine((c) => c.frameErrors <= c.frames && c.symbolErrors <= c.symbols, {
        error: 'its counts contradict each other',
      }),
  ),
});

/** Checks the parsed JSON of a checkpoint. Throws a RangeError that says what is wrong. */
export function parseCheckpoint(input: unknown): ReproductionCheckpoint {
  const parsed = checkpointSchema.safeParse(input);
  if (parsed.success) return parsed.data;
  const [{ path, message }] = parsed.error.issues;
  throw new RangeError(`damaged checkpoint, at ${z.core.toDotPath(path) || 'the top'}: ${message}`);
}

/** The points of one run, and those that it was resumed with. */
export class Ledger {
  readonly #seed: number;
  readonly #saved: Readonly<Record<string, Counts>>;
  readonly #tallies = new Map<string, Tally>();

  constructor({ seed, budget }: Spending, resume?: ReproductionCheckpoint) {
    requireInteger('seed', seed, 0, Number.MAX_SAFE_INTEGER);
    if (resume && resume.seed !== seed) {
      throw new RangeError(`cannot resume: the saved run has the seed ${resume.seed}, not ${seed}`);
    }
    if (resume && resume.budget > budget) {
      throw new RangeError(
        `cannot resume: the saved run's budget of ${resume.budget} cannot be lowered`,
      );
    }
    this.#seed = seed;
    this.#saved = resume?.counts ?? {};
  }

  get isAddedTo(): boolean {
    return [...this.#tallies.values()].some((tally) => tally.isAddedTo);
  }

  get counts(): Record<string, Counts> {
    const counted = [...this.#tallies].filter(([, { counts }]) => counts.frames > 0);
    const copies = counted.map(([key, { counts }]) => [key, sumCounts(counts)]);
    return { ...this.#saved, ...Object.fromEntries(copies) };
  }

  /** @param onTally Is shown each point as it is begun, to follow its progress. */
  counter(finish: Finish<Link>, onTally?: (tally: Tally) => void): CountPoints {
    return async (request) => {
      const { purpose, sf, overlap, phaseLaw, channel, snrDb, limits } = request;
      const tallies = request.detectors.map((detector) => {
        const key = [purpose, sf, overlap, phaseLaw, detector, channel, snrDb].join(' ');
        const tally = new Tally(detector, limits, this.#saved[key]);
        this.#tallies.set(key, tally);
        return tally;
      });
      onTally?.(tallies[0]);
      const link = linkOf({ sf, overlap, phaseLaw, channel, frameSymbols: SYMBOLS });
      await finish(frameSource(link, snrDb, this.#seed), tallies);
      return tallies.map(({ detector, measurement }) => ({
        ...{ sf, overlap, phaseLaw, detector, channel, snrDb },
        ...(detector === GENIE_SIC && { bound: true as const }),
        ...measurement,
      }));
    };
  }
}
