import { createReadStream } from 'node:fs';
import { posix } from 'node:path';
import { pipeline } from 'node:stream';
import { createGunzip } from 'node:zlib';
import { extract, type Headers } from 'tar-stream';
import { RecordingError } from '../error.js';
import { type OpenOptions, type Recording, readRecording } from '../recording.js';
import type { SigmfMetadata } from '../sigmf-metadata.js';
import { readMetadata } from './files.js';

interface Member {
  readonly name: string;
  readonly size: number;
  readonly bytes: AsyncIterable<Uint8Array>;
}

/** A fault in the archive's own structure, in words that name the archive as the cause. */
function explain(error: unknown): unknown {
  if (error instanceof RecordingError || (error as NodeJS.ErrnoException).syscall) return error;
  return new RecordingError(
    `the SigMF archive is damaged, cut short or not a tar file (${(error as Error).message})`,
  );
}

async function* membersOf(path: string): AsyncGenerator<Member> {
  const tar = extract();
  const file = createReadStream(path);
  const gunzip = /\.gz$/i.test(path) ? [createGunzip()] : [];
  // A failure anywhere in the pipeline ends the loop below with that error.
  pipeline([file, ...gunzip, tar], () => {});
  try {
    for await (const entry of tar) {
      const { name, size = 0, type }: Headers = entry.header;
      // The tar of macOS adds a ._ file beside each real one.
      if (type === 'file' && !posix.basename(name).startsWith('._')) {
        yield { name: posix.normalize(name), size, bytes: entry };
      }
      entry.resume();
    }
  } finally {
    file.destroy();
  }
}

/** The first pass. Metadata may come after its samples, so one pass would not do. */
async function listArchive(path: string): Promise<{
  sizes: Map<string, number>;
  metadata?: SigmfMetadata;
  metadataNames: string[];
}> {
  const sizes = new Map<string, number>();
  const metadataNames: string[] = [];
  let metadata: SigmfMetadata | undefined;
  try {
    for await (const { name, size, bytes } of membersOf(path)) {
      sizes.set(name, size);
      if (!/\.sigmf-meta$/i.test(name)) continue;
      metadataNames.push(name);
      metadata ??= await readMetadata(bytes);
    }
  } catch (error) {
    throw explain(error);
  }
  return { sizes, metadata, metadataNames };
}

async function* streamMember(path: string, wanted: string): AsyncGenerator<Uint8Array> {
  for await (const { name, bytes } of membersOf(path)) {
    if (name === wanted) return yield* bytes;
  }
}

/** Opens the first recording in a `.sigmf` or `.sigmf.gz` archive. Nothing is unpacked to disk. */
export async function openArchive(path: string, options: OpenOptions): Promise<Recording> {
  const { sizes, metadata, metadataNames } = await listArchive(path);
  if (metadata === undefined) throw new RecordingError('the archive holds no .sigmf-meta file');
  const [first, ...others] = metadataNames;
  const dataset = metadata.global['core:dataset'];
  const wanted = dataset ? posix.join(posix.dirname(first), dataset) : `${first.slice(0, -4)}data`;
  const name = [...sizes.keys()].find((member) => member.toLowerCase() === wanted.toLowerCase());
  if (name === undefined) throw new RecordingError(`the archive lacks ${wanted}`);
  if (others.length > 0) {
    options.notify?.(
      `the archive holds ${metadataNames.length} recordings: reading ${first}; unpack it with tar for the rest`,
    );
  }
  const source = streamMember(path, name);
  return readRecording(source, { ...options, name, metadata, sizeBytes: sizes.get(name) });
}
