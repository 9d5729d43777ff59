/** The slots from `from` up to, but not including, `to`. */
export interface Stretch {
  readonly from: number;
  readonly to: number;
}

/** The most slots that one pass covers. This bounds the search's own memory, at any burst length. */
export function maxPassSlots(reach: number): number {
  return Math.max(128, 6 * reach);
}

/** Cuts a stretch into pieces that one pass can cover, overlapping by `reach`. */
export function split({ from, to }: Stretch, reach: number): Stretch[] {
  const most = maxPassSlots(reach);
  const pieces: Stretch[] = [];
  let start = from;
  for (; to - start > most; start += most - reach) pieces.push({ from: start, to: start + most });
  pieces.push({ from: start, to });
  return pieces;
}

/** The marked slots of `within` and the `padding` slots on each side, as stretches for passes. */
export function markedStretches(
  marks: Int32Array,
  within: Stretch,
  padding: number,
  reach: number,
): Stretch[] {
  const stretches: Stretch[] = [];
  let from = within.from;
  let to = from;
  for (let slot = within.from; slot < within.to; slot++) {
    if (marks[slot] === 0) continue;
    if (slot - padding > to) {
      if (to > from) stretches.push(...split({ from, to }, reach));
      from = slot - padding;
    }
    to = Math.min(within.to, slot + padding + 1);
  }
  if (to > from) stretches.push(...split({ from, to }, reach));
  return stretches;
}
