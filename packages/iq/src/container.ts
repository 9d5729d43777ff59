import type { SampleLayout } from './sample-decoder.js';

/** A stretch of a recording with one tuning. It lasts until the next one starts. */
export interface Capture {
  readonly startSample: number;
  /** The radio frequency at the centre of the samples. */
  readonly centreHz?: number;
  /** Of the capture's first sample, in milliseconds since 1970. */
  readonly timeMs?: number;
}

/** What a file says about itself, and the way to its samples. */
export interface Container {
  readonly kind: 'raw' | 'sigmf' | 'wav' | 'sdriq';
  readonly layout?: SampleLayout;
  readonly sampleRateHz?: number;
  readonly captures: readonly Capture[];
  /** The samples' bytes, with everything else left out. */
  readonly bytes: AsyncIterable<Uint8Array>;
}

/** Tells the user about something that was inferred or mended. */
export type Notify = (note: string) => void;
