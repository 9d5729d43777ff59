import { createComplexBuffer, Random } from '@selora/dsp';
import { describe, expect, test } from 'vitest';
import { planBand } from '../dist/band/plan.js';
import { ReceiverPool } from '../dist/band/receiver-pool.js';
import { Roster } from '../dist/band/roster.js';
import { Yard } from '../dist/band/yard.js';
import { Tape } from '../dist/cancel/tape.js';
import { searchSettings } from '../dist/search-settings.js';

function planOf(options) {
  return planBand(options, searchSettings(options));
}

describe('a roster that is sent more preambles than there is memory for', () => {
  const plan = planOf({ sampleRateHz: 1e7, scan: true, bandwidthHz: 125_000 });
  const wakes = Array.from({ length: 78 }, (_, i) => ({
    sf: 12,
    invertIq: false,
    bandwidthHz: 125_000,
    offsetHz: 125_000 * (i - 39),
    startSample: 0,
    endSample: 3e6,
    symbolSamples: 327_680,
    power: 50,
  }));
  const wordsOf = (duties) =>
    duties.reduce((sum, duty) => sum + plan.kinds[duty.kindIndex].words, 0);

  test('wakes ever leaner channels, then counts the rest, and has room again once they sleep', () => {
    const roster = new Roster(plan, 1);
    const [duties] = roster.assign(1, wakes);
    const kinds = duties.map(({ kindIndex }) => plan.kinds[kindIndex]);
    const sorts = kinds.map(({ plan, tapeSamples }) => `${plan.sf.length} ${tapeSamples > 0}`);
    expect([...new Set(sorts)]).toEqual(['8 true', '1 true', '1 false']);
    expect(4 * wordsOf(duties)).toBeLessThan(128 * 2 ** 20);
    expect(duties.length).toBeGreaterThanOrEqual(24);
    expect(roster.missedPreambles).toBe(wakes.length - duties.length);
    roster.settle(duties.map(({ id }) => ({ id, asleep: true })));
    expect(roster.assign(2, wakes)[0]).toHaveLength(duties.length);
  });

  test.each([2, 5])('wakes the same for %i crews, and keeps each to its share', (crews) => {
    const shares = new Roster(plan, crews).assign(1, wakes);
    const largest = Math.max(...plan.kinds.map(({ words }) => words));
    expect(shares.flat().sort((a, b) => a.id - b.id)).toEqual(
      new Roster(plan, 1).assign(1, wakes)[0],
    );
    expect(Math.max(...shares.map(wordsOf))).toBeLessThan(plan.channelWords / crews + largest);
  });
});

test('a yard lends plots that are clean, and never overlap', () => {
  const yard = new Yard({ sampleRateHz: 1e6 }, [7], 10_000);
  const random = new Random(1);
  const lent = [];
  let refusals = 0;
  for (let mark = 1; mark < 300; mark++) {
    const words = 100 + random.integer(3000);
    const plot = yard.lend(words);
    if (plot) {
      const values = plot.arena.floats(words - 50);
      expect(values.every((value) => value === 0)).toBe(true);
      expect(() => plot.arena.floats(50)).toThrow(/no room/);
      lent.push({ plot, mark, values: values.fill(mark) });
      continue;
    }
    const [old] = lent.splice(random.integer(lent.length), 1);
    expect(old.values.every((value) => value === old.mark)).toBe(true);
    yard.takeBack(old.plot);
    refusals++;
  }
  expect(refusals).toBeGreaterThan(100);
  expect(refusals).toBeLessThan(160);
});

describe('a pool', () => {
  const options = { sampleRateHz: 250_000, scan: true, sf: [5, 7], bandwidthHz: 125_000 };
  const plan = { ...planOf(options), channelWords: 1 };
  const [full, small] = plan.kinds;

  test('lends a receiver again, gives its room to another kind, and keeps none in an annex', () => {
    const pool = new ReceiverPool(plan, options, 1);
    const first = pool.take(full);
    const annexed = pool.take(full);
    expect(annexed.yard).not.toBe(first.yard);
    for (const loan of [first, annexed]) pool.giveBack(loan);
    expect(pool.take(full)).toBe(first);
    const next = pool.take(full);
    expect(next.yard).toBe(annexed.yard);
    expect(next.receiver).not.toBe(annexed.receiver);
    pool.giveBack(first);
    expect(pool.take(small).yard).toBe(first.yard);
  });

  test('has room for every kind in a plot of its size', () => {
    const wide = { sampleRateHz: 14e6, scan: true, sf: [5, 12], invertIq: false };
    const { kinds, ...rest } = planOf(wide);
    const pool = new ReceiverPool({ ...rest, kinds, channelWords: 1 }, wide, 1);
    const loans = kinds.map((kind) => {
      const loan = pool.take(kind);
      pool.giveBack(loan);
      return loan;
    });
    expect(new Set(loans.map(({ yard }) => yard)).size).toBe(1);
  });
});

test.each([1000, 9000])(
  'a tape of blocks of %i keeps to its words, stream after stream',
  (length) => {
    const [block, samples] = [createComplexBuffer(length), 50_500];
    let taken = 0;
    const complex = (count) => {
      taken += 2 * count;
      return createComplexBuffer(count);
    };
    const tape = new Tape(length, { complex });
    for (let stream = 0; stream < 5; stream++) {
      for (let i = 0; i < 70 + stream; i++) {
        tape.append(block);
        tape.dropBefore(tape.end - samples);
      }
      tape.reset();
    }
    expect(taken).toBeGreaterThan(2 * samples);
    expect(taken).toBeLessThanOrEqual(Tape.words(length, samples));
  },
);
