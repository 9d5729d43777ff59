import { MAX_SF, MIN_SF, requireArray, requireInteger } from '@selora/dsp';
import { type DecodedBlock, decodeBlock } from './block-decoder.js';
import { fromNibbles, payloadCrc, whiten } from './bytes.js';
import { blockShapes, type Coding, HEADER_NIBBLES, HEADER_SYMBOLS, headerShape } from './coding.js';
import type { ReceivedSymbol } from './evidence.js';
import { type Header, longInterleavedSymbols, parseHeader } from './header.js';

/** With no CRC, each block must be this many nats likelier than any other that the code allows. */
const MIN_LEAD = 3;

/**
 * It must lead by this part of its own cost as well. A block that gave up much to become a codeword
 * was hit by something other than noise, and then the likelihoods promise more than they know.
 */
const LEAD_PER_COST = 0.5;

export interface DecodedHeader extends Header {
  /** The mean log-likelihood that a symbol gave up to make the block a codeword; 0 at best. */
  readonly misfit: number;
}

/** The header of a frame with long interleaving, whose payload cannot be decoded. */
export interface LongInterleavedHeader extends DecodedHeader {
  /** The frame's data symbols, the first block included. */
  readonly symbolCount: number;
}

export interface DecodedPayload {
  /** Shorter than the frame's length if symbols were missing. */
  readonly payload: Uint8Array;
  /** `none` when the frame has no CRC. An incomplete frame's CRC is `bad`. */
  readonly crc: 'ok' | 'bad' | 'none';
  /** Whether all the frame's symbols were there. */
  readonly complete: boolean;
  /**
   * Whether a whole frame with no CRC fits the code too badly to be trusted. That is judged from
   * the log-likelihoods, so it means little if they are not in nats.
   */
  readonly doubtful: boolean;
  /** The corrected shifts, with whatever padding the transmitter used. */
  readonly symbols: Uint16Array;
  /**
   * The mean log-likelihood that a symbol after the first block gave up to make its block a
   * codeword; 0 at best. Of two guesses at LDRO, the right one has the lower misfit.
   */
  readonly misfit: number;
}

/**
 * Reads the explicit header from the first eight symbols; undefined if they hold no valid one, or
 * one that announces long interleaving. At SF5 and SF6 it is that of the SX126x form.
 */
export function decodeHeader(
  received: ArrayLike<ReceivedSymbol>,
  sf: number,
): DecodedHeader | undefined {
  return readHeader(received, sf, false);
}

/** Like {@link decodeHeader}, for the headers that announce long interleaving and no others. */
export function decodeLongInterleavedHeader(
  received: ArrayLike<ReceivedSymbol>,
  sf: number,
): LongInterleavedHeader | undefined {
  const header = readHeader(received, sf, true);
  return header && { ...header, symbolCount: longInterleavedSymbols(header, sf) };
}

function readHeader(
  received: ArrayLike<ReceivedSymbol>,
  sf: number,
  longInterleaving: boolean,
): DecodedHeader | undefined {
  requireInteger('sf', sf, MIN_SF, MAX_SF);
  requireArray('the received symbols', received);
  if (received.length < HEADER_SYMBOLS) return undefined;
  const shape = headerShape({ sf, implicitHeader: false });
  const block = decodeBlock(Array.from(received).slice(0, HEADER_SYMBOLS), shape);
  const parsed = parseHeader(block.nibbles);
  if (parsed?.longInterleaving !== longInterleaving) return undefined;
  return { misfit: misfitOf([block]), ...parsed.header };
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
  requireArray('the received symbols', received);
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
  const headerNibbles = coding.implicitHeader ? 0 : HEADER_NIBBLES;
  const bytes = fromNibbles(nibbles.slice(headerNibbles));
  const payload = whiten(bytes.subarray(0, length));
  const complete = blocks.length === shapes.length;
  const matches = complete && payloadCrc(payload) === (bytes[length] | (bytes[length + 1] << 8));
  const verdict = matches ? 'ok' : 'bad';
  return {
    payload,
    crc: coding.crc ? verdict : 'none',
    complete,
    doubtful: !coding.crc && complete && !areBeyondDoubt(blocks, headerNibbles + 2 * length),
    symbols: new Uint16Array(symbols),
    misfit: misfitOf(blocks.slice(1)),
  };
}

/** Whether the first `nibbleCount` nibbles can be trusted. The padding after them does not matter. */
function areBeyondDoubt(blocks: readonly DecodedBlock[], nibbleCount: number): boolean {
  let left = nibbleCount;
  return blocks.every((block) => {
    const rows = Math.min(left, block.nibbles.length);
    left -= rows;
    const wanted = MIN_LEAD + LEAD_PER_COST * block.cost;
    return block.leadOverRivals(rows, wanted) >= wanted;
  });
}

function misfitOf(blocks: readonly DecodedBlock[]): number {
  const symbols = blocks.reduce((sum, block) => sum + block.symbols.length, 0);
  return blocks.reduce((sum, block) => sum + block.cost / symbols, 0);
}
