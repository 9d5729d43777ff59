import type { StoredBytes } from './byte-reader.js';
import type { Notify } from './container.js';
import { RecordingError } from './error.js';
import type { SigmfMetadata } from './sigmf-metadata.js';
import { readMetadata, usualDataName } from './sigmf-pair.js';
import { type Member, membersOf } from './tar-reader.js';

/** The samples of a recording, and what `readRecording` must be told of them. */
export interface DataFile {
  readonly bytes: StoredBytes;
  readonly name: string;
  readonly sizeBytes: number;
  readonly metadata?: SigmfMetadata;
}

export function isArchiveName(name: string): boolean {
  return /\.sigmf(\.gz)?$/i.test(name);
}

export function isCompressedName(name: string): boolean {
  return /\.gz$/i.test(name);
}

/** A fault in the archive's own structure, in words that name the archive as the cause. */
function explain(error: unknown): unknown {
  if (error instanceof RecordingError || (error as { syscall?: string }).syscall) return error;
  return new RecordingError(
    `the SigMF archive is damaged, cut short or not a tar file (${(error as Error).message})`,
  );
}

/** A path with no `.`, `..` or empty part. */
function normalise(path: string): string {
  const parts: string[] = [];
  for (const part of path.split('/')) {
    if (part === '..') parts.pop();
    else if (part !== '.' && part !== '') parts.push(part);
  }
  return parts.join('/');
}

/** The first pass. Metadata may come after its samples, so one pass would not do. */
async function listArchive(archive: StoredBytes) {
  const members: Member[] = [];
  const metadataNames: string[] = [];
  let metadata: SigmfMetadata | undefined;
  try {
    for await (const [member, reader] of membersOf(archive)) {
      const name = normalise(member.name);
      // The tar of macOS adds a ._ file beside each real one.
      if (/(^|\/)\._[^/]*$/.test(name)) continue;
      members.push({ ...member, name });
      if (!/\.sigmf-meta$/i.test(name)) continue;
      metadataNames.push(name);
      metadata ??= await readMetadata(reader.stream(member.sizeBytes));
    }
  } catch (error) {
    throw explain(error);
  }
  return { members, metadata, metadataNames };
}

/** The first recording in a SigMF archive. Nothing is unpacked. */
export async function findInArchive(archive: StoredBytes, notify?: Notify): Promise<DataFile> {
  const { members, metadata, metadataNames } = await listArchive(archive);
  if (metadata === undefined) throw new RecordingError('the archive holds no .sigmf-meta file');
  const [first, ...others] = metadataNames;
  const dataset = metadata.global['core:dataset'];
  const wanted = dataset ? normalise(`${first}/../${dataset}`) : usualDataName(first);
  const member = members.find(({ name }) => name.toLowerCase() === wanted.toLowerCase());
  if (member === undefined) throw new RecordingError(`the archive lacks ${wanted}`);
  if (others.length > 0) {
    notify?.(
      `the archive holds ${metadataNames.length} recordings: reading ${first}; unpack it with tar for the rest`,
    );
  }
  const { name, startByte, sizeBytes } = member;
  const read = (start: number, count = sizeBytes) =>
    archive.read(startByte + start, Math.min(count, sizeBytes - start));
  return { bytes: { read, canSeek: archive.canSeek }, name, sizeBytes, metadata };
}
