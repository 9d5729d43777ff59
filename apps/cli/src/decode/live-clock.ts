import type { TimedRecording } from '@selora/commands/recording';
import { type Capture, captureAt } from '@selora/iq';

/** Samples that come this much later than they should have had others dropped before them. */
const MAX_LAG_MS = 1000;

/** A frame starts after the oldest of these, unless the stream stalled that often inside it. */
const MAX_CAPTURES = 1000;

/**
 * Times a stream that has no time of its own. It counts samples on from this machine's clock, and
 * reads the clock again when the stream falls behind it.
 */
export class LiveClock {
  /** The stream, with the times found so far. */
  readonly recording: TimedRecording;
  readonly #captures: Capture[];
  #samples = 0;

  constructor(recording: TimedRecording) {
    this.#captures = [...recording.captures];
    this.recording = { ...recording, captures: this.#captures };
  }

  /** Call it as each chunk arrives. */
  count(sampleCount: number, nowMs = Date.now()): void {
    const startSample = this.#samples;
    this.#samples += sampleCount;
    const timeMs = nowMs - (1000 * sampleCount) / this.recording.sampleRateHz;
    const { centreHz, timeMs: expectedMs = -Infinity } = captureAt(this.recording, startSample);
    if (timeMs - expectedMs <= MAX_LAG_MS) return;
    this.#captures.push({ startSample, centreHz, timeMs });
    if (startSample === 0 || this.#captures.length > MAX_CAPTURES) this.#captures.shift();
  }
}
