import { requireOptions, requirePositive } from '@selora/dsp';
import type { ReceivedFrame } from './frame.js';

/** What a recording says about the moment at which a frame starts. */
export interface FrameContext {
  readonly sampleRateHz: number;
  /** Whether that rate is a guess, and so every time and frequency that rests on it. */
  readonly sampleRateAssumed?: boolean;
  /** The radio frequency at the centre of the samples. */
  readonly centreHz?: number;
  /** In milliseconds since 1970, with any fraction. */
  readonly timeMs?: number;
}

const CONTEXT_NAMES = ['sampleRateHz', 'sampleRateAssumed', 'centreHz', 'timeMs'] as const;

const HEX_BYTES = Array.from({ length: 256 }, (_, byte) => byte.toString(16).padStart(2, '0'));

/** Two lower-case digits for each byte, as `payloadHex` has them. */
export function hexOf(bytes: Uint8Array): string {
  let hex = '';
  for (const byte of bytes) hex += HEX_BYTES[byte];
  return hex;
}

/** A frame as plain JSON. What is unknown is null. */
export type FrameRecord = ReturnType<typeof frameRecord>;

/** A line of `selora decode --json`. Scripts depend on these keys, so each is listed here. */
export function frameRecord(frame: ReceivedFrame, context: FrameContext) {
  requireOptions('frameRecord', context, CONTEXT_NAMES);
  const { sampleRateHz, sampleRateAssumed = false, centreHz, timeMs } = context;
  requirePositive('sampleRateHz', sampleRateHz);
  const round = (value: number, digits: number): number => Number(value.toFixed(digits));
  return {
    payloadHex: hexOf(frame.payload),
    crc: frame.crc,
    doubtful: frame.doubtful,
    unsupported: frame.unsupported ?? null,
    truncated: frame.truncated,
    length: frame.length,
    sf: frame.sf,
    bandwidthHz: frame.bandwidthHz,
    codingRate: frame.codingRate,
    overlap: frame.overlap,
    phaseLaw: frame.phaseLaw,
    envelope: frame.envelope ?? null,
    implicitHeader: frame.implicitHeader,
    lowSfForm: frame.lowSfForm ?? null,
    ldro: frame.ldro,
    syncWord: frame.syncWord,
    preambleLength: frame.preambleLength,
    invertIq: frame.invertIq,
    snrDb: round(frame.snrDb, 2),
    powerDb: round(frame.powerDb, 2),
    frequencyHz: centreHz === undefined ? null : centreHz + frame.offsetHz,
    offsetHz: frame.offsetHz,
    cfoHz: round(frame.cfoHz, 1),
    clockPpm: round(frame.clockPpm, 2),
    startSample: round(frame.startSample, 2),
    sampleCount: Math.round(frame.sampleCount),
    startSeconds: round(frame.startSample / sampleRateHz, 7),
    time: timeMs === undefined ? null : isoTime(timeMs),
    sampleRateAssumed,
  };
}

/** In UTC, to the microsecond. Null for a time that no calendar has. */
function isoTime(timeMs: number): string | null {
  const microseconds = Math.round(timeMs * 1000);
  const wholeMs = Math.floor(microseconds / 1000);
  const digits = String(microseconds - 1000 * wholeMs).padStart(3, '0');
  return new Date(wholeMs).toJSON()?.replace('Z', `${digits}Z`) ?? null;
}
