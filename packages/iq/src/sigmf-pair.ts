// The two files of a SigMF recording, wherever they lie.
import { ByteReader, type ByteSource } from './byte-reader.js';
import { MissingOptionError, RecordingError } from './error.js';
import { extensionOf } from './file-name.js';
import { MAX_METADATA_BYTES, parseSigmfMetadata, type SigmfMetadata } from './sigmf-metadata.js';

export function isMetadataName(name: string): boolean {
  return ['sigmf-meta', 'sigmf-collection'].includes(extensionOf(name));
}

/** Reads no more than is needed to see that metadata is past its limit. */
export async function readMetadata(source: ByteSource): Promise<SigmfMetadata> {
  const reader = new ByteReader(source);
  try {
    return parseSigmfMetadata(await reader.peek(MAX_METADATA_BYTES + 1));
  } finally {
    await reader.close();
  }
}

/** The data file's name, where the metadata gives one. */
export function datasetOf({ global }: SigmfMetadata): string | undefined {
  const dataset = global['core:dataset'];
  if (dataset && /[/\\]/.test(dataset)) {
    throw new RecordingError('core:dataset must name a file in the same folder, with no path');
  }
  return dataset || undefined;
}

/** The data file of a metadata file that names none. */
export function usualDataName(metaName: string): string {
  return `${metaName.slice(0, -'meta'.length)}data`;
}

export function missingData({ global }: SigmfMetadata, wanted: string): RecordingError {
  return new RecordingError(
    global['core:metadata_only'] === true
      ? 'the recording is marked core:metadata_only, so it has no samples'
      : `its samples should be in ${wanted}, which is missing`,
  );
}

export function missingMetadata(): RecordingError {
  return new MissingOptionError('no .sigmf-meta file lies beside it', ['format', 'sampleRateHz']);
}
