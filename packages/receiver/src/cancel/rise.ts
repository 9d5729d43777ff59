/** A level has risen if it is up by somewhat more than this many of its standard deviations. */
const RISE_DEVIATIONS = 2.8;

/** What cancelling leaves of a lone frame in spite of all, as a part of its power: -30 dB. */
export const LEFT_OVER = 0.001;

/**
 * Whether some run of a frame's windows is louder than the rest, as another frame would make it.
 * @param floors The power in some windows before the frame.
 * @param levels The power that is left in the frame's own, once its chirps are taken off.
 * @param chips How many chips each of these is the mean of.
 */
export function hasRise(
  floors: readonly number[],
  levels: readonly number[],
  framePower: number,
  chips: number,
): boolean {
  const totals = [0];
  for (const floor of floors)
    totals.push(totals[totals.length - 1] + (floor + LEFT_OVER * framePower));
  for (const level of levels) totals.push(totals[totals.length - 1] + level);
  const count = totals.length - 1;
  // The more runs there are, the more chances noise has.
  const deviations = RISE_DEVIATIONS + Math.log(count) / 4;
  for (let length = Math.min(levels.length, count - 1); length > 0; length >>= 1) {
    const rise = Math.exp(deviations * Math.sqrt((1 / length + 1 / (count - length)) / chips));
    for (let end = floors.length + length; end <= count; end++) {
      const inside = totals[end] - totals[end - length];
      if (inside / length > (rise * (totals[count] - inside)) / (count - length)) return true;
    }
  }
  return false;
}
