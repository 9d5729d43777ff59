import { requireBytes } from '@selora/dsp';
import { codeBlock, shiftOfWord } from './block.js';
import { payloadCrc, toNibbles, whiten } from './bytes.js';
import { blockShapes, type Coding, requireLength } from './coding.js';
import { headerNibbles } from './header.js';

/**
 * The shifts of the data chirps for a payload of 1 to 255 bytes: header, whitening, CRC, Hamming
 * code, interleaver and Gray step. The last block is padded with zero nibbles.
 */
export function encodeSymbols(payload: Uint8Array, coding: Coding): Uint16Array {
  requireBytes('the payload', payload);
  requireLength(payload.length);
  const shapes = blockShapes(coding, payload.length);
  const crc = payloadCrc(payload);
  const nibbles = [
    ...(coding.implicitHeader ? [] : headerNibbles({ ...coding, length: payload.length })),
    ...toNibbles(whiten(payload)),
    ...(coding.crc ? toNibbles([crc & 0xff, crc >> 8]) : []),
  ];
  return Uint16Array.from(
    shapes.flatMap((shape) =>
      codeBlock(nibbles.splice(0, shape.rows), shape.columns).map((word, column) =>
        shiftOfWord(shape, column, word),
      ),
    ),
  );
}
