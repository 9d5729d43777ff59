import {
  type ComplexBuffer,
  createComplexBuffer,
  createOverlapGrid,
  describeValue,
  requireNumber,
  requireOptions,
} from '@selora/dsp';
import { addChirps } from './add-chirps.js';
import { type FrameChirp, frameChirps } from './chirps.js';
import { constantLevels, limitedLevels } from './envelope/levels.js';
import { ShapedFrame } from './envelope/shaped-frame.js';
import type { Frame } from './frame.js';
import { syncSymbols } from './sync-word.js';

/** Where and how a frame is put into a buffer. */
export interface FramePlacement {
  /** The sample rate over the bandwidth: 1 (the default) or more, whole or not. */
  readonly samplesPerChip?: number;
  /** 0 by default. It may be fractional or lie outside the buffer, so a frame can go in pieces. */
  readonly startSample?: number;
  /** Of each chirp of the burst; 1 by default. {@link framePeak} says how far the sum can reach. */
  readonly amplitude?: number;
}

const PLACEMENT_OPTIONS = ['samplesPerChip', 'startSample', 'amplitude'] as const;

/** A little under 1, which a fast transmitter clock gives at the critical rate. */
const MIN_SAMPLES_PER_CHIP = 0.99;

/** A frame that is sent in pieces is shaped once. The key is all that its waveform depends on. */
let lastShaped: { key: string; frame: ShapedFrame } | undefined;

/** Adds the part of a frame that falls inside `target`. */
export function addFrame(
  target: ComplexBuffer,
  frame: Frame,
  placement: FramePlacement = {},
): void {
  requireOptions('addFrame', placement, PLACEMENT_OPTIONS);
  const { samplesPerChip = 1, startSample = 0, amplitude = 1 } = placement;
  requireNumber('startSample', startSample);
  const { sf, invertIq } = frame.settings;
  requireSamplesPerChip(samplesPerChip);
  const { envelope = 'linear' } = frame.settings;
  if (envelope === 'linear' || frame.layout.overlap === 1) {
    addChirps(target, sf, chirpsOf(frame), { samplesPerChip, startSample, amplitude, invertIq });
    return;
  }
  const key = `${JSON.stringify([frame.settings, frame.alignment])}${frame.symbols.join()}`;
  if (lastShaped?.key !== key) {
    const levels =
      envelope === 'limited'
        ? limitedLevels(createOverlapGrid(frame.settings), frame.layout.burstSymbols)
        : { peak: framePeak(frame) };
    lastShaped = { key, frame: new ShapedFrame(sf, [...chirpsOf(frame)], levels) };
  }
  lastShaped.frame.addInto(target, { samplesPerChip, startSample }, amplitude, invertIq);
}

function chirpsOf({ symbols, settings, alignment }: Frame): Generator<FrameChirp> {
  const syncShifts = syncSymbols(settings.syncWord, settings.sf);
  return frameChirps(symbols, { ...settings, syncShifts, alignment });
}

/**
 * The amplitude that no sample passes, when a chirp of the burst has an amplitude of 1. A limited
 * frame reaches it often, a constant one always, and a linear one seldom unless K is small.
 */
export function framePeak({ settings, layout }: Pick<Frame, 'settings' | 'layout'>): number {
  if (layout.overlap === 1) return 1;
  const grid = createOverlapGrid(settings);
  if (settings.envelope === 'constant') return 1 / constantLevels(grid.overlap).burst;
  if (settings.envelope === 'limited') return limitedLevels(grid, layout.burstSymbols).peak;
  return Math.max(2, Math.min(layout.burstSymbols, Math.ceil(grid.chips / grid.stepChips)));
}

/** A frame's samples in a new buffer, each chirp of amplitude 1. */
export function modulateFrame(frame: Frame, samplesPerChip = 1): ComplexBuffer {
  requireSamplesPerChip(samplesPerChip);
  const samples = createComplexBuffer(Math.ceil(frame.layout.totalChips * samplesPerChip));
  addFrame(samples, frame, { samplesPerChip });
  return samples;
}

function requireSamplesPerChip(samplesPerChip: number): void {
  if (!(samplesPerChip >= MIN_SAMPLES_PER_CHIP && Number.isFinite(samplesPerChip))) {
    throw new RangeError(
      `the sample rate must be at least the bandwidth, got ${describeValue(samplesPerChip)} samples a chip`,
    );
  }
}
