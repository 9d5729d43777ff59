import type { Capture } from './captures.js';
import type { SampleLayout } from './sample-decoder.js';

/** What a file says about itself, and the way to its samples. */
export interface Container {
  readonly kind: 'raw' | 'sigmf' | 'wav' | 'sdriq';
  readonly layout?: SampleLayout;
  readonly sampleRateHz?: number;
  readonly captures: readonly Capture[];
  /** Of a NumPy array, in samples, without its axes of length 1. */
  readonly shape?: readonly number[];
  /** How many of the bytes after the header are no samples. */
  readonly otherBytes?: number;
  /** Set unless the samples follow the header in order, with nothing between them. */
  readonly isScattered?: boolean;
  /** The samples' bytes, with everything else left out. */
  readonly bytes: AsyncIterable<Uint8Array>;
}

/** Tells the user about something that was inferred or mended. */
export type Notify = (note: string) => void;
