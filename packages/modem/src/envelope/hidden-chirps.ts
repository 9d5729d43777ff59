import type { FrameChirp } from '../chirps.js';

/** A wholly hidden chirp is sent this much stronger. From 1 to 1.6 it does equally well. */
const BOOST = 1.1;

/**
 * The burst, with more amplitude for the chirps that others hide.
 *
 * Two chirps that overlap on one tone and in antiphase nearly cancel, and the detector must find the
 * tone from what is left at their ends. Most frames have such a pair, and it causes most losses at a
 * high K. Raising both makes that rest stronger, and takes little power, since they still cancel.
 */
export function boostHidden(burst: readonly FrameChirp[], sf: number): FrameChirp[] {
  const chips = 2 ** sf;
  const toneOf = ({ symbol, startChips }: FrameChirp): number =>
    (symbol - startChips) & (chips - 1);
  const turnsAt = ({ symbol, startChips, phaseTurns }: FrameChirp, time: number): number =>
    phaseTurns + ((time - startChips) * (time - startChips + 2 * symbol - chips)) / (2 * chips);
  const correlations = burst.map(() => 0);
  for (const [i, first] of burst.entries()) {
    for (let j = i + 1; burst[j]?.startChips < first.startChips + chips; j++) {
      const second = burst[j];
      if (toneOf(second) !== toneOf(first)) continue;
      const share = 1 - (second.startChips - first.startChips) / chips;
      const turns = turnsAt(first, second.startChips) - second.phaseTurns;
      for (const index of [i, j]) correlations[index] += share * Math.cos(2 * Math.PI * turns);
    }
  }
  return burst.map((chirp, i) => {
    const hidden = Math.min(1, Math.max(0, -correlations[i]));
    return { ...chirp, amplitude: 1 + BOOST * hidden };
  });
}
