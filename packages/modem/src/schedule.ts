import {
  type ComplexBuffer,
  createComplexBuffer,
  requireNumber,
  requireOptions,
  requirePositive,
} from '@selora/dsp';
import { mixPlain } from '@selora/dsp/internal';
import type { Frame } from './frame.js';
import { addFrame } from './modulate.js';

export interface ScheduleOptions {
  readonly sampleRateHz: number;
  /** The silence between two frames, in symbols of the first; 8 by default. */
  readonly gapSymbols?: number;
  /** The silence at the start and at the end, in symbols; none by default. */
  readonly paddingSymbols?: number;
  /** Where the frames lie, from the centre of the samples; 0 by default. */
  readonly offsetHz?: number;
}

export interface PlacedFrame {
  readonly frame: Frame;
  readonly startSample: number;
  readonly sampleCount: number;
}

/** Frames one after another, in a recording that has yet to be made. */
export interface Schedule {
  readonly frames: readonly PlacedFrame[];
  readonly sampleRateHz: number;
  readonly offsetHz: number;
  readonly sampleCount: number;
}

const OPTION_NAMES = ['sampleRateHz', 'gapSymbols', 'paddingSymbols', 'offsetHz'] as const;

export const DEFAULT_GAP_SYMBOLS = 8;

const CHUNK_SAMPLES = 2 ** 16;

/** Places frames in turn, each on a whole sample. They need not share their settings. */
export function scheduleFrames(frames: readonly Frame[], options: ScheduleOptions): Schedule {
  requireOptions('scheduleFrames', options, OPTION_NAMES);
  const {
    sampleRateHz,
    gapSymbols = DEFAULT_GAP_SYMBOLS,
    paddingSymbols = 0,
    offsetHz = 0,
  } = options;
  requirePositive('sampleRateHz', sampleRateHz);
  requireNumber('gapSymbols', gapSymbols, 0);
  requireNumber('paddingSymbols', paddingSymbols, 0);
  requireNumber('offsetHz', offsetHz);
  let next = 0;
  const placed = frames.map((frame, i) => {
    const { sf, bandwidthHz } = frame.settings;
    const leastRateHz = bandwidthHz + 2 * Math.abs(offsetHz);
    if (sampleRateHz < leastRateHz) {
      const what = offsetHz === 0 ? 'the bandwidth' : 'the bandwidth plus twice the offset';
      throw new RangeError(
        `the sample rate must be at least ${what}, ${leastRateHz}, got ${sampleRateHz}`,
      );
    }
    const samplesPerChip = sampleRateHz / bandwidthHz;
    const silence = (symbols: number): number => Math.round(symbols * 2 ** sf * samplesPerChip);
    const startSample = i === 0 ? silence(paddingSymbols) : next;
    const sampleCount = Math.ceil(frame.layout.totalChips * samplesPerChip);
    next = startSample + sampleCount + silence(i < frames.length - 1 ? gapSymbols : paddingSymbols);
    return { frame, startSample, sampleCount };
  });
  return { frames: placed, sampleRateHz, offsetHz, sampleCount: next };
}

/** A schedule's samples in pieces, so that memory does not grow with its length or its rate. */
export function* renderSchedule(schedule: Schedule): Generator<ComplexBuffer> {
  const { frames, sampleRateHz, offsetHz, sampleCount } = schedule;
  const turnsPerSample = offsetHz / sampleRateHz;
  let position = 0;
  for (const [i, { frame, startSample }] of frames.entries()) {
    const samplesPerChip = sampleRateHz / frame.settings.bandwidthHz;
    const end = frames[i + 1]?.startSample ?? sampleCount;
    while (position < end) {
      const chunk = createComplexBuffer(Math.min(CHUNK_SAMPLES, end - position));
      addFrame(chunk, frame, { samplesPerChip, startSample: startSample - position });
      const phaseTurns = position * turnsPerSample;
      if (offsetHz !== 0) mixPlain(chunk, chunk, { phaseTurns, turnsPerSample, conjugate: false });
      position += chunk.re.length;
      yield chunk;
    }
  }
}
