// What passes between the roster and the crews. It is all plain data, which can cross between threads.
import type { ChannelReport } from '../channel/report.js';

/** A stretch of the recording whose spectra have been written. */
export interface Step {
  readonly index: number;
  /** Where the stream ended, if it has. */
  readonly endSample?: number;
  /** Whether no step follows. */
  readonly last: boolean;
}

/** A channel to be listened to. */
export interface Duty {
  /** Channels are numbered in the order that they wake. */
  readonly id: number;
  /** Which of the band's `kinds` it is. */
  readonly kindIndex: number;
  readonly offsetHz: number;
  readonly firstStep: number;
  /** After this sample it may sleep, once it has nothing in hand. */
  readonly untilSample: number;
}

/** What a channel says after a step. One that has nothing to say and stays awake says nothing. */
export interface DutyReport extends ChannelReport {
  readonly id: number;
  readonly asleep: boolean;
}
