import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import {
  addChirp,
  burstChips,
  chirpPhaseTurns,
  concatComplex,
  createChirp,
  createOverlapGrid,
  Random,
  viewComplex,
} from '../src/index.js';
import { Arena, createPeakKernel, createRowSumKernel } from '../src/internal.js';
import { BurstWorkspace, Coupling } from '../src/kernels/index.js';
import { largestDifference, randomSamples } from './samples.js';

const GRIDS = [
  { sf: 3, overlap: 3, phaseLaw: 'rotated' },
  { sf: 4, overlap: 1 },
  { sf: 7, overlap: 6 },
  { sf: 7, overlap: 47, phaseLaw: 'rotated' },
  { sf: 8, overlap: 7, phaseLaw: 'rotated' },
  { sf: 12, overlap: 15, phaseLaw: 'rotated' },
];

describe.each(['simd', 'plain'])('%s kernels', (backend) => {
  describe.each(GRIDS)('%o', (options) => {
    const grid = createOverlapGrid(options);
    const { sf, chips, stepChips } = grid;
    const length = burstChips(grid, 40);
    const chirp = (slot, symbol) => ({
      sf,
      symbol,
      phaseTurns: chirpPhaseTurns(grid, slot, symbol),
    });
    const loaded = () => {
      const kernel = new BurstWorkspace(grid, { backend }).kernelFor(40);
      kernel.load(randomSamples(length), { re: 1, im: 0 });
      return kernel;
    };

    test('adds the chirp of eq. (2), whole or in parts', () => {
      const kernel = loaded();
      const expected = randomSamples(length);
      kernel.addChirp(39, chips - 1, -1);
      kernel.addChirp(5, 3, 0.5, 0, 3);
      kernel.addChirp(5, 3, 0.5, 3, chips);
      addChirp(expected, { ...chirp(39, chips - 1), startSample: 39 * stepChips, amplitude: -1 });
      addChirp(expected, { ...chirp(5, 3), startSample: 5 * stepChips, amplitude: 0.5 });
      expect(largestDifference(expected, kernel.samples)).toBeLessThan(1e-6);
    });

    test('correlations equal the inner products', () => {
      const kernel = loaded();
      const { re, im } = randomSamples(length);
      const taper = Array.from({ length: chips }, (_, n) => 1 / (1 + n / 7));
      kernel.setTaper(taper);
      const product = (slot, symbol, weights) => {
        const x = createChirp(chirp(slot, symbol));
        const sum = { re: 0, im: 0 };
        for (let n = 0, at = slot * stepChips; n < chips; n++, at++) {
          sum.re += ((weights?.[n] ?? 1) * (re[at] * x.re[n] + im[at] * x.im[n])) / chips;
          sum.im += (im[at] * x.re[n] - re[at] * x.im[n]) / chips;
        }
        return sum;
      };
      for (const slot of [0, 1, 23, 39]) {
        const symbol = (chips - 1 + 5 * slot) % chips;
        const plain = product(slot, symbol);
        kernel.correlate(slot);
        expect(kernel.row[symbol]).toBeCloseTo(plain.re, 5);
        kernel.correlate(slot, true);
        expect(kernel.row[symbol]).toBeCloseTo(product(slot, symbol, taper).re, 5);
        kernel.correlatePower(slot);
        expect(kernel.row[symbol]).toBeCloseTo(plain.re ** 2 + plain.im ** 2, 5);
      }
    });

    test('loading multiplies by the factor', () => {
      const kernel = loaded();
      const { re, im } = randomSamples(length);
      kernel.load({ re, im }, { re: 0, im: 2 });
      const expected = { re: im.map((x) => -2 * x), im: re.map((x) => 2 * x) };
      expect(largestDifference(expected, kernel.samples)).toBe(0);
    });

    test('the coupling equals the correlation of two chirps, and ends at its reach', () => {
      const coupling = new Coupling(grid);
      const kernel = new BurstWorkspace(grid, { backend }).kernelFor(200);
      kernel.addChirp(100, 5, 1);
      for (const distance of new Set([
        -coupling.reach - 1,
        -coupling.reach,
        -1,
        1,
        coupling.reach,
      ])) {
        if (distance === 0) continue;
        kernel.correlate(100 + distance);
        const errors = kernel.row.map((value, symbol) =>
          Math.abs(distance) > coupling.reach
            ? value
            : value - coupling.between(100, 5, 100 + distance, symbol),
        );
        expect(Math.max(...errors.map(Math.abs))).toBeLessThan(1e-6);
        if (Math.abs(distance) > coupling.reach) continue;
        const falls = new Float64Array(4);
        coupling.fallInto(100, Int32Array.of(7, 0, 5), 3, 100 + distance, 2, chips - 1, falls, 1);
        expect(falls[3]).toBeCloseTo(kernel.row[2] - kernel.row[chips - 1], 5);
      }
    });
  });

  test('peaks are found, ties going to the first', () => {
    const arena = new Arena(128, { backend });
    const values = arena.floats(64);
    const peaks = createPeakKernel(arena, values);
    const rows = fc.array(fc.integer({ min: -30, max: 5 }), { minLength: 64, maxLength: 64 });
    fc.assert(
      fc.property(rows, (row) => {
        values.set(row);
        expect(peaks.argmax()).toBe(row.indexOf(Math.max(...row)));
        const above = [...peaks.indices.subarray(0, peaks.above(-2))];
        expect(above).toEqual([...row.keys()].filter((n) => row[n] >= -2));
      }),
      { seed: 1 },
    );
  });

  test('three stretches of a table add up', () => {
    const arena = new Arena(64, { backend });
    const [table, sum] = [arena.floats(32), arena.floats(4)];
    table.set([...table.keys()]);
    createRowSumKernel(arena, table, sum)(0, 7, 21);
    expect([...sum]).toEqual([28, 31, 34, 37]);
  });
});

test.each([
  { sf: 4, overlap: 1 },
  { sf: 5, overlap: 1 },
  { sf: 7, overlap: 6 },
  { sf: 8, overlap: 7, phaseLaw: 'rotated' },
  { sf: 11, overlap: 1 },
])('%o: a whole pass decides as single calls do, where only rounding decides too', (options) => {
  const grid = createOverlapGrid(options);
  const slots = 40 * grid.overlap;
  const length = burstChips(grid, slots);
  const kernel = new BurstWorkspace(grid).kernelFor(slots);
  const random = new Random(1);
  for (let slot = 0; slot < slots; slot += grid.overlap + 1) {
    for (let tie = 0; tie < 3; tie++) kernel.addChirp(slot, random.integer(grid.chips), 1);
  }
  for (const samples of [
    concatComplex([viewComplex(kernel.samples, 0, length)]),
    randomSamples(length),
  ]) {
    kernel.load(samples, { re: 1, im: 0 });
    kernel.passes.conventional(0, slots);
    const single = Int32Array.from({ length: slots }, (_, slot) => {
      kernel.correlate(slot);
      return kernel.peaks.argmax();
    });
    expect(kernel.symbols.subarray(0, slots)).toEqual(single);
  }
});

test('a burst past the limit is refused', () => {
  const workspace = new BurstWorkspace(createOverlapGrid({ sf: 12 }));
  expect(() => workspace.kernelFor(20000)).toThrow(/may have 67108864 chips/);
});
