import { gzipSync } from 'node:zlib';
import { concatComplex, toInterleaved } from '@selora/dsp';

/** Values stored as a SigMF datatype says, written here with a DataView. */
export function store(values, format) {
  const [, kind, bits] = /^c(.)(\d+)/.exec(format);
  const view = new DataView(new ArrayBuffer((values.length * bits) / 8));
  const setter = `set${{ f: 'Float', i: 'Int', u: 'Uint' }[kind]}${bits}`;
  for (const [i, value] of values.entries()) {
    view[setter]((i * bits) / 8, value, !format.endsWith('_be'));
  }
  return Buffer.from(view.buffer);
}

export const u16 = (...values) => store(values, 'cu16_le');
export const u32 = (...values) => store(values, 'cu32_le');
export const join = (...parts) => Buffer.concat(parts.map((part) => Buffer.from(part)));

export function chunk(id, body, size = body.length) {
  return join(id, u32(size), body, Buffer.alloc(body.length % 2));
}

export function fmt({ tag = 1, bits = 16, channels = 2, rate = 250_000, extra = [] } = {}) {
  const frame = (channels * bits) / 8;
  return chunk('fmt ', join(u16(tag, channels), u32(rate, rate * frame), u16(frame, bits), extra));
}

export const wav = (...chunks) => join('RIFF', u32(0), 'WAVE', ...chunks);

/** Its CRC is the one that ends a gzip file. */
export function sdriq(bits, data, time = 1000) {
  const header = u32(2e6, 868e6, 0, time % 2 ** 32, Math.floor(time / 2 ** 32), bits, 0);
  return join(header, gzipSync(header).subarray(-8, -4), data);
}

export function npy(descr, shape, data, { fortran = false, version = 1 } = {}) {
  const order = fortran ? 'True' : 'False';
  const header = `{'descr': ${descr}, 'fortran_order': ${order}, 'shape': ${shape}, }   \n`;
  const size = (version === 1 ? u16 : u32)(header.length);
  return join([0x93], 'NUMPY', [version, 0], size, header, data);
}

/** The bytes in pieces of the given sizes, through one reused buffer at an odd address. */
export function* cut(bytes, sizes) {
  const buffer = new Uint8Array(Math.max(...sizes) + 1).subarray(1);
  for (let start = 0, i = 0; start < bytes.length; start += sizes[i++ % sizes.length]) {
    const piece = bytes.subarray(start, start + sizes[i % sizes.length]);
    buffer.set(piece);
    yield buffer.subarray(0, piece.length);
  }
}

/** All of a recording's samples, as I, Q, I, Q, ... */
export async function valuesOf(recording) {
  const parts = [];
  for await (const samples of recording.samples()) parts.push(concatComplex([samples]));
  return [...toInterleaved(concatComplex(parts))];
}
