import type { Arena } from './arena.js';
import type { WasmFunctions } from './wasm-functions.js';

/** Adds three stretches of a table, given by their offsets, into one fixed row. */
export type RowSumKernel = (first: number, second: number, third: number) => void;

/** Both arrays are from the arena, and the length of `sum` is a multiple of 4. */
export function createRowSumKernel(
  arena: Arena,
  table: Float32Array,
  sum: Float32Array,
): RowSumKernel {
  const count = sum.length;
  if (arena.backend === 'plain') {
    return (first, second, third) => {
      for (let n = 0; n < count; n++)
        sum[n] = table[first + n] + table[second + n] + table[third + n];
    };
  }
  const { sumOfThree } = arena.wasm as WasmFunctions;
  const from = arena.address(table);
  const to = arena.address(sum);
  return (first, second, third) => {
    sumOfThree(to, from + 4 * first, from + 4 * second, from + 4 * third, count);
  };
}
