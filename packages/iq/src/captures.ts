/** A stretch of a recording with one tuning. It lasts until the next one starts. */
export interface Capture {
  readonly startSample: number;
  /** The radio frequency at the centre of the samples. */
  readonly centreHz?: number;
  /** Of the capture's first sample, in milliseconds since 1970. */
  readonly timeMs?: number;
  /** How many samples the recorder lost between the first capture and this one. */
  readonly lostSamples?: number;
}

/** The last time that a pcap file can hold, in 2106. A header with a later one is damaged. */
const LATEST_MS = 1000 * 2 ** 32;

/** The time, unless it is a header's way to say that there is none. */
export function plausibleTime(timeMs: number | undefined): number | undefined {
  return timeMs !== undefined && timeMs > 0 && timeMs < LATEST_MS ? timeMs : undefined;
}

/** The captures with the first sample at `timeMs`. Later times keep their distance from it. */
export function startingAt(captures: readonly Capture[], timeMs: number): Capture[] {
  const [first, ...later] = captures;
  const shifted = (own: number | undefined): number | undefined =>
    own === undefined || first.timeMs === undefined ? undefined : own - first.timeMs + timeMs;
  return [
    { ...first, timeMs },
    ...later.map((capture) => ({ ...capture, timeMs: shifted(capture.timeMs) })),
  ];
}
