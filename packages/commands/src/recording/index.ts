import {
  fullScaleOf,
  MissingOptionError,
  parseSampleFormat,
  type Recording,
  RecordingError,
  type RecordingInfo,
} from '@selora/iq';
import { DEFAULT_BANDWIDTH_HZ, DEFAULT_SAMPLES_PER_CHIP } from '../flags/recording-flags.js';
import type { Notify } from '../text/notify.js';
import { withUnit } from '../text/units.js';

const FLAG_OF = { format: '--format', sampleRateHz: '--sample-rate' };

/** What `--format` says about how samples are stored. */
export function formatOptionsOf(name?: string) {
  const format = name === undefined ? undefined : parseSampleFormat(name);
  return { format, fullScale: fullScaleOf(name ?? '') };
}

/** A recording's fault with its name before it, and any cure as flags. Other errors stay as they are. */
export function blameRecording(name: string, error: unknown): unknown {
  if (!(error instanceof RecordingError)) return error;
  const message =
    error instanceof MissingOptionError
      ? `${error.problem}: give ${error.options.map((option) => FLAG_OF[option]).join(' and ')}`
      : error.message;
  return new Error(`${name}: ${message}`, { cause: error });
}

/** A recording whose sample rate is known, or has been assumed. */
export type TimedRecording = RecordingInfo & { readonly sampleRateHz: number };

/** The recording with its rate or, for a raw file, the one that `encode` writes, marked as a guess. */
export function withRate(
  recording: Recording,
  notify: Notify,
  bandwidthHz = DEFAULT_BANDWIDTH_HZ,
): TimedRecording {
  if (recording.sampleRateHz !== undefined) {
    return { ...recording, sampleRateHz: recording.sampleRateHz };
  }
  if (recording.container !== 'raw') {
    throw new MissingOptionError('its metadata has no sample rate', ['sampleRateHz']);
  }
  const sampleRateHz = DEFAULT_SAMPLES_PER_CHIP * bandwidthHz;
  notify(
    `the file gives no sample rate: assuming ${withUnit(sampleRateHz, 'S/s')}, as encode writes; --sample-rate overrides`,
  );
  return { ...recording, sampleRateHz, rateGuess: 'assumed' };
}
