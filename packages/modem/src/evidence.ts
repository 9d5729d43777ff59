import { requireInteger } from '@selora/dsp';
import { shiftOfWord, wordOfShift } from './block.js';
import { countBits } from './bytes.js';
import type { BlockShape } from './coding.js';

/** A decided symbol with its likeliest rivals, as a soft detector gives them. */
export interface RankedSymbol {
  readonly symbol: number;
  /** Natural logarithms of likelihood, relative to the decided symbol: at most 0. */
  readonly alternatives: readonly { readonly symbol: number; readonly logLikelihood: number }[];
}

/**
 * What a receiver knows of one chirp: its shift (a hard decision), a ranked list, or a
 * log-likelihood for each of the 2^SF shifts. Those may have any offset, and any scale that the
 * whole frame shares, so the magnitudes of the dechirped spectrum will do.
 */
export type ReceivedSymbol = number | RankedSymbol | Float32Array;

/** A received symbol, seen as a column of its block. */
export interface Evidence {
  /** The likeliest words, best first. */
  readonly candidates: readonly number[];
  /** The log-likelihood given up by choosing `word` instead of the likeliest shift. */
  cost(word: number): number;
}

/** Four of a block's symbols must be among their own best few for the block to be found. */
const CANDIDATES = 4;

/**
 * At the reduced rate, a peak beside a legal shift still speaks for it, since drift moves peaks.
 * It loses this part of its height for each bin between them.
 */
const DISCOUNT_PER_BIN = 0.25;

/** The cost of leaving a decision that came with no rivals. */
const HARD_COST = 30;

export function weighSymbol(symbol: ReceivedSymbol, shape: BlockShape, column: number): Evidence {
  if (typeof symbol === 'number') return weighList({ symbol, alternatives: [] }, shape, column);
  return 'symbol' in symbol
    ? weighList(symbol, shape, column)
    : weighSpectrum(symbol, shape, column);
}

function weighList(ranked: RankedSymbol, shape: BlockShape, column: number): Evidence {
  const chips = 2 ** shape.sf;
  const { symbol: decided, alternatives } = ranked;
  const finite = alternatives.filter(({ logLikelihood }) => Number.isFinite(logLikelihood));
  const unlisted =
    finite.length === 0 ? HARD_COST : 1 - Math.min(...finite.map((rival) => rival.logLikelihood));
  const costs = new Map<number, number>();
  for (const { symbol, logLikelihood } of [{ symbol: decided, logLikelihood: 0 }, ...finite]) {
    requireInteger(`a symbol at SF${shape.sf}`, symbol, 0, chips - 1);
    const word = wordOfShift(shape, column, symbol);
    const apart = Math.abs(symbol - shiftOfWord(shape, column, word));
    const discount = DISCOUNT_PER_BIN * Math.min(apart, chips - apart);
    const cost = discount * unlisted - (1 - discount) * logLikelihood;
    costs.set(word, Math.min(cost, costs.get(word) ?? cost));
  }
  // Among unlisted words, those a few bits away are likelier: a slip of one bin changes one bit.
  const cost = (word: number): number =>
    costs.get(word) ?? unlisted + countBits(word ^ candidates[0]) / shape.rows;
  const candidates: number[] = [...costs.keys()].sort((a, b) => cost(a) - cost(b));
  return { candidates: candidates.slice(0, CANDIDATES), cost };
}

function weighSpectrum(spectrum: Float32Array, shape: BlockShape, column: number): Evidence {
  if (spectrum.length !== 2 ** shape.sf) {
    throw new RangeError(
      `a symbol at SF${shape.sf} needs ${2 ** shape.sf} log-likelihoods, got ${spectrum.length}`,
    );
  }
  const reduced = shape.rows < shape.sf;
  const { scores, peak } = reduced ? poolSpectrum(spectrum) : { scores: spectrum, peak: undefined };
  const best = indicesOfLargest(scores);
  const top = peak ?? scores[best[0]];
  return {
    candidates: best.map((index) => wordOfShift(shape, column, reduced ? 4 * index + 1 : index)),
    cost: (word) => top - scores[shiftOfWord(shape, column, word) >> (reduced ? 2 : 0)],
  };
}

/** A score for each legal shift 4b + 1 of the reduced rate, and the spectrum's highest value. */
function poolSpectrum(spectrum: Float32Array): { scores: Float32Array; peak: number } {
  const last = spectrum.length - 1;
  let sum = 0;
  let peak = Number.NEGATIVE_INFINITY;
  for (let shift = 0; shift <= last; shift++) {
    sum += spectrum[shift];
    if (spectrum[shift] > peak) peak = spectrum[shift];
  }
  const floor = sum / spectrum.length;
  const scores = new Float32Array(spectrum.length / 4);
  for (let shift = 1; shift <= last; shift += 4) {
    const near = Math.max(spectrum[shift - 1], spectrum[shift + 1]);
    const far = Math.max(spectrum[(shift - 2) & last], spectrum[shift + 2]);
    scores[shift >> 2] = Math.max(
      spectrum[shift],
      near - DISCOUNT_PER_BIN * Math.abs(near - floor),
      far - 2 * DISCOUNT_PER_BIN * Math.abs(far - floor),
    );
  }
  return { scores, peak };
}

function indicesOfLargest(scores: Float32Array): number[] {
  const best = Array.from({ length: CANDIDATES }, (_, i) => i);
  best.sort((a, b) => scores[b] - scores[a]);
  let bar = scores[best[CANDIDATES - 1]];
  for (let index = CANDIDATES; index < scores.length; index++) {
    if (!(scores[index] > bar)) continue;
    let place = CANDIDATES - 1;
    for (; place > 0 && scores[index] > scores[best[place - 1]]; place--) {
      best[place] = best[place - 1];
    }
    best[place] = index;
    bar = scores[best[CANDIDATES - 1]];
  }
  return best;
}
