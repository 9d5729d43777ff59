/** A channel starts this many symbols before the preamble that wakes it seems to. */
export const LEAD_SYMBOLS = 3;

/** A preamble, for which a channel should be listening. It is plain data. */
export interface Wake {
  readonly sf: number;
  readonly invertIq: boolean;
  readonly bandwidthHz: number;
  /** Its carrier, to about a sixteenth of the bandwidth. */
  readonly offsetHz: number;
  /** Where its first chirp that was seen begins, and where the last ends. */
  readonly startSample: number;
  readonly endSample: number;
  readonly symbolSamples: number;
  /** Of a typical chirp, in units of the noise around it. */
  readonly power: number;
}
