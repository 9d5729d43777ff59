/*
 * Noise replaces a whole symbol, so the errors in a block's rows are far from independent, and
 * decoding row by row from bit likelihoods wastes that. This decoder looks for the likeliest block
 * as a whole. Any four independent columns fix the others, so it tries each such set with each
 * column's best few words, and drops a branch as soon as it costs more than the best block so far.
 */

import { countBits } from '@selora/dsp/internal';
import { codeBlock, columnMasks, combine, shiftOfWord, transpose, wordOfShift } from './block.js';
import type { BlockShape } from './coding.js';
import { decisionOf, type Evidence, type ReceivedSymbol, weighSymbol } from './evidence.js';

export interface DecodedBlock {
  readonly nibbles: number[];
  /** The shifts that send those nibbles. */
  readonly symbols: number[];
  /** The log-likelihood given up to make the symbols a codeword. */
  readonly cost: number;
  /** How much more the next best codeword costs, up to `limit`, of those that differ in the first `rows`. */
  leadOverRivals(rows: number, limit: number): number;
}

interface Choice {
  readonly words: number[];
  readonly cost: number;
}

/** Four independent columns, and for every column the mask of those whose XOR it is. */
interface Basis {
  readonly columns: readonly number[];
  readonly masks: readonly number[];
}

const NIBBLES = Array.from({ length: 16 }, (_, nibble) => nibble);

/** By the number of columns. Each entry is worked out on first use, and never changes. */
const BASES: Basis[][] = [];

function findBases(columnCount: number): Basis[] {
  const generator = columnMasks(columnCount);
  const bases: Basis[] = [];
  for (let subset = 0; subset < 1 << columnCount; subset++) {
    if (countBits(subset) !== 4) continue;
    const columns = [...generator.keys()].filter((column) => (subset >> column) & 1);
    const chosen = columns.map((column) => generator[column]);
    const masks = generator.map((target) =>
      NIBBLES.findIndex((m) => combine(chosen, m) === target),
    );
    if (!masks.includes(-1)) bases.push({ columns, masks });
  }
  return bases;
}

/** Classic hard decoding of each row. It mends many small slips at once, which the search cannot. */
function decodeRows(hardWords: readonly number[], { rows, columns }: BlockShape): number[] {
  const codewords = transpose(codeBlock(NIBBLES, columns), 16);
  const nibbles = transpose(hardWords, rows).map((row) =>
    NIBBLES.reduce(
      (best, nibble) =>
        countBits(codewords[nibble] ^ row) < countBits(codewords[best] ^ row) ? nibble : best,
      row & 15,
    ),
  );
  return codeBlock(nibbles, columns);
}

/** The cheapest codeword that `admits` its words, or `start` if none is cheaper. */
function searchBlock(
  evidence: readonly Evidence[],
  start: Choice,
  admits: (words: readonly number[]) => boolean = () => true,
): Choice {
  const candidateCosts = Array.from(evidence, ({ candidates, cost }) =>
    Array.from(candidates, cost),
  );
  const chosen = [0, 0, 0, 0];
  let best = start;
  const extend = (basis: Basis, depth: number, costSoFar: number): void => {
    let cost = costSoFar;
    if (depth === 4) {
      for (let column = 0; column < evidence.length && cost < best.cost; column++) {
        if (basis.columns.includes(column)) continue;
        cost += evidence[column].cost(combine(chosen, basis.masks[column]));
      }
      if (!(cost < best.cost)) return;
      const words = basis.masks.map((mask) => combine(chosen, mask));
      if (admits(words)) best = { words, cost };
      return;
    }
    const column = basis.columns[depth];
    const costs = candidateCosts[column];
    for (let i = 0; i < costs.length && cost + costs[i] < best.cost; i++) {
      chosen[depth] = evidence[column].candidates[i];
      extend(basis, depth + 1, cost + costs[i]);
    }
  };
  BASES[evidence.length] ??= findBases(evidence.length);
  for (const basis of BASES[evidence.length]) extend(basis, 0, 0);
  return best;
}

/** The words of a block whose decisions, exactly as they stand, are a codeword. */
function wordsIfSound(
  received: readonly ReceivedSymbol[],
  shape: BlockShape,
): number[] | undefined {
  const words: number[] = [];
  for (let column = 0; column < received.length; column++) {
    const shift = decisionOf(received[column], shape);
    if (shift === undefined) return undefined;
    const word = wordOfShift(shape, column, shift);
    if (shiftOfWord(shape, column, word) !== shift) return undefined;
    words.push(word);
  }
  return isCodeword(words) ? words : undefined;
}

function shiftsOf(words: readonly number[], shape: BlockShape): number[] {
  const shifts: number[] = [];
  for (const word of words) shifts.push(shiftOfWord(shape, shifts.length, word));
  return shifts;
}

function isCodeword(words: readonly number[]): boolean {
  return columnMasks(words.length).every((mask, i) => combine(words, mask) === words[i]);
}

function likeliestBlock(evidence: readonly Evidence[], shape: BlockShape): Choice {
  const price = (words: number[]): Choice => ({
    words,
    cost: words.reduce((sum, word, column) => sum + evidence[column].cost(word), 0),
  });
  const hard = evidence.map(({ candidates }) => candidates[0]);
  return isCodeword(hard) ? price(hard) : searchBlock(evidence, price(decodeRows(hard, shape)));
}

export function decodeBlock(received: readonly ReceivedSymbol[], shape: BlockShape): DecodedBlock {
  let evidence: Evidence[] | undefined;
  const weigh = (): Evidence[] => {
    evidence ??= received.map((symbol, column) => weighSymbol(symbol, shape, column));
    return evidence;
  };
  // Most blocks come with no error, and then their rivals need not be weighed.
  const sound = wordsIfSound(received, shape);
  const { words, cost } = sound ? { words: sound, cost: 0 } : likeliestBlock(weigh(), shape);
  return {
    nibbles: transpose(words.slice(0, 4), shape.rows),
    symbols: shiftsOf(words, shape),
    cost,
    leadOverRivals(rows, limit) {
      const differs = (rival: readonly number[]): boolean =>
        rival.some((word, column) => ((word ^ words[column]) & ((1 << rows) - 1)) !== 0);
      const bound = { words, cost: cost + limit };
      const rival = searchBlock(weigh(), bound, differs);
      return rival === bound ? limit : rival.cost - cost;
    },
  };
}
