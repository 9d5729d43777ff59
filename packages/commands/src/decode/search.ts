import { captureAt } from '@selora/iq';
import { chipBandwidthHz } from '@selora/modem';
import type { ReceiverOptions } from '@selora/receiver';
import { ldroOf } from '../flags/recording-flags.js';
import type { TimedRecording } from '../recording/index.js';
import type { Notify } from '../text/notify.js';
import { withUnit } from '../text/units.js';
import type { DecodeFlags } from './flags.js';

/** What the flags ask for, as far as that does not depend on the recording. */
export type Search = Omit<ReceiverOptions, 'sampleRateHz'>;

export function searchOf(flags: DecodeFlags, notify: Notify): Search {
  const { sf, offset: offsetHz, scan, syncWord, invertIq, cancel, effort } = flags;
  const { length, codingRate, crc = true } = flags;
  const ldro = ldroOf(flags.ldro ?? 'auto');
  const search = { sf, offsetHz, scan, syncWord, invertIq, cancel, effort, ldro };
  if (scan && offsetHz) throw new Error('--scan covers every frequency: give it or --offset');
  if (flags.implicitHeader) {
    if (length === undefined && !crc) {
      throw new Error('--implicit-header with --no-crc needs --length, 1 to 255 bytes');
    }
    return { ...search, implicitHeader: { length, codingRate, crc } };
  }
  if (length !== undefined || codingRate !== undefined || !crc) {
    notify('--length, --coding-rate and --no-crc count only with --implicit-header');
  }
  return search;
}

/** A search, fitted to a recording and to the rate that it is read at. */
export function receiverOptionsOf(
  search: Search,
  flags: DecodeFlags,
  stated: TimedRecording,
): ReceiverOptions {
  const { sampleRateHz } = stated;
  const { centreHz } = captureAt(stated, 0);
  return {
    ...search,
    sampleRateHz,
    centreHz,
    bandwidthHz: bandwidthsOf(flags, stated),
    offsetHz: flags.offset?.map((typedHz) => offsetOf(typedHz, sampleRateHz, centreHz)),
  };
}

function bandwidthsOf(
  flags: DecodeFlags,
  { bandwidthHz, sampleRateHz }: TimedRecording,
): ReceiverOptions['bandwidthHz'] {
  if (flags.bandwidth !== undefined) return bandwidthsToSearch(flags.bandwidth, sampleRateHz);
  // The recorded bandwidth holds only at the recorded rate.
  return flags.sampleRate === undefined ? bandwidthHz : undefined;
}

/** The typed bandwidths, and those of the chips whose data sheets print them. */
function bandwidthsToSearch(typedHz: readonly number[], sampleRateHz: number): number[] {
  const chipsHz = typedHz.map(chipBandwidthHz).filter((chipHz) => chipHz <= sampleRateHz);
  return [...new Set([...typedHz, ...chipsHz])];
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
