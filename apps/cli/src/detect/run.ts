import { GainCheck } from '@selora/detect';
import { burstChips, createOverlapGrid, requireInteger } from '@selora/dsp';
import { withRecording } from '../recording/input.js';
import { printJson, printLine, printNote } from '../shared/terminal.js';
import { burstsOf, Gains, NO_RATE } from './bursts.js';
import type { DetectFlags } from './command.js';
import { chooseDetector } from './detector.js';

/** A detector may keep a value for every shift of every slot. */
const MAX_SLOT_VALUES = 2 ** 26;

/** The level is judged on this many bursts, so that the warning comes early and costs little. */
const JUDGED_BURSTS = 16;

/** This many misfits get a warning: of faded bursts that are given one gain, some fit by chance. */
const MIN_MISFIT_SHARE = 1 / 4;

export async function runDetect(path: string, flags: DetectFlags): Promise<void> {
  const { known = [], gain = { re: 1, im: 0 }, symbols: symbolCount, noisePower } = flags;
  const grid = createOverlapGrid(flags);
  for (const symbol of known) requireInteger('each of --known', symbol, 0, grid.chips - 1);
  requireInteger(`--symbols at SF${grid.sf}`, symbolCount, 1, MAX_SLOT_VALUES / grid.chips);
  const detector = await chooseDetector(grid, flags);
  const gains = flags.gains === undefined ? undefined : await Gains.read(flags.gains);
  const length = burstChips(grid, known.length + symbolCount);
  const gainCheck = detector.name === 'non-coherent' ? undefined : new GainCheck(grid);
  const mismatchesDb: number[] = [];

  await withRecording(path, { format: flags.format, ...NO_RATE }, async (input) => {
    const expected = (input.sampleCount ?? Number.NaN) / length;
    let count = 0;
    for await (const samples of burstsOf(input, length)) {
      if (count === 0 && Number.isInteger(expected)) gains?.requireBursts(expected);
      const burst = { samples, gain: gains?.of(count) ?? gain, known, symbolCount, noisePower };
      if (++count <= JUDGED_BURSTS) mismatchesDb.push(gainCheck?.mismatchDb(burst) ?? 0);
      if (count === JUDGED_BURSTS) warnOfLevel(mismatchesDb);
      const decisions = detector.decide(burst);
      if (flags.json || flags.soft) printJson(decisions);
      else printLine(decisions.symbols.join(' '));
    }
    if (count < JUDGED_BURSTS) warnOfLevel(mismatchesDb);
    gains?.requireBursts(count);
  });
}

function warnOfLevel(mismatchesDb: readonly number[]): void {
  const misfits = mismatchesDb.filter((each) => each !== 0).sort((a, b) => a - b);
  if (misfits.length === 0 || misfits.length < MIN_MISFIT_SHARE * mismatchesDb.length) return;
  const typicalDb = misfits[misfits.length >> 1];
  const how = `about ${Math.abs(typicalDb).toFixed(0)} dB ${typicalDb > 0 ? 'stronger' : 'weaker'}`;
  printNote(
    `warning: in ${misfits.length} of ${mismatchesDb.length} bursts checked, the chirps are ` +
      `${Number.isFinite(typicalDb) ? how : 'far weaker'} than the gain says. A gain of 1 is a ` +
      'chirp whose every sample has magnitude 1: check --gain, or give --gains.',
  );
}
