import { type ComplexBuffer, requireCount } from '@selora/dsp';
import { type DataFile, findInArchive, isArchiveName, isCompressedName } from './archive.js';
import { bytesOfBlob, bytesOfGzip, readBlob } from './blob-bytes.js';
import { stretchOf } from './byte-reader.js';
import { RecordingError } from './error.js';
import { extensionOf } from './file-name.js';
import { type OpenOptions, type Recording, readParts, requireReadOptions } from './recording.js';
import { SampleDecoder, sampleBytes } from './sample-decoder.js';
import { MAX_SIDECAR_BYTES, parseSidecar, type Sidecar } from './sidecar.js';
import { isPlainDataset } from './sigmf.js';
import {
  datasetOf,
  isMetadataName,
  missingData,
  missingMetadata,
  readMetadata,
  usualDataName,
} from './sigmf-pair.js';

/** A recording that can be read again, in whole or in part. */
export interface StoredRecording {
  readonly recording: Recording;
  /** By the file's length. What a WAV file keeps after its samples counts too. */
  readonly sampleCount: number;
  /** Whether its file holds the samples and nothing else. */
  readonly isPlain: boolean;
  /** All the samples once more, with no notes. */
  reopen(): Promise<Recording>;
  /**
   * Some of the samples. Those before them are not read, unless the file is compressed or its
   * samples are not stored in one run. Each chunk overwrites the one before.
   */
  slice(startSample: number, sampleCount: number): AsyncGenerator<ComplexBuffer>;
}

function stemOf({ name }: File): string {
  return name.replace(/\.[^.]*$/, '').toLowerCase();
}

function isSidecarOf(data: File, file: File): boolean {
  return file !== data && extensionOf(file.name) === 'txt' && stemOf(file) === stemOf(data);
}

/** Of the files of one recording, the one that stands for it: the metadata, or else the samples. */
export function mainFileOf(files: readonly File[]): File {
  const metadata = files.filter(({ name }) => isMetadataName(name));
  const others = files.filter((file) => !files.some((data) => isSidecarOf(data, file)));
  const candidates = metadata.length > 0 ? metadata : others;
  if (candidates.length === 1) return candidates[0];
  throw new RecordingError(`give the files of one recording, not of ${candidates.length}`);
}

async function findData(files: readonly File[], options: OpenOptions): Promise<DataFile> {
  const main = mainFileOf(files);
  const dataIn = (file: File): DataFile => ({
    bytes: bytesOfBlob(file),
    name: file.name,
    sizeBytes: file.size,
  });
  if (isMetadataName(main.name)) {
    const metadata = await readMetadata(bytesOfBlob(main).read(0));
    const wanted = datasetOf(metadata) ?? usualDataName(main.name);
    const data = files.find(({ name }) => name.toLowerCase() === wanted.toLowerCase());
    if (data === undefined) throw missingData(metadata, wanted);
    return { ...dataIn(data), metadata };
  }
  if (extensionOf(main.name) === 'sigmf-data' && options.format === undefined)
    throw missingMetadata();
  if (!isArchiveName(main.name)) return dataIn(main);
  const archive = isCompressedName(main.name) ? bytesOfGzip(main) : bytesOfBlob(main);
  return findInArchive(archive, options.notify);
}

async function findSidecar(
  files: readonly File[],
  { notify }: OpenOptions,
): Promise<Sidecar | undefined> {
  const file = files.find((each) => isSidecarOf(mainFileOf(files), each));
  if (file === undefined || file.size > MAX_SIDECAR_BYTES) return undefined;
  return parseSidecar(file.name, await readBlob(file), notify);
}

/**
 * Opens what `openRecording` of `@selora/iq/node` opens, from the `File` objects that a browser
 * gives: one file, a SigMF pair, or samples with their text file.
 */
export async function openFiles(
  files: readonly File[],
  options: OpenOptions = {},
): Promise<StoredRecording> {
  requireReadOptions('openFiles', options);
  const { bytes, ...data } = await findData(files, options);
  const sidecar = data.metadata ? undefined : await findSidecar(files, options);
  const given = { ...options, ...data, sidecar };
  const { recording, container, layout, headerBytes } = await readParts(bytes.read(0), given);
  const reopenParts = () => readParts(bytes.read(0), { ...given, notify: undefined });
  const stride = sampleBytes(layout);
  const stored = Math.floor((data.sizeBytes - headerBytes - (container.otherBytes ?? 0)) / stride);
  const promised = recording.shape?.reduce((product, length) => product * length, 1) ?? stored;
  const sampleCount = Math.max(0, Math.min(stored, promised));
  const isPair = data.metadata !== undefined && !isArchiveName(mainFileOf(files).name);
  return {
    recording,
    sampleCount,
    isPlain: data.metadata ? isPair && isPlainDataset(data.metadata) : Boolean(recording.isBare),
    reopen: async () => (await reopenParts()).recording,
    async *slice(startSample, count) {
      requireCount('startSample', startSample);
      requireCount('sampleCount', count);
      const start = startSample * stride;
      const length = Math.min(count, sampleCount - startSample) * stride;
      const again = container.isScattered ? await reopenParts() : undefined;
      const source = again
        ? stretchOf(again.container.bytes, start, length)
        : bytes.read(headerBytes + start, length);
      const decoder = new SampleDecoder(layout);
      try {
        for await (const piece of source) yield* decoder.decode(piece);
      } finally {
        await again?.recording.close();
      }
    },
  };
}
