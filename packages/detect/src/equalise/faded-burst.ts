import type { Complex, ComplexBuffer } from '@selora/dsp';

/** One way by which the signal arrives. */
export interface Path {
  /** Whole or not, and of either sign. */
  readonly delayChips: number;
  /** Taps one chip apart, the first at `delayChips`, if the path is a cluster of echoes. */
  readonly shape?: ComplexBuffer;
  /** Its gain at every step, joined by straight lines. The last holds from then on. */
  readonly gains: ComplexBuffer;
}

/** What one antenna heard: y[n] = Σ gain(n) x[n - delay] over the paths, plus noise. */
export interface Antenna {
  /** As a `Burst`'s. Any samples past the burst's end are ignored. */
  readonly samples: ComplexBuffer;
  readonly paths: readonly Path[];
}

/** A burst whose channel is more than one gain: it has echoes, moves, or ends in several antennas. */
export interface FadedBurst {
  readonly antennas: readonly Antenna[];
  /** The time between a path's gains. The first is at the first sample. */
  readonly gainStepChips: number;
  /** The symbols that lead the burst and are known. */
  readonly known: ArrayLike<number>;
  /** How many unknown symbols follow them. */
  readonly symbolCount: number;
  /** σ²: the mean of |noise|² in one sample of one antenna. */
  readonly noisePower: number;
}

/** A path's gain after a number of steps, whole or not. */
export function gainAt({ re, im }: ComplexBuffer, steps: number): Complex {
  const position = Math.max(0, Math.min(steps, re.length - 1));
  const before = Math.floor(position);
  const after = Math.ceil(position);
  const part = position - before;
  return {
    re: re[before] + part * (re[after] - re[before]),
    im: im[before] + part * (im[after] - im[before]),
  };
}

/** How far from no delay the paths reach, in chips. It is 0 for a flat channel. */
export function reachChips({ antennas }: FadedBurst): number {
  let reach = 0;
  for (const { paths } of antennas) {
    for (const { delayChips, shape } of paths) {
      const end = delayChips + (shape?.re.length ?? 0);
      reach = Math.max(reach, Math.abs(delayChips), Math.abs(end));
    }
  }
  return reach;
}
