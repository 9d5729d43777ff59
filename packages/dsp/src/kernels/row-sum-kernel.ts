import type { Arena } from './arena.js';

/** Adds three stretches of a table, given by their offsets, into one fixed row. */
export type RowSumKernel = (first: number, second: number, third: number) => void;

/** Both arrays are from the arena, and the length of `sum` is a multiple of 4. */
export function createRowSumKernel(
  arena: Arena,
  table: Float32Array,
  sum: Float32Array,
): RowSumKernel {
  const { wasm } = arena;
  const count = sum.length;
  const [from, to] = wasm ? [arena.address(table), arena.address(sum)] : [0, 0];
  return (first, second, third) => {
    if (wasm) {
      wasm.sumOfThree(to, from + 4 * first, from + 4 * second, from + 4 * third, count);
      return;
    }
    for (let n = 0; n < count; n++)
      sum[n] = table[first + n] + table[second + n] + table[third + n];
  };
}
