// Passes over a whole burst: the fast twins of those in @selora/detect. Each decides the symbols from
// slot `from` up to `to`, the burst's last. `largestPart` is that of the samples before the pass.
import { Burst } from './shared/burst';
import { decide, NONE, roundingTolerance } from './shared/decider';

/** Each symbol by its own window. */
export function conventionalPass(burst: Burst, from: i32, to: i32, largestPart: f32): void {
  const tolerance = roundingTolerance(burst, largestPart);
  for (let slot = from; slot < to; slot++)
    burst.setSymbol(slot, decide(burst, slot, NONE, tolerance));
}

function restoreFarTail(burst: Burst, slot: i32): void {
  const far = slot - burst.overlap;
  const tail = burst.overlap * burst.stepChips;
  if (far >= 0 && tail < burst.chips) burst.addTail(far, burst.symbolAt(far), tail);
}

/** Each with the chirps before it cancelled. */
export function sicFirstPass(burst: Burst, from: i32, to: i32, largestPart: f32): void {
  const tolerance = roundingTolerance(burst, largestPart);
  for (let slot = 0; slot < to; slot++) {
    restoreFarTail(burst, slot);
    if (slot >= from) burst.setSymbol(slot, decide(burst, slot, NONE, tolerance));
    burst.addChirp(slot, burst.symbolAt(slot), -1);
  }
}

/** Each again, on fresh samples, with the chirps after it cancelled too. */
export function sicSecondPass(burst: Burst, from: i32, to: i32, largestPart: f32): void {
  const tolerance = roundingTolerance(burst, largestPart);
  const ahead = burst.overlap - 1;
  for (let slot = -ahead; slot < to; slot++) {
    if (slot + ahead < to) burst.addChirp(slot + ahead, burst.symbolAt(slot + ahead), -1);
    restoreFarTail(burst, slot);
    if (slot < from) continue;
    const first = burst.symbolAt(slot);
    const refined = decide(burst, slot, first, tolerance);
    if (refined === first) continue;
    burst.addChirp(slot, first, 1);
    burst.addChirp(slot, refined, -1);
    burst.setSymbol(slot, refined);
  }
}
