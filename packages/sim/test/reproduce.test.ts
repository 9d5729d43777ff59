import { describe, expect, test } from 'vitest';
import { createBatchFunction } from '../dist/engine/batch.js';
import { runnerOnThisThread } from '../dist/engine/runner.js';
import { schedule } from '../dist/engine/scheduler.js';
import { theorySer } from '../dist/index.js';
import { CheckedTrial } from '../dist/paper/checked-trial.js';
import { checkJointMl, checkLikelihood } from '../dist/paper/checks.js';
import { CLAIMS } from '../dist/paper/claims.js';
import { Ledger } from '../dist/paper/ledger.js';
import { measureCrossing, measureCurve } from '../dist/paper/measure.js';
import { judge } from '../dist/paper/reproduction.js';
import { paperSpectra } from '../dist/paper/spectra.js';

const runBatch = createBatchFunction((link) => new CheckedTrial(link), { index: 1, count: 1 });

/** Runs one of the paper's jobs on this thread. */
async function measure(spending, job, ledger = new Ledger(spending)) {
  let answer: unknown;
  await schedule([runnerOnThisThread(runBatch)], async (finish) => {
    answer = await job({ count: ledger.counter(finish), budget: spending.budget });
  });
  return answer;
}

const CHANNELS = ['awgn', 'rayleigh', 'rician'];
const LEVELS_DB = [
  -24.5, -20.5, -18.5, -16.5, -15, -13.5, -12.5, -11.5, -10.5, -9.5, -8.5, -7.5, -6.5, -4.5, -1.5,
  30,
];

/** The counts that a detector with this SER would give at SF7, if its errors came singly. */
function expectedPoints(serAt, frames = 1e7) {
  return LEVELS_DB.map((snrDb) => {
    const ser = serAt(snrDb);
    const symbols = 50 * frames;
    const symbolErrors = Math.round(ser * symbols);
    const symbolErrorSquares = symbolErrors * (1 + 49 * ser);
    const frameErrors = Math.round(frames * (1 - (1 - ser) ** 50));
    return {
      sf: 7,
      overlap: 1,
      snrDb,
      frames,
      frameErrors,
      symbols,
      symbolErrors,
      symbolErrorSquares,
    };
  });
}

const plainShiftedBy = (db) => (snrDb) => theorySer({ sf: 7, snrDb: snrDb - db });

describe('the loss of a row', () => {
  test.each(CHANNELS)('is the shift of the closed form, on %s', (channel) => {
    const points = expectedPoints(plainShiftedBy(0.7));
    const outcome = judge(points, channel, 1);
    expect(Math.abs(outcome.lossDb - 0.7)).toBeLessThan(0.04);
    expect(outcome).toMatchObject({ met: true, certain: true });
    expect(judge(points, channel, 0.5)).toMatchObject({ met: false, certain: true });
  });

  test('is a floor, and a miss, if the SER stays above 1e-3', () => {
    const points = expectedPoints((snrDb) => Math.max(2e-3, plainShiftedBy(0)(snrDb)));
    expect(judge(points, 'rician', 3)).toMatchObject({ lossDb: null, met: false, certain: true });
  });

  test('is left open by frames too few to rule out a floor', () => {
    const outcome = judge(expectedPoints(plainShiftedBy(0), 10), 'rician', 1);
    expect(outcome).toMatchObject({ met: true, certain: false });
    expect(outcome.lossDbInterval[1]).toBeNull();
  });

  test('of simulated plain LoRa has an interval that holds 0 on most seeds', async () => {
    const curve = {
      sf: 5,
      overlap: 1,
      phaseLaw: 'paper',
      detector: 'conventional',
      channel: 'awgn',
    };
    let covered = 0;
    for (let seed = 1; seed <= 5; seed++) {
      const points = await measure({ seed, budget: 0.08 }, async (means) =>
        measureCrossing(await measureCurve(curve, means), means),
      );
      for (const channel of ['awgn', 'rayleigh']) {
        const [low, high] = judge(points, channel, 1).lossDbInterval;
        expect(high - low).toBeLessThan(0.7);
        if (low <= 0 && 0 <= high) covered++;
      }
    }
    expect(covered).toBeGreaterThanOrEqual(9);
  });

  test.each([0.002, 0.01])('has an interval that holds it at a budget of %d', async (budget) => {
    // The full run gives 1.68 dB. Most points here have one to four frames.
    const curve = { sf: 7, overlap: 3, phaseLaw: 'paper', detector: 'sic', channel: 'awgn' };
    for (let seed = 21; seed <= 24; seed++) {
      const points = await measure({ seed, budget }, (means) => measureCurve(curve, means));
      const [low, high] = judge(points, 'rician', 1).lossDbInterval;
      expect(low).toBeGreaterThan(-4);
      expect(low).toBeLessThan(1.68);
      expect(high ?? Number.POSITIVE_INFINITY).toBeGreaterThan(1.68);
    }
  });
});

test('a run goes on from its counts, also to a higher budget, and ends as an unbroken one', async () => {
  const curve = { sf: 5, overlap: 2, phaseLaw: 'paper', detector: 'sic', channel: 'awgn' };
  const job = async (means) => measureCrossing(await measureCurve(curve, means), means);
  const [small, large] = [0.005, 0.02].map((budget) => ({ seed: 1, budget }));
  const first = new Ledger(small);
  await measure(small, job, first);
  const second = new Ledger(large, { ...small, counts: first.counts });
  const points = await measure(large, job, second);
  expect(points).toEqual(await measure(large, job));
  const third = new Ledger(large, { ...large, counts: second.counts });
  expect(await measure(large, job, third)).toEqual(points);
  expect([second.isAddedTo, third.isAddedTo]).toEqual([true, false]);
  expect(() => new Ledger(small, { ...large, counts: {} })).toThrow('cannot be lowered');
});

test("the paper's table has 23 rows, and the search is never given more room than the paper", () => {
  const paper = CLAIMS.filter((claim) => claim.group === 'paper');
  expect(paper).toHaveLength(23);
  for (const { aimDb, paperLossDb } of paper) {
    expect(aimDb).toBeLessThanOrEqual(Math.min(1, Number(paperLossDb.replace('<', ''))));
  }
});

test("the spectra have the paper's peaks and errors, and follow its closed form", () => {
  const { plain, overlapped, errorEvents, truncated } = paperSpectra();
  expect(overlapped.map(({ chirps }) => chirps.map((chirp) => chirp.peakBin))).toEqual([
    [94, 72, 50, 28, 6],
    [106, 94, 82, 70, 58, 36, 24],
  ]);
  expect(errorEvents.map((spectrum) => spectrum.largestBin)).toEqual([52, 36]);
  for (const { overlap, chirps, values } of [plain, ...overlapped, ...errorEvents, ...truncated]) {
    values.forEach((value, bin) => {
      let sum = 0;
      for (const { slot, symbol } of chirps) {
        const start = slot * Math.floor(128 / overlap);
        const [alpha, beta] = [2 * (symbol - start), start * (start - 2 * symbol + 128)];
        for (let n = Math.max(0, start); n < Math.min(128, 128 + start); n++) {
          sum += Math.cos((Math.PI * ((alpha - 2 * bin) * n + beta)) / 128);
        }
      }
      expect(value).toBeCloseTo(sum / Math.sqrt(128), 3);
    });
  }
});

test('the checks of the search count errors, and see when it stops short', async () => {
  const small = { sf: 5, overlap: 2, phaseLaw: 'paper', frames: 1000 };
  const exact = await measure({ seed: 1, budget: 1 }, (means) => checkJointMl(small, means));
  expect(exact.jointMlSymbolErrors).toBeGreaterThan(20);
  expect(exact.met).toBe(true);
  // Sixteen chirps in 32 chips are far more than any search can sort out.
  const crowded = { sf: 5, overlap: 16, phaseLaw: 'paper' };
  const check = await measure({ seed: 1, budget: 0.005 }, (means) =>
    checkLikelihood(crowded, 10, means),
  );
  expect(check.lessLikelyFrames).toBeGreaterThan(0);
});
