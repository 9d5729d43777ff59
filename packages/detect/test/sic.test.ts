import { createOverlapGrid, Random, viewComplex } from '@selora/dsp';
import { describe, expect, test } from 'vitest';
import { createDetector, DETECTOR_NAMES, SicDetector, SicStream } from '../dist/index.js';
import { countErrors, makeBurst, randomBurst } from './bursts.js';

test.each([
  [3, [10, 30, 50, 70, 90], 50],
  [4, [10, 30, 50, 70, 90, 100, 120], 70],
  [4, [10, 30, 20, 70, 84, 100, 120], 52],
  [4, [10, 30, 50, 58, 90, 100, 120], 36],
])("the paper's example at K = %i, %j", (overlap, symbols, conventionalPick) => {
  const grid = createOverlapGrid({ sf: 7, overlap });
  const burst = makeBurst(grid, symbols);
  expect(createDetector('conventional', grid).detect(burst)[0]).toBe(conventionalPick);
  for (const name of ['sic', 'search']) {
    expect([...createDetector(name, grid).detect(burst)]).toEqual(symbols.slice(overlap - 1));
  }
});

describe.each([
  [{ sf: 5, overlap: 1 }, 0],
  [{ sf: 5, overlap: 7 }, 6],
  [{ sf: 5, overlap: 11, phaseLaw: 'rotated' }, 0],
  [{ sf: 6, overlap: 4 }, 9],
  [{ sf: 7, overlap: 6, phaseLaw: 'rotated' }, 2],
])('%o with %i known symbols', (options, lead) => {
  const grid = createOverlapGrid(options);

  test.each(['simd', 'plain'])(
    '%s SIC decides as the literal stream does, errors too',
    (backend) => {
      const detector = new SicDetector(grid, { backend });
      let errors = 0;
      for (let seed = 0; seed < 12; seed++) {
        const { burst, sent } = randomBurst(grid, 30, { seed, lead, snrDb: 10 - 3 * grid.sf });
        const stream = new SicStream(grid, burst);
        const random = new Random(seed);
        const streamed = [];
        for (let at = 0, size = 0; at < burst.samples.re.length; at += size) {
          size = random.integer(90);
          streamed.push(...stream.push(viewComplex(burst.samples, at, at + size)));
        }
        expect(streamed).toHaveLength(30 - (grid.overlap - 1));
        streamed.push(...stream.flush());
        expect([...detector.detect(burst)]).toEqual(streamed);
        errors += countErrors(streamed, sent);
      }
      expect(errors).toBeGreaterThan(0);
    },
  );
});

test.each(['sic', 'conventional'])(
  '%s fills an array of the right length, and no other',
  (name) => {
    const grid = createOverlapGrid({ sf: 6, overlap: 3 });
    const { burst } = randomBurst(grid, 20, { seed: 1, snrDb: -5 });
    const detector = createDetector(name, grid);
    const symbols = new Uint16Array(20);
    detector.detectInto(burst, symbols);
    expect(symbols).toEqual(detector.detect(burst));
    expect(() => detector.detectInto(burst, new Uint16Array(19))).toThrow(/Uint16Array of 20/);
  },
);

test('non-coherent detection needs no gain', () => {
  const grid = createOverlapGrid({ sf: 8 });
  const { burst, sent } = randomBurst(grid, 20, { seed: 1, snrDb: -5 });
  const blind = { ...burst, gain: { re: 0, im: 0 } };
  expect([...createDetector('non-coherent', grid).detect(blind)]).toEqual(sent);
});

describe.each(DETECTOR_NAMES)('%s', (name) => {
  const grid = createOverlapGrid({ sf: 5, overlap: 2 });
  const { burst } = randomBurst(grid, 9, { seed: 1, snrDb: 0 });

  test('names what is wrong with a burst', () => {
    const detector = createDetector(name, grid);
    expect(() => detector.detect({ ...burst, symbolCount: 10 })).toThrow(
      /take 192 samples, got 176/,
    );
    expect(() => detector.detect({ ...burst, known: [32] })).toThrow(/from 0 to 31, got 32/);
  });

  test('leaves the burst as it was, and takes one with no unknown symbols', () => {
    const before = structuredClone(burst);
    createDetector(name, grid).detect(burst);
    expect(burst).toEqual(before);
    expect(createDetector(name, grid).detect(makeBurst(grid, [3]))).toHaveLength(0);
  });
});
