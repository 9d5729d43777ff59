import type { ComplexBuffer } from '@selora/dsp';
import type { ReceivedFrame } from './frame.js';
import type { ReceiverCounts, ReceiverOptions, SearchedSettings } from './options.js';

/** Samples in, frames out. */
export declare class Receiver {
  constructor(options: ReceiverOptions);
  readonly searched: SearchedSettings;
  get counts(): ReceiverCounts;
  /** Takes the next samples, any number, and returns the frames that they complete. */
  push(samples: ComplexBuffer): ReceivedFrame[];
  /** Ends the stream and returns the last frames. The next `push` starts a new stream. */
  flush(): ReceivedFrame[];
}
