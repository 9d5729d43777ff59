import { closeSync, existsSync, openSync, readSync } from 'node:fs';
import { resolve } from 'node:path';
import { type Folder, parseJson, tooLarge } from '@selora/commands/files';

export function readJson(path: string, maxMb: number): unknown {
  return parseJson(readAtMost(path, maxMb));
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
    throw tooLarge(maxMb);
  } finally {
    closeSync(descriptor);
  }
}

/**
 * The files that names lead to from a folder; the working folder by default.
 *
 * @param read Gets the path of each file that is read.
 */
export function folderAt(folder = '', read: string[] = []): Folder {
  return {
    has: (name) => existsSync(resolve(folder, name)),
    read(name, maxMb) {
      read.push(resolve(folder, name));
      return readAtMost(resolve(folder, name), maxMb);
    },
  };
}
