import { readSyncWord, type WaveformSettings } from '@selora/modem';
import type { Lock } from '../acquire/synchronise.js';
import type { ReceivedFrame } from '../frame.js';
import type { ReceiverOptions } from '../options.js';
import type { Task } from '../task.js';
import { type Track, trackOfChirp } from '../track/track.js';
import { type Contents, type Rejection, readBody } from './body.js';
import type { Detectors } from './detectors.js';
import { readOpening } from './opening.js';

/** Is told what a frame's waveform was, as far as it could be read. */
export type WaveformListener = (symbols: Uint16Array, settings: WaveformSettings) => void;

/** Reads a frame from its header on. */
export function* readFrame(
  lock: Lock,
  options: ReceiverOptions,
  detectors: Detectors,
  onWaveform?: WaveformListener,
): Task<ReceivedFrame | Rejection> {
  const syncWord = syncWordOf(lock, options.syncWord);
  if (syncWord === undefined) return 'otherSyncWords';
  const opening = yield* readOpening(lock, options);
  const { track } = lock.tracker;
  const body = yield* readBody(opening, options, detectors);
  if (typeof body === 'string') return body;
  const { implicitHeader, lowSfForm, alignment } = opening;
  const { contents, symbols, end } = body;
  const { overlap, phaseLaw, envelope } = contents;
  const { preambleLength, syncShifts } = lock;
  const form = { sf: lock.lane.tools.sf, implicitHeader, lowSfForm, alignment, envelope };
  if (symbols) onWaveform?.(symbols, { overlap, phaseLaw, preambleLength, syncShifts, ...form });
  return {
    implicitHeader,
    syncWord,
    ...contents,
    ...(lowSfForm && { lowSfForm }),
    ...describeSignal(lock, track, end),
  };
}

/** The sync word heard; undefined if another was asked for. */
function syncWordOf({ lane, syncShifts }: Lock, wanted: number | undefined): number | undefined {
  const { sf } = lane.tools;
  const heard = readSyncWord(sf, ...syncShifts);
  if (wanted === undefined) return heard;
  // Below SF7 several words share their chirps.
  return readSyncWord(sf, 8 * (wanted >> 4), 8 * (wanted & 15)) === heard ? wanted : undefined;
}

/** Where a frame lay and how it sounded. `opening` is the track just after its header. */
function describeSignal(
  lock: Lock,
  opening: Track,
  end: number,
): Omit<ReceivedFrame, keyof Contents | 'implicitHeader' | 'syncWord'> {
  const { lane, preambleLength, amplitude } = lock;
  const { chips, band, invertIq } = lane;
  const { sampleRateHz, bandwidthHz, offsetHz } = band.settings;
  const closing = lock.tracker.track;
  const sampleAt = (track: Track, time: number): number => {
    const at = trackOfChirp(track, time - 0.5, chips).time * chips;
    return Math.round((Math.max(0, Math.min(at, band.endChips)) * sampleRateHz) / bandwidthHz);
  };
  const startSample = sampleAt(opening, lock.downTime - 2 - preambleLength);
  return {
    sf: lane.tools.sf,
    bandwidthHz,
    preambleLength,
    invertIq,
    snrDb: 10 * Math.log10(amplitude ** 2 / lock.noisePower),
    powerDb: 20 * Math.log10(amplitude),
    offsetHz,
    cfoHz: ((invertIq ? -1 : 1) * opening.frequencyBins * bandwidthHz) / chips,
    clockPpm: (-1e6 * closing.slipChips) / chips,
    startSample,
    sampleCount: sampleAt(closing, end) - startSample,
  };
}
