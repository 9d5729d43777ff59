import { isFloatFormat, type Recording } from '@selora/iq';
import type { ReceivedFrame } from '@selora/receiver';
import { counted, withUnit } from '../text/units.js';
import type { DecodeFlags } from './flags.js';
import type { Listener } from './listener.js';

/** More offsets than this are only counted. */
const MAX_LISTED = 8;

/** What a search that found nothing covered. */
export function describeSearch(receiver: Listener, format: string, sampleRateHz: number): string {
  const { sf, bandwidthHz, offsetHz, invertIq, scan } = receiver.searched;
  const list = (values: readonly number[]): string =>
    values.map((value) => withUnit(value, 'Hz')).join(', ');
  const seconds = Number((receiver.counts.samples / sampleRateHz).toPrecision(3));
  const polarity = invertIq.map((inverted) => (inverted ? 'inverted' : 'normal')).join(' and ');
  const offsets =
    offsetHz.length > MAX_LISTED ? counted(offsetHz.length, 'offset') : `offset ${list(offsetHz)}`;
  const where = scan ? 'the whole band' : offsets;
  return (
    `no frame found in ${seconds} s of ${format} at ${withUnit(sampleRateHz, 'S/s')}; searched ` +
    `SF ${sf.join(', ')}; bandwidth ${list(bandwidthHz)}; ${where}; ${polarity} IQ`
  );
}

/** Cures for what the search itself came across. */
export function listClues(receiver: Listener, { suspectedFormat, format }: Recording): string[] {
  const { badHeaders, otherSyncWords } = receiver.counts;
  return present([
    suspectedFormat && `--format ${suspectedFormat}: the bytes look more like that than ${format}`,
    otherSyncWords > 0 && `without --sync-word: ${counted(otherSyncWords, 'frame')} had another`,
    badHeaders > 0 && `--implicit-header: ${counted(badHeaders, 'preamble')} had no valid header`,
  ]);
}

/** Cures for the usual causes, the likeliest first. */
export function listAdvice(
  { searched }: Listener,
  recording: Recording,
  flags: DecodeFlags,
): string[] {
  const narrowed = present([
    flags.sf && '--sf',
    flags.bandwidth && '--bandwidth',
    flags.invertIq !== undefined && (flags.invertIq ? '--invert-iq' : '--no-invert-iq'),
  ]);
  return present([
    narrowed.length > 0 && `without ${narrowed.join(' and ')}, to search more widely`,
    !searched.scan && '--scan or another --offset, if the channel is elsewhere',
    !flags.spectrogram && '--spectrogram out.png, which shows where any signal is',
    recording.container === 'raw' && 'checking --sample-rate and --format against the recorder',
    !flags.bandwidth &&
      !searched.bandwidthHz.includes(31_250) &&
      '--bandwidth for a rare one, such as 31.25k',
  ]);
}

/** Beyond any crystal: the sample rate or the bandwidth is off. */
const MAX_CRYSTAL_PPM = 100;

/** The SX126x's data sheet needs -7.5 dB at SF7, and 2.5 dB less for each step up. */
function leastSnrDb(sf: number): number {
  return -7.5 - 2.5 * (sf - 7);
}

/** Cures for a recording in which every CRC is bad, from the best of those frames. */
export function listCrcAdvice(
  frame: ReceivedFrame,
  { format }: Recording,
  flags: DecodeFlags,
): string[] {
  const { snrDb, clockPpm, cfoHz, offsetHz, bandwidthHz } = frame;
  const centreHz = 100 * Math.round((offsetHz + cfoHz) / 100);
  return present([
    flags.implicitHeader &&
      'another --length or --coding-rate, or --no-crc; or without --implicit-header, if the frames have one',
    (flags.ldro ?? 'auto') !== 'auto' &&
      `without --ldro ${flags.ldro}, so that it is found for each frame`,
    Math.abs(clockPpm) > MAX_CRYSTAL_PPM &&
      `checking --sample-rate and --bandwidth: the clock reads ${clockPpm.toFixed(0)} ppm off`,
    snrDb < leastSnrDb(frame.sf) &&
      `a stronger signal: the best frame has ${snrDb.toFixed(1)} dB, and SF${frame.sf} needs about ${leastSnrDb(frame.sf)}`,
    Math.abs(cfoHz) > bandwidthHz / 8 && `--offset ${centreHz}, where the frames are centred`,
    !isFloatFormat(format) && frame.powerDb > 0 && 'less gain: the samples are clipped',
    frame.overlap > 1 &&
      flags.effort !== 'thorough' &&
      `--effort thorough: K=${frame.overlap} needs a linear radio, and more SNR than plain LoRa`,
    !flags.spectrogram &&
      '--spectrogram out.png, to look for dropped samples or another signal over the frames',
  ]);
}

function present(lines: readonly (string | false | undefined)[]): string[] {
  return lines.filter((line) => typeof line === 'string');
}
