/** What was counted at one point. Every rate and interval follows from these, and they add. */
export interface Counts {
  frames: number;
  symbols: number;
  bits: number;
  frameErrors: number;
  symbolErrors: number;
  bitErrors: number;
  /** The sum over frames of the square of their symbol errors, which measures how bursty they are. */
  symbolErrorSquares: number;
}

export const COUNT_KEYS = [
  'frames',
  'symbols',
  'bits',
  'frameErrors',
  'symbolErrors',
  'bitErrors',
  'symbolErrorSquares',
] as const satisfies readonly (keyof Counts)[];

/** The total of some counts, in a new object; all zeros for none. */
export function sumCounts(...parts: readonly Counts[]): Counts {
  const total = {} as Counts;
  for (const key of COUNT_KEYS) total[key] = parts.reduce((sum, part) => sum + part[key], 0);
  return total;
}
