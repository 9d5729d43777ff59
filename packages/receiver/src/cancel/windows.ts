import { type FrameChirp, frameChirps } from '@selora/modem';
import type { Track } from '../track/track.js';
import type { TapeClock } from './tape.js';
import type { Trace } from './trace.js';

/** A stretch of a frame that is given one gain: a chirp, or a symbol time where chirps overlap. */
export interface Window {
  readonly chirps: readonly FrameChirp[];
  /** Where it starts in the frame. */
  readonly startChips: number;
  /** Where its middle lies in the frame, in symbols. */
  readonly middle: number;
  /** Where it starts and ends on the tape, between samples. */
  readonly startSample: number;
  readonly endSample: number;
  readonly samplesPerChip: number;
  /** The carrier at its start. */
  readonly phaseTurns: number;
  readonly turnsPerSample: number;
}

/** The track's delay and frequency at any time: straight between its notes, and on past its ends. */
function trackAt(
  tracks: readonly Track[],
  time: number,
): Pick<Track, 'delayChips' | 'frequencyBins'> {
  const next = tracks.findIndex((track) => track.time > time);
  const [first, last] = [tracks[0], tracks[tracks.length - 1]];
  if (next <= 0) {
    // The last note knows the slopes best.
    const from = next === 0 ? first : last;
    return {
      delayChips: from.delayChips + (time - from.time) * last.slipChips,
      frequencyBins: from.frequencyBins + (time - from.time) * last.driftBins,
    };
  }
  const [a, b] = [tracks[next - 1], tracks[next]];
  const part = (time - a.time) / (b.time - a.time);
  return {
    delayChips: a.delayChips + part * (b.delayChips - a.delayChips),
    frequencyBins: a.frequencyBins + part * (b.frequencyBins - a.frequencyBins),
  };
}

/** Lays a frame out on the tape, with `preambleLength` up-chirps before its sync word. */
export function layOut(trace: Trace, preambleLength: number, clock: TapeClock): Window[] {
  const chips = 2 ** trace.waveform.sf;
  const chirps = [...frameChirps(trace.symbols, { ...trace.waveform, preambleLength })];
  const endOf = ({ startChips, lengthChips }: FrameChirp): number => startChips + lengthChips;
  const timeAt = (frameChips: number): number =>
    trace.downTime - 2 - preambleLength + frameChips / chips;
  const sampleAt = (frameChips: number): number => {
    const time = timeAt(frameChips);
    const { delayChips } = trackAt(trace.tracks, time);
    return clock.sampleAt(trace.originSeconds + (time * chips + delayChips) / trace.bandwidthHz);
  };
  const windows: Window[] = [];
  const frameEnd = endOf(chirps[chirps.length - 1]);
  for (let [startChips, phaseTurns, first] = [0, 0, 0]; startChips < frameEnd; ) {
    while (endOf(chirps[first]) <= startChips) first++;
    const endChips = Math.min(frameEnd, startChips + chirps[first].lengthChips);
    let after = first;
    while (chirps[after]?.startChips < endChips) after++;
    const [startSample, endSample] = [sampleAt(startChips), sampleAt(endChips)];
    const { frequencyBins } = trackAt(trace.tracks, timeAt((startChips + endChips) / 2));
    const turnsPerSample = (frequencyBins * trace.bandwidthHz) / chips / clock.sampleRateHz;
    windows.push({
      chirps: chirps.slice(first, after),
      startChips,
      middle: (startChips + endChips) / 2 / chips,
      startSample,
      endSample,
      samplesPerChip: (endSample - startSample) / (endChips - startChips),
      phaseTurns,
      turnsPerSample,
    });
    phaseTurns = (phaseTurns + turnsPerSample * (endSample - startSample)) % 1;
    startChips = endChips;
  }
  return windows;
}
