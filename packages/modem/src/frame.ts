import { encodeSymbols } from './encode.js';
import { type FrameLayout, frameLayout } from './layout.js';
import { type FrameOptions, type FrameSettings, frameSettings } from './settings.js';
import type { DataAlignment } from './sx126x.js';

/** A coded frame, ready to be turned into samples at any rate. */
export interface Frame {
  readonly settings: FrameSettings;
  /** The shifts of the data chirps, the header block included. They do not depend on K. */
  readonly symbols: Uint16Array;
  readonly layout: FrameLayout;
  /** By default that of the frame's form. */
  readonly alignment?: DataAlignment;
}

/** Codes a payload of 1 to 255 bytes as a standard LoRa frame or, with an overlap, an SE-LoRa one. */
export function buildFrame(payload: Uint8Array, options: FrameOptions): Frame {
  const settings = frameSettings(options);
  const symbols = encodeSymbols(payload, settings);
  return { settings, symbols, layout: frameLayout(payload.length, settings) };
}
