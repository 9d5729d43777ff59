/** `value`, brought to within half a period of 0. */
export function wrap(value: number, period: number): number {
  return value - period * Math.round(value / period);
}
