// The little complex arithmetic that fitting needs. None of it runs once a sample.
import type { Complex } from '@selora/dsp';

export const ZERO: Complex = { re: 0, im: 0 };

/** `a` + `scale` `b`. */
export function plus(a: Complex, b: Complex, scale = 1): Complex {
  return { re: a.re + scale * b.re, im: a.im + scale * b.im };
}

export function times(a: Complex, b: Complex): Complex {
  return { re: a.re * b.re - a.im * b.im, im: a.re * b.im + a.im * b.re };
}

export function conjugate({ re, im }: Complex): Complex {
  return { re, im: -im };
}

/**
 * Least squares with a ridge: solves (G + `ridge` I) x = `sums`, where `gramAt` gives the entries of
 * a Gram matrix G. The sum is positive definite, so elimination needs no pivoting.
 */
export function solveNormalEquations(
  gramAt: (row: number, column: number) => Complex,
  ridge: number,
  sums: readonly Complex[],
): Complex[] {
  const size = sums.length;
  const rows = Array.from(sums, (sum, row) => {
    const entries = Array.from(sums, (_, column) => gramAt(row, column));
    entries[row] = plus(entries[row], { re: ridge, im: 0 });
    entries.push(sum);
    return entries;
  });
  for (let pivot = 0; pivot < size; pivot++) {
    const pivotRow = rows[pivot];
    for (const row of rows) {
      if (row === pivotRow) continue;
      const factor = plus(ZERO, row[pivot], 1 / pivotRow[pivot].re);
      for (let k = pivot; k <= size; k++) row[k] = plus(row[k], times(factor, pivotRow[k]), -1);
    }
  }
  return Array.from(rows, (row, i) => plus(ZERO, row[size], 1 / row[i].re));
}
