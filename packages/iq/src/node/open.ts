import { existsSync, statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { isArchiveName } from '../archive.js';
import { RecordingError } from '../error.js';
import { extensionOf } from '../file-name.js';
import {
  type OpenOptions,
  type Recording,
  readRecording,
  requireReadOptions,
} from '../recording.js';
import { sampleBytes } from '../sample-decoder.js';
import { isPlainDataset } from '../sigmf.js';
import {
  datasetOf,
  isMetadataName,
  missingData,
  missingMetadata,
  readMetadata,
  usualDataName,
} from '../sigmf-pair.js';
import { findFile, findSidecar, streamFile, streamUntil } from './files.js';

/** A recording, and the files behind it. */
export interface OpenedRecording {
  readonly recording: Recording;
  /** Every file that is read; none for standard input. */
  readonly paths: readonly string[];
  /** The file that holds the samples and nothing else, if there is one. */
  readonly plainDataPath?: string;
  /** Known beforehand only for such a file, or a NumPy array. */
  readonly sampleCount?: number;
  /** Whether the samples come from standard input, a pipe or a device, and so only once. */
  readonly isStream?: boolean;
}

export interface OpenFileOptions extends OpenOptions {
  /** Ends a stream, as its writer would. A file is read to its end regardless. */
  readonly signal?: AbortSignal;
}

/**
 * Opens a raw, WAV, .sdriq or NumPy file, a SigMF archive, a SigMF pair (by either file, or by the name
 * they share), or standard input for `-`.
 */
export async function openRecording(
  path: string,
  options: OpenFileOptions = {},
): Promise<OpenedRecording> {
  requireReadOptions('openRecording', options);
  if (path === '-') {
    const recording = await readRecording(streamUntil(process.stdin, options.signal), options);
    return { recording, paths: [], isStream: true };
  }
  const extension = extensionOf(path);
  if (isMetadataName(path)) return openPair(path, options);
  if (extension === 'sigmf-data' || !existsSync(path)) {
    const metaPath = findFile(`${path.replace(/\.(sigmf-data|sigmf-?)?$/i, '')}.sigmf-meta`);
    if (metaPath !== undefined) return openPair(metaPath, options);
  }
  const stats = statSync(path);
  if (stats.isDirectory()) throw new RecordingError('this is a folder, not a recording');
  if (extension === 'sigmf-data' && options.format === undefined) {
    throw missingMetadata();
  }
  if (isArchiveName(path)) {
    const { openArchive } = await import('./archive.js');
    return { recording: await openArchive(path, options), paths: [path] };
  }
  const beside = findSidecar(path, options.notify);
  const source = streamFile(path, options.signal);
  const recording = await readRecording(source, {
    ...options,
    name: path,
    sidecar: beside?.sidecar,
  });
  return {
    recording,
    paths: beside ? [path, beside.path] : [path],
    isStream: !stats.isFile(),
    sampleCount: recording.shape?.reduce((product, length) => product * length, 1),
    ...(recording.isBare && stats.isFile() && plainData(path, recording)),
  };
}

async function openPair(metaPath: string, options: OpenFileOptions): Promise<OpenedRecording> {
  const metadata = await readMetadata(streamFile(metaPath));
  const dataset = datasetOf(metadata);
  const wanted = dataset ? join(dirname(metaPath), dataset) : usualDataName(metaPath);
  const dataPath = findFile(wanted);
  if (dataPath === undefined) throw missingData(metadata, wanted);
  const stats = statSync(dataPath);
  const recording = await readRecording(streamFile(dataPath, options.signal), {
    ...options,
    name: dataPath,
    metadata,
    sizeBytes: stats.isFile() ? stats.size : undefined,
  });
  const isPlain = isPlainDataset(metadata) && stats.isFile();
  return {
    recording,
    paths: [metaPath, dataPath],
    isStream: !stats.isFile(),
    ...(isPlain && plainData(dataPath, recording)),
  };
}

function plainData(path: string, { format }: Recording): Partial<OpenedRecording> {
  const sampleCount = Math.floor(statSync(path).size / sampleBytes({ format }));
  return { plainDataPath: path, sampleCount };
}
