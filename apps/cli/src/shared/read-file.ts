import { isUtf8 } from 'node:buffer';
import { closeSync, openSync, readSync } from 'node:fs';
import { decodeText } from '@selora/iq';
import { causeOf } from './exit.js';

/** Puts the file's name before whatever goes wrong in `read`. */
export function naming<Value>(path: string, read: () => Value): Value {
  try {
    return read();
  } catch (error) {
    throw new Error(`${path}: ${causeOf(error)}`, { cause: error });
  }
}

export function readJson(path: string, maxMb: number): unknown {
  return parseJson(readAtMost(path, maxMb));
}

export function parseJson(bytes: Uint8Array): unknown {
  const text = decodeText(bytes);
  const lineAt = (position: number): number => text.slice(0, position).split('\n').length;
  const undecoded = isUtf8(bytes) ? -1 : text.indexOf('\ufffd');
  if (undecoded >= 0) {
    throw new RangeError(`line ${lineAt(undecoded)} is not Unicode: save the file as UTF-8`);
  }
  if (text.trim() === '') throw new RangeError('the file is empty');
  try {
    return JSON.parse(text);
  } catch (error) {
    const position = /position (\d+)/.exec(causeOf(error))?.[1];
    const place = position === undefined ? '' : `, on line ${lineAt(Number(position))}`;
    throw new RangeError(`not valid JSON: ${causeOf(error)}${place}`);
  }
}

/** Reads by counting, since a pipe has no size to ask for. */
export function readAtMost(path: string, maxMb: number): Uint8Array {
  const descriptor = openSync(path, 'r');
  try {
    const chunks: Buffer[] = [];
    for (let total = 0; total <= maxMb * 1e6; ) {
      const chunk = Buffer.allocUnsafe(2 ** 16);
      const length = readSync(descriptor, chunk);
      if (length === 0) return Buffer.concat(chunks);
      chunks.push(chunk.subarray(0, length));
      total += length;
    }
    throw new RangeError(`the file is larger than the limit of ${maxMb} MB`);
  } finally {
    closeSync(descriptor);
  }
}
