import { captureAt, type Recording } from '@selora/iq';
import type { ReceiverOptions } from '@selora/receiver';
import type { ThreadedReceiverOptions } from '@selora/receiver/node';
import type { TimedRecording } from '../recording/input.js';
import { ldroOf } from '../recording/options.js';
import { bandwidthsToSearch } from '../shared/bandwidth.js';
import { printNote } from '../shared/terminal.js';
import { withUnit } from '../shared/units.js';
import type { DecodeFlags } from './command.js';

/** A file of fewer samples is done about as soon as threads would have started. */
const MIN_SAMPLES_FOR_THREADS = 2 ** 21;

/** What the flags ask for, as far as that does not depend on the recording. */
export type Search = Omit<ReceiverOptions, 'sampleRateHz'>;

export function searchOf(flags: DecodeFlags): Search {
  const { sf, offset: offsetHz, scan, syncWord, invertIq, cancel, effort } = flags;
  const { length, codingRate, crc } = flags;
  const ldro = ldroOf(flags.ldro);
  const search = { sf, offsetHz, scan, syncWord, invertIq, cancel, effort, ldro };
  if (scan && offsetHz) throw new Error('--scan covers every frequency: give it or --offset');
  if (flags.implicitHeader) {
    if (length === undefined && !crc) {
      throw new Error('--implicit-header with --no-crc needs --length, 1 to 255 bytes');
    }
    return { ...search, implicitHeader: { length, codingRate, crc } };
  }
  if (length !== undefined || codingRate !== undefined || !crc) {
    printNote('--length, --coding-rate and --no-crc count only with --implicit-header');
  }
  return search;
}

/** A search, fitted to a recording and to the rate that it is read at. */
export function receiverOptionsOf(
  search: Search,
  flags: DecodeFlags,
  { recording, sampleCount }: { recording: Recording; sampleCount?: number },
  stated: TimedRecording,
): ThreadedReceiverOptions {
  const { sampleRateHz } = stated;
  const { centreHz } = captureAt(stated, 0);
  const isShort = sampleCount !== undefined && sampleCount < MIN_SAMPLES_FOR_THREADS;
  return {
    ...search,
    sampleRateHz,
    centreHz,
    bandwidthHz: bandwidthsOf(flags, recording, sampleRateHz),
    offsetHz: flags.offset?.map((typedHz) => offsetOf(typedHz, sampleRateHz, centreHz)),
    threads: flags.threads ?? (isShort ? 1 : undefined),
  };
}

function bandwidthsOf(
  flags: DecodeFlags,
  recording: Recording,
  sampleRateHz: number,
): ReceiverOptions['bandwidthHz'] {
  if (flags.bandwidth !== undefined) return bandwidthsToSearch(flags.bandwidth, sampleRateHz);
  // The recorded bandwidth holds only at the recorded rate.
  return flags.sampleRate === undefined ? recording.bandwidthHz : undefined;
}

/** A value that is too large to be an offset is taken for a frequency on the air. */
function offsetOf(typedHz: number, sampleRateHz: number, centreHz: number | undefined): number {
  const reachHz = sampleRateHz / 2;
  if (typedHz <= reachHz) return typedHz;
  // To the millihertz, since 868.1M less 868.3M is not quite whole in binary.
  const offsetHz = Math.round(1000 * (typedHz - (centreHz ?? Number.NaN))) / 1000;
  if (Math.abs(offsetHz) <= reachHz) return offsetHz;
  const hz = (value: number): string => withUnit(value, 'Hz');
  const onAir =
    centreHz === undefined
      ? 'for a frequency on the air, give --frequency too'
      : `on the air, that is ${hz(centreHz - reachHz)} to ${hz(centreHz + reachHz)}`;
  throw new Error(
    `--offset ${hz(typedHz)} lies outside the recording: an offset must be from ${-reachHz} to ${reachHz} Hz; ${onAir}`,
  );
}
