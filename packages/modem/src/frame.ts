import {
  addChirp,
  type ComplexBuffer,
  createComplexBuffer,
  describeValue,
  requireNumber,
  requireOptions,
} from '@selora/dsp';
import { frameChirps } from './chirps.js';
import { encodeSymbols } from './encode.js';
import { type FrameLayout, frameLayout } from './layout.js';
import { type FrameOptions, type FrameSettings, frameSettings } from './settings.js';
import { syncSymbols } from './sync-word.js';

/** A coded frame, ready to be turned into samples at any rate. */
export interface Frame {
  readonly settings: FrameSettings;
  /** The shifts of the data chirps, the header block included. They do not depend on K. */
  readonly symbols: Uint16Array;
  readonly layout: FrameLayout;
}

/** Where and how a frame is put into a buffer. */
export interface FramePlacement {
  /** The sample rate over the bandwidth: 1 (the default) or more, whole or not. */
  readonly samplesPerChip?: number;
  /** 0 by default. It may be fractional or lie outside the buffer, so a frame can go in pieces. */
  readonly startSample?: number;
  /** Of each chirp; 1 by default. Where K chirps overlap, the sum can reach K times this. */
  readonly amplitude?: number;
}

const PLACEMENT_OPTIONS = ['samplesPerChip', 'startSample', 'amplitude'] as const;

/** A boundary this near to a sample is taken to be on it. */
const BOUNDARY_SAMPLES = 1e-6;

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
  // Rounding must not decide to which chirp a sample on a boundary belongs: to both, or to neither.
  const sampleAt = (chips: number): number => {
    const sample = startSample + chips * samplesPerChip;
    return Math.abs(sample - Math.round(sample)) < BOUNDARY_SAMPLES ? Math.round(sample) : sample;
  };
  const syncShifts = syncSymbols(frame.settings.syncWord, sf);
  for (const chirp of frameChirps(frame.symbols, { ...frame.settings, syncShifts })) {
    const { startChips, symbol, down, lengthChips, phaseTurns } = chirp;
    const start = sampleAt(startChips);
    const end = sampleAt(startChips + lengthChips) - BOUNDARY_SAMPLES / 2;
    addChirp(target, {
      sf,
      symbol,
      samplesPerChip,
      startSample: start,
      lengthChips: (end - start) / samplesPerChip,
      phaseTurns: invertIq ? -phaseTurns : phaseTurns,
      amplitude,
      down: down !== invertIq,
    });
  }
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
