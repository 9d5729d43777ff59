import type { Capture } from './captures.js';
import type { RecordingInfo } from './recording.js';

/**
 * The centre frequency at a sample, and the sample's time, as far as the recording gives them. A
 * capture with no time of its own counts on from the last that has one, over any lost samples.
 */
export function captureAt(recording: RecordingInfo, sample: number): Omit<Capture, 'startSample'> {
  const { captures, sampleRateHz } = recording;
  const index = Math.max(
    0,
    captures.findLastIndex((capture) => capture.startSample <= sample),
  );
  const { centreHz, lostSamples = 0 } = captures[index];
  const timed =
    captures.findLast(({ timeMs }, i) => i <= index && timeMs !== undefined) ??
    captures.find(({ timeMs }) => timeMs !== undefined);
  if (timed?.timeMs === undefined || sampleRateHz === undefined) return { centreHz };
  const since = sample + lostSamples - timed.startSample - (timed.lostSamples ?? 0);
  return { centreHz, timeMs: timed.timeMs + (1000 * since) / sampleRateHz };
}
