import { createReadStream } from 'node:fs';
import { pipeline } from 'node:stream';
import { createGunzip } from 'node:zlib';
import { findInArchive, isCompressedName } from '../archive.js';
import { type ByteSource, type StoredBytes, stretchOf } from '../byte-reader.js';
import { type OpenOptions, type Recording, readRecording } from '../recording.js';
import { streamFile } from './files.js';

function gunzipFile(path: string): ByteSource {
  // A failure anywhere in the pipeline reaches the reader of its end.
  return pipeline(createReadStream(path), createGunzip(), () => {});
}

/** Opens the first recording in a `.sigmf` or `.sigmf.gz` archive. Nothing is unpacked to disk. */
export async function openArchive(path: string, options: OpenOptions): Promise<Recording> {
  const open = isCompressedName(path) ? gunzipFile : streamFile;
  const archive: StoredBytes = {
    read: (startByte, count) => stretchOf(open(path), startByte, count),
    canSeek: false,
  };
  const { bytes, ...data } = await findInArchive(archive, options.notify);
  return readRecording(bytes.read(0), { ...options, ...data });
}
