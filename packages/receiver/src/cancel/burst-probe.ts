import { powerOf } from '../track/measurement.js';
import { fitAlone } from './fit.js';
import { Replica } from './replica.js';
import { hasRise } from './rise.js';
import type { Tape, TapeClock } from './tape.js';
import type { Trace } from './trace.js';
import { layOut } from './windows.js';

/** One window in this many is probed, counting from the last. */
const SPACING = 6;

/** How many windows before the preamble give the noise floor. */
const FLOOR_WINDOWS = 3;

/**
 * Whether an SE-LoRa frame may hide another. Its chirps cannot be taken off a window before they
 * are all decoded, so this probe is made afterwards, on the tape.
 */
export function probeBurst(tape: Tape, clock: TapeClock, trace: Trace): boolean {
  const chips = 2 ** trace.waveform.sf;
  const floorChips = FLOOR_WINDOWS * chips;
  // The window next to the preamble is skipped, in case that was counted one short.
  const windows = layOut(trace, trace.waveform.preambleLength + FLOOR_WINDOWS + 1, clock)
    .filter(({ startSample, endSample }) => tape.holds(startSample, endSample))
    .filter(
      ({ startSample, endSample, samplesPerChip }) =>
        endSample - startSample > (chips - 1) * samplesPerChip,
    )
    .filter(
      ({ startChips }, i, all) =>
        startChips < floorChips ||
        (startChips > floorChips && (all.length - 1 - i) % SPACING === 0),
    );
  const replica = new Replica(tape, trace, windows);
  const [floors, levels]: number[][] = [[], []];
  let power = 0;
  for (const window of windows) {
    const fit = fitAlone(replica.observe(window));
    (window.startChips < floorChips ? floors : levels).push(replica.powerLeftBy(window, fit));
    power = Math.max(power, powerOf(fit.gain) * trace.waveform.overlap);
  }
  return hasRise(floors, levels, power, chips);
}
