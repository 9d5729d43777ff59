import { type StoredBytes, stretchOf } from './byte-reader.js';
import { RecordingError } from './error.js';

/** A browser fetches each read from another process, so fewer and larger ones are quicker. */
const READ_BYTES = 2 ** 20;

export async function readBlob(blob: Blob): Promise<Uint8Array> {
  try {
    return new Uint8Array(await blob.arrayBuffer());
  } catch (cause) {
    const problem = 'it cannot be read: it is a folder, or has changed since it was chosen';
    throw new RecordingError(problem, { cause });
  }
}

export function bytesOfBlob(blob: Blob): StoredBytes {
  return {
    async *read(startByte, count = blob.size) {
      const end = Math.min(blob.size, startByte + count);
      for (let start = startByte; start < end; start += READ_BYTES) {
        yield await readBlob(blob.slice(start, Math.min(end, start + READ_BYTES)));
      }
    },
    canSeek: true,
  };
}

async function* gunzip(blob: Blob): AsyncGenerator<Uint8Array> {
  const reader = blob.stream().pipeThrough(new DecompressionStream('gzip')).getReader();
  try {
    for (let next = await reader.read(); !next.done; next = await reader.read()) yield next.value;
  } finally {
    // A stream that has failed refuses with the same error.
    await reader.cancel().catch(() => {});
  }
}

export function bytesOfGzip(blob: Blob): StoredBytes {
  return { read: (startByte, count) => stretchOf(gunzip(blob), startByte, count), canSeek: false };
}
