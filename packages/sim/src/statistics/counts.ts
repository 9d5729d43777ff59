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

export const ERROR_KEYS = [
  'frameErrors',
  'symbolErrors',
  'bitErrors',
  'symbolErrorSquares',
] as const;
export const COUNT_KEYS = ['frames', 'symbols', 'bits', ...ERROR_KEYS] as const;

/** The total of some counts, in a new object; all zeros for none. */
export function sumCounts(...parts: readonly Counts[]): Counts {
  const total = {} as Counts;
  for (const key of COUNT_KEYS) total[key] = parts.reduce((sum, part) => sum + part[key], 0);
  return total;
}

/** The raw counts of a point. With `strata` it is weighted, and their ratios are no rates. */
export interface Counted extends Counts {
  readonly strata?: readonly Counts[];
}

export function sumStrata(strata: readonly Counts[]): Counted {
  return { ...sumCounts(...strata), strata };
}

/** The total of some counts of one point, stratum by stratum, in new objects. */
export function sumCounted(...parts: readonly Counted[]): Counted {
  const [{ strata }] = parts;
  if (parts.some((part) => part.strata?.length !== strata?.length)) {
    throw new RangeError('the counts of one point have different strata');
  }
  if (strata === undefined) return sumCounts(...parts);
  return sumStrata(strata.map((_, i) => sumCounts(...parts.flatMap((p) => p.strata?.[i] ?? []))));
}

/** As if every frame had been counted so many times. */
export function scaleCounted(counted: Counted, times: number): Counted {
  const scale = (counts: Counts): Counts =>
    Object.fromEntries(COUNT_KEYS.map((key) => [key, counts[key] * times])) as unknown as Counts;
  return counted.strata ? sumStrata(counted.strata.map(scale)) : scale(counted);
}
