import { MAX_SF, MIN_SF, requireInteger, requireNumber } from '@selora/dsp';

/**
 * The shifts of the two sync chirps: eight times each nibble of the sync word. A nibble of 8 or
 * more counts as negative, which is the form that real radios use.
 */
export function syncSymbols(syncWord: number, sf: number): [number, number] {
  requireInteger('sync word', syncWord, 0, 0xff);
  requireInteger('sf', sf, MIN_SF, MAX_SF);
  const shift = (nibble: number): number =>
    (8 * (nibble < 8 ? nibble : nibble - 16)) & (2 ** sf - 1);
  return [shift(syncWord >> 4), shift(syncWord & 15)];
}

/**
 * The sync word nearest to two received shifts, in the signed form or the unsigned one; undefined
 * if either is out of range. At SF5 and 6 several words share their chirps: this gives the lowest.
 */
export function readSyncWord(sf: number, first: number, second: number): number | undefined {
  requireInteger('sf', sf, MIN_SF, MAX_SF);
  for (const shift of [first, second]) requireNumber('a shift', shift);
  const steps = 2 ** sf / 8;
  const nibbleOf = (shift: number): number | undefined => {
    const step = Math.round(shift / 8) & (steps - 1);
    if (step < 16) return step;
    return step >= steps - 8 ? step - steps + 16 : undefined;
  };
  const high = nibbleOf(first);
  const low = nibbleOf(second);
  return high === undefined || low === undefined ? undefined : (high << 4) | low;
}
