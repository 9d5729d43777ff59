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
import { encodeSymbols } from './encode.js';
import { constantLevels, limitedLevels } from './envelope/levels.js';
import { ShapedFrame } from './envelope/shaped-frame.js';
import { type FrameLayout, frameLayout } from './layout.js';
import { type FrameOptions, type FrameSettings, frameSettings } from './settings.js';
import type { DataAlignment } from './sx126x.js';
import { syncSymbols } from './sync-word.js';

/** A coded frame, ready to be turned into samples at any rate. */
export interface Frame {
  readonly settings: FrameSettings;
  /** The shifts of the data chirps, the header block included. They do not depend on K. */
  readonly symbols: Uint16Array;
  readonly layout: FrameLayout;
  /** By default that of the frame's form. */
  readonly alignment?: DataAlignment;
}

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

/** A frame that is sent in pieces is shaped once. The key is all that its waveform depends on. */
let lastShaped: { key: string; frame: ShapedFrame } | undefined;

/** Codes a payload of 1 to 255 bytes as a standard LoRa frame or, with an overlap, an SE-LoRa one. */
export function buildFrame(payload: Uint8Array, options: FrameOptions): Frame {
  const settings = frameSettings(options);
  const symbols = encodeSymbols(payload, settings);
  return { settings, symbols, layout: frameLayout(payload.length, settings) };
}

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
  // A little under 1 is what a fast transmitter clock gives at the critical rate.
  if (!(samplesPerChip >= 0.99 && Number.isFinite(samplesPerChip))) {
    throw new RangeError(
      `the sample rate must be at least the bandwidth, got ${describeValue(samplesPerChip)} samples a chip`,
    );
  }
}
