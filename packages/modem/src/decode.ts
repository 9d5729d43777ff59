import { MAX_SF, requireInteger } from '@selora/dsp';
import { type DecodedBlock, decodeBlock } from './block-decoder.js';
import { fromNibbles, payloadCrc, whiten } from './bytes.js';
import { blockShapes, type Coding, HEADER_NIBBLES, HEADER_SYMBOLS, headerShape } from './coding.js';
import type { ReceivedSymbol } from './evidence.js';
import { type Header, parseHeader } from './header.js';

export interface DecodedHeader extends Header {
  /** The mean log-likelihood that a symbol gave up to make the block a codeword; 0 at best. */
  readonly misfit: number;
}

export interface DecodedPayload {
  /** Shorter than the frame's length if symbols were missing. */
  readonly payload: Uint8Array;
  /** `none` when the frame has no CRC. An incomplete frame's CRC is `bad`. */
  readonly crc: 'ok' | 'bad' | 'none';
  /** Whether all the frame's symbols were there. */
  readonly complete: boolean;
  /** The corrected shifts, with whatever padding the transmitter used. */
  readonly symbols: Uint16Array;
  /**
   * The mean log-likelihood that a symbol after the first block gave up to make its block a
   * codeword; 0 at best. Of two guesses at LDRO, the right one has the lower misfit.
   */
  readonly misfit: number;
}

/** Reads the explicit header from the first eight symbols; undefined if they hold no valid one. */
export function decodeHeader(
  received: ArrayLike<ReceivedSymbol>,
  sf: number,
): DecodedHeader | undefined {
  requireInteger('sf of a frame with a header', sf, HEADER_NIBBLES + 2, MAX_SF);
  if (received.length < HEADER_SYMBOLS) return undefined;
  const block = decodeBlock(Array.from(received).slice(0, HEADER_SYMBOLS), headerShape(sf));
  const header = parseHeader(block.nibbles);
  return header && { ...header, misfit: misfitOf([block]) };
}

/**
 * Decodes a payload of `length` bytes from a frame's data symbols, the first block included.
 * Symbols past the frame's end, and the padding in its last block, are ignored.
 */
export function decodeSymbols(
  received: ArrayLike<ReceivedSymbol>,
  coding: Coding,
  length: number,
): DecodedPayload {
  const shapes = blockShapes(coding, length);
  const all = Array.from(received);
  const blocks: DecodedBlock[] = [];
  const nibbles: number[] = [];
  const symbols: number[] = [];
  for (const shape of shapes) {
    const end = symbols.length + shape.columns;
    if (end > all.length) break;
    const block = decodeBlock(all.slice(symbols.length, end), shape);
    blocks.push(block);
    nibbles.push(...block.nibbles);
    symbols.push(...block.symbols);
  }
  const bytes = fromNibbles(nibbles.slice(coding.implicitHeader ? 0 : HEADER_NIBBLES));
  const payload = whiten(bytes.subarray(0, length));
  const complete = blocks.length === shapes.length;
  const matches = complete && payloadCrc(payload) === (bytes[length] | (bytes[length + 1] << 8));
  const verdict = matches ? 'ok' : 'bad';
  return {
    payload,
    crc: coding.crc ? verdict : 'none',
    complete,
    symbols: Uint16Array.from(symbols),
    misfit: misfitOf(blocks.slice(1)),
  };
}

function misfitOf(blocks: readonly DecodedBlock[]): number {
  const symbols = blocks.reduce((sum, block) => sum + block.symbols.length, 0);
  return blocks.reduce((sum, block) => sum + block.cost / symbols, 0);
}
