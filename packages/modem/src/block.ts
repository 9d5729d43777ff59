/*
 * A block is a table of bits with a Hamming codeword in each row. Each column, read as a word whose
 * bit r comes from row r, becomes one symbol. Columns 0 to 3 hold the data, and every other column
 * is an XOR of those, so the code can be worked on whole words.
 */
import type { BlockShape } from './coding.js';

/** By the number of columns. */
const COLUMN_MASKS = Array.from({ length: 9 }, (_, columns) => {
  const parities = columns === 5 ? [0b1111] : [0b0111, 0b1110, 0b1011, 0b1101];
  return [0b0001, 0b0010, 0b0100, 0b1000, ...parities].slice(0, columns);
});

/** For each column, which of the four data columns are XORed to make it, as a bit mask. */
export function columnMasks(columns: number): readonly number[] {
  return COLUMN_MASKS[columns];
}

/** The XOR of those of the four `words` that `mask` selects. */
export function combine(words: ArrayLike<number>, mask: number): number {
  let sum = 0;
  for (let i = 0; i < 4; i++) if ((mask >> i) & 1) sum ^= words[i];
  return sum;
}

/** Reads a table of bits the other way: bit i of result j is bit j of `words[i]`. */
export function transpose(words: readonly number[], bits: number): number[] {
  const result: number[] = [];
  for (let j = 0; j < bits; j++) {
    let word = 0;
    for (let i = 0; i < words.length; i++) word |= ((words[i] >> j) & 1) << i;
    result.push(word);
  }
  return result;
}

function rotateRight(word: number, by: number, bits: number): number {
  return ((word >> by) | (word << (bits - by))) & ((1 << bits) - 1);
}

/** The chirp shift for a column's word: the diagonal interleaver, the Gray step, then plus one. */
export function shiftOfWord({ sf, rows }: BlockShape, column: number, word: number): number {
  let value = rotateRight(word, column % rows, rows);
  for (let by = 1; by < rows; by *= 2) value ^= value >> by;
  return ((value << (sf - rows)) + 1) & ((1 << sf) - 1);
}

/** The inverse of {@link shiftOfWord}. At the reduced rate it takes the nearest legal shift. */
export function wordOfShift({ sf, rows }: BlockShape, column: number, shift: number): number {
  const spareBits = sf - rows;
  const value = ((shift - 1 + spareBits) >> spareBits) & ((1 << rows) - 1);
  return rotateRight(value ^ (value >> 1), rows - (column % rows), rows);
}

/** The words of all columns. Rows for which there is no nibble are zero. */
export function codeBlock(nibbles: readonly number[], columns: number): number[] {
  const data = transpose(nibbles, 4);
  return columnMasks(columns).map((mask) => combine(data, mask));
}
