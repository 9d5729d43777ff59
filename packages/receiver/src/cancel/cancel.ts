import { median } from '../median.js';
import { powerOf } from '../track/measurement.js';
import { ABSENT, fitWindows } from './fit.js';
import { Replica } from './replica.js';
import type { Tape, TapeClock } from './tape.js';
import type { Trace } from './trace.js';
import { layOut, type Window } from './windows.js';

/** A preamble that began under another frame may be this many chirps longer than was counted. */
const UNSEEN_CHIRPS = 10;

/** The up-chirps that every lock has seen, with the sync word and the down-chirps. */
const SURE_CHIRPS = 10;

/** No more of a preamble than this is rebuilt. */
const MAX_PREAMBLE = 4096;

/**
 * Takes a frame off the tape, as far as it is still on it. Only its symbols and its track are
 * given: gains and phases are fitted to the tape itself. Returns what puts the frame back.
 * @param mayBeWrong Whether some of the symbols may be another frame's, which are then left there.
 */
export function cancel(
  tape: Tape,
  clock: TapeClock,
  trace: Trace,
  mayBeWrong: boolean,
): () => void {
  const chips = 2 ** trace.waveform.sf;
  const preambleLength = Math.min(MAX_PREAMBLE, trace.waveform.preambleLength + UNSEEN_CHIRPS);
  const isOnTape = ({ startSample, endSample }: Window): boolean =>
    startSample >= tape.first && endSample <= tape.end;
  const all = layOut(trace, preambleLength, clock).filter(isOnTape);
  const longest = all.reduce((most, each) => Math.max(most, each.endSample - each.startSample), 0);
  const replica = new Replica(tape, chips, trace.invertIq, Math.ceil(longest) + 1);
  const observations = all.map((window) => replica.observe(window));

  const sureChips = (preambleLength + 4 - SURE_CHIRPS) * chips;
  let first = all.findIndex(({ startChips }) => startChips >= sureChips);
  if (first < 0) return () => {};
  const powers = observations.map(({ gain }) => powerOf(gain));
  const bar = ABSENT ** 2 * median(powers.slice(first, first + SURE_CHIRPS));
  while (powers[first - 1] > bar) first--;

  const windows = all.slice(first);
  const middles = windows.map(
    (each) =>
      (each.startChips + (each.endSample - each.startSample) / each.samplesPerChip / 2) / chips,
  );
  const fits = fitWindows(observations.slice(first), middles, mayBeWrong);
  const add = (sign: 1 | -1): void => {
    for (const [i, window] of windows.entries()) {
      if (isOnTape(window)) replica.add(window, fits[i], sign);
    }
  };
  add(-1);
  return () => add(1);
}
