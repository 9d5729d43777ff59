import { requireInteger } from '@selora/dsp';
import { countBits } from '@selora/dsp/internal';
import { shiftOfWord, wordOfShift } from './block.js';
import type { BlockShape } from './coding.js';

/** A decided symbol with its likeliest rivals, as a soft detector gives them. */
export interface RankedSymbol {
  readonly symbol: number;
  /** Natural logarithms of likelihood, relative to the decided symbol: at most 0. */
  readonly alternatives: readonly { readonly symbol: number; readonly logLikelihood: number }[];
}

/**
 * What a receiver knows of one chirp: its shift (a hard decision), a ranked list, or a
 * log-likelihood for each of the 2^SF shifts. Those must be finite. They may have any offset, and any scale that the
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

/** How many evenly spaced bins are averaged for the level from which a peak's height counts. */
const FLOOR_BINS = 32;

/** The cost of leaving a decision that came with no rivals. */
const HARD_COST = 30;

export function weighSymbol(symbol: ReceivedSymbol, shape: BlockShape, column: number): Evidence {
  if (typeof symbol === 'number') return weighList({ symbol, alternatives: [] }, shape, column);
  return 'symbol' in symbol
    ? weighList(symbol, shape, column)
    : weighSpectrum(symbol, shape, column);
}

/** The decided shift, if there is one and it is as it should be: no rival beats it or lies out of range. */
export function decisionOf(received: ReceivedSymbol, { sf }: BlockShape): number | undefined {
  if (typeof received === 'number') return received;
  if (!('symbol' in received)) return undefined;
  for (const { symbol, logLikelihood } of received.alternatives) {
    if (logLikelihood > 0 || (symbol & ((1 << sf) - 1)) !== symbol) return undefined;
  }
  return received.symbol;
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
  const score = reduced ? reducedRateScore(spectrum) : (shift: number): number => spectrum[shift];
  const shifts: number[] = [];
  const scores: number[] = [];
  let peak = Number.NEGATIVE_INFINITY;
  let bar = Number.NEGATIVE_INFINITY;
  for (let bin = 0; bin < spectrum.length; bin++) {
    // A score never exceeds the bins it comes from, so nearly every bin is dismissed here.
    if (!(spectrum[bin] > bar)) continue;
    if (spectrum[bin] > peak) peak = spectrum[bin];
    const shift = reduced ? (((bin + 1) & ~3) + 1) % spectrum.length : bin;
    const value = score(shift);
    if (!(value > bar) || (reduced && shifts.includes(shift))) continue;
    let place = Math.min(shifts.length, CANDIDATES - 1);
    for (; place > 0 && value > scores[place - 1]; place--) {
      shifts[place] = shifts[place - 1];
      scores[place] = scores[place - 1];
    }
    shifts[place] = shift;
    scores[place] = value;
    if (scores.length === CANDIDATES) bar = scores[CANDIDATES - 1];
  }
  // A spectrum with no finite value says nothing, like an erased symbol.
  if (shifts.length === 0) return { candidates: [0], cost: () => 0 };
  return {
    candidates: shifts.map((shift) => wordOfShift(shape, column, shift)),
    cost: (word) => peak - score(shiftOfWord(shape, column, word)),
  };
}

/** Scores a legal shift of the reduced rate, 4b + 1, by its own bin and the two on each side. */
function reducedRateScore(spectrum: Float32Array): (shift: number) => number {
  let floor = 0;
  for (let i = 0; i < FLOOR_BINS; i++) {
    floor += spectrum[(i * spectrum.length) / FLOOR_BINS] / FLOOR_BINS;
  }
  return (shift) => {
    const near = Math.max(spectrum[shift - 1], spectrum[shift + 1]);
    const far = Math.max(spectrum[(shift - 2) & (spectrum.length - 1)], spectrum[shift + 2]);
    return Math.max(
      spectrum[shift],
      near - DISCOUNT_PER_BIN * Math.abs(near - floor),
      far - 2 * DISCOUNT_PER_BIN * Math.abs(far - floor),
    );
  };
}
