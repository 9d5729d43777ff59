import type { Recording } from '@selora/iq';
import type { Receiver } from '@selora/receiver';
import { counted, withUnit } from '../shared/units.js';
import type { DecodeFlags } from './command.js';

/** What a search that found nothing covered. */
export function describeSearch(receiver: Receiver, format: string, sampleRateHz: number): string {
  const { sf, bandwidthHz, offsetHz, invertIq } = receiver.searched;
  const list = (values: readonly number[]): string =>
    values.map((value) => withUnit(value, 'Hz')).join(', ');
  const seconds = Number((receiver.counts.samples / sampleRateHz).toPrecision(3));
  const polarity = invertIq.map((inverted) => (inverted ? 'inverted' : 'normal')).join(' and ');
  return (
    `no frame found in ${seconds} s of ${format} at ${withUnit(sampleRateHz, 'S/s')}; searched ` +
    `SF ${sf.join(', ')}; bandwidth ${list(bandwidthHz)}; offset ${list(offsetHz)}; ${polarity} IQ`
  );
}

/** Cures for what the search itself came across. */
export function listClues(receiver: Receiver, { suspectedFormat, format }: Recording): string[] {
  const { badHeaders, otherSyncWords } = receiver.counts;
  return present([
    suspectedFormat && `--format ${suspectedFormat}: the bytes look more like that than ${format}`,
    otherSyncWords > 0 && `without --sync-word: ${counted(otherSyncWords, 'frame')} had another`,
    badHeaders > 0 && `--implicit-header: ${counted(badHeaders, 'preamble')} had no valid header`,
  ]);
}

/** Cures for the usual causes, the likeliest first. */
export function listAdvice(recording: Recording, flags: DecodeFlags): string[] {
  const narrowed = present([
    flags.sf && '--sf',
    flags.bandwidth && '--bandwidth',
    flags.invertIq !== undefined && (flags.invertIq ? '--invert-iq' : '--no-invert-iq'),
  ]);
  return present([
    narrowed.length > 0 && `without ${narrowed.join(' and ')}, to search more widely`,
    '--offset, if the channel is not at the centre; --spectrogram out.png shows where it is',
    recording.container === 'raw' && 'checking --sample-rate and --format against the recorder',
    !flags.bandwidth && '--bandwidth for a rare one, such as 31.25k',
  ]);
}

function present(lines: readonly (string | false | undefined)[]): string[] {
  return lines.filter((line) => typeof line === 'string');
}
