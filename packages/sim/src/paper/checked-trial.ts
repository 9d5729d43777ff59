import { logLikelihood } from '@selora/detect';
import { createOverlapGrid, type Random } from '@selora/dsp';
import type { FrameOutcome, Trial } from '../engine/trial.js';
import type { Link } from '../link/link.js';
import { LinkTrial } from '../link/trial.js';

/** A frame is lost to this if the search's answer is less likely than the sent sequence. */
export const LESS_LIKELY = 'search-less-likely';
/**
 * A frame is lost to this if the search and joint ML answer differently. Its symbol errors are how
 * many more the one has than the other.
 */
export const DIFFERING = 'search-against-joint-ml';

/** A log-likelihood must be lower by this much to count, so that rounding breaks no tie. */
const TIE = 1e-3;

function countDifferences(a: ArrayLike<number>, b: ArrayLike<number>): number {
  let count = 0;
  for (let i = 0; i < a.length; i++) if (a[i] !== b[i]) count++;
  return count;
}

/** The simulator's trial, with two checks of the search that are counted as detectors are. */
export class CheckedTrial implements Trial {
  readonly #link: Link;
  readonly #trial: LinkTrial;
  readonly #answers = new Map<string, ArrayLike<number>>();

  constructor(link: Link) {
    this.#link = link;
    this.#trial = new LinkTrial(link);
  }

  send(snrDb: number, random: Random): void {
    this.#trial.send(snrDb, random);
    this.#answers.clear();
  }

  receive(name: string): FrameOutcome {
    const trial = this.#trial;
    if (name !== LESS_LIKELY && name !== DIFFERING) return trial.score(this.#answer(name));
    const symbols = this.#link.frameSymbols;
    const sizes = { symbols, bits: symbols * this.#link.sf, bitErrors: 0 };
    const found = this.#answer('search');
    if (name === LESS_LIKELY) {
      const lost = this.#isLessLikely(found);
      return { ...sizes, lost, symbolErrors: Number(lost) };
    }
    const exact = this.#answer('joint-ml');
    const lost = countDifferences(found, exact) > 0;
    const excess = trial.score(found).symbolErrors - trial.score(exact).symbolErrors;
    return { ...sizes, lost, symbolErrors: Math.abs(excess) };
  }

  /** Each detector is asked once a frame, however many checks use its answer. */
  #answer(name: string): ArrayLike<number> {
    const answer = this.#answers.get(name) ?? (this.#trial.decide(name) as ArrayLike<number>);
    this.#answers.set(name, answer);
    return answer;
  }

  #isLessLikely(found: ArrayLike<number>): boolean {
    const { sent: data, ...reception } = this.#trial.tell('everything');
    const sent = data as ArrayLike<number>;
    if (countDifferences(found, sent) === 0) return false;
    const grid = createOverlapGrid(this.#link);
    const burst = { ...reception, symbolCount: sent.length };
    return logLikelihood(grid, burst, found) < logLikelihood(grid, burst, sent) - TIE;
  }
}
