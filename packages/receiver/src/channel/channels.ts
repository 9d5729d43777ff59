import type { ComplexBuffer } from '@selora/dsp';
import type { Intake } from '../front-end/intake.js';
import type { ChannelReport } from './report.js';

/** All the channels of a receiver, however they are cut from the recording. */
export interface Channels {
  readonly intake: Intake;
  /** How many preambles a scan had no free channel for. */
  readonly missedPreambles: number;
  /** For each block that the samples complete, what the channels then report. */
  push(samples: ComplexBuffer): Iterable<readonly ChannelReport[]>;
  /** The same for the end of the stream. */
  flush(): Iterable<readonly ChannelReport[]>;
  /** Starts a new stream. */
  reset(): void;
}
