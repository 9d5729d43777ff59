import {
  closeSync,
  existsSync,
  linkSync,
  openSync,
  readFileSync,
  readSync,
  realpathSync,
  rmSync,
} from 'node:fs';
import { basename } from 'node:path';
import { tarHeader, tarPadding } from '@selora/iq';
import { isSameFile } from '../recording/input.js';
import { sigmfPair } from '../recording/output.js';
import { AtomicFile, keepEarlier } from '../shared/atomic-file.js';
import { onEarlyEnd } from '../shared/ending.js';
import { printNote } from '../shared/terminal.js';

/** Marks what `--annotate` made, so that a second run may replace it. */
export const MARK = 'Annotated by selora decode.';

/** An archive's first header and its pax records, where the mark is. */
const ARCHIVE_HEAD_BYTES = 1024;

/** The files of an annotated recording. */
export interface SigmfFiles {
  /** Missing where the samples need no copy. */
  writeData?(bytes: Uint8Array): void;
  commit(metadata: string): void;
}

/**
 * Opens a pair, an archive or lone metadata, by the name.
 *
 * @param plainDataPath The input's samples, if they are a file of their own.
 * @param mayLink Whether viewers can read that file as it is.
 */
export function openSigmfFiles(
  path: string,
  plainDataPath: string | undefined,
  mayLink: boolean,
): SigmfFiles {
  if (/\.sigmf$/i.test(path)) return openArchive(path);
  const { metaPath = path, dataPath } = sigmfPair(path) ?? {};
  if (/\.sigmf\.(gz|xz|zip)$/i.test(path)) {
    printNote(`warning: ${path} gets the metadata alone; for an archive, end the name in .sigmf`);
  }
  const meta = new AtomicFile(metaPath);
  let copy: AtomicFile | undefined;
  let keepLink = (): void => {};
  if (dataPath !== undefined && !(plainDataPath && isSameFile(plainDataPath, dataPath))) {
    requireReplaceable(dataPath, metaPath);
    if (plainDataPath && mayLink && tryLink(plainDataPath, dataPath)) {
      keepLink = onEarlyEnd(() => rmSync(dataPath, { force: true }));
    } else {
      copy = new AtomicFile(dataPath);
    }
  }
  return {
    writeData: copy?.write.bind(copy),
    commit(metadata) {
      meta.write(metadata);
      copy?.commit();
      meta.commit();
      keepLink();
    },
  };
}

/** A second name for the input's data costs no space. It fails across file systems. */
function tryLink(source: string, dataPath: string): boolean {
  try {
    linkSync(realpathSync(source), dataPath);
    return true;
  } catch {
    return false;
  }
}

function requireReplaceable(dataPath: string, metaPath: string): void {
  if (!existsSync(dataPath)) return;
  if (existsSync(metaPath) && readFileSync(metaPath, 'utf8').includes(MARK)) return;
  throw new Error(`${dataPath} holds another recording: give --annotate another name`);
}

/** The samples come first, under a header that is mended when their size is known. */
function openArchive(path: string): SigmfFiles {
  const file = new AtomicFile(path);
  const name = basename(path).slice(0, -'.sigmf'.length) || 'recording';
  const dataHeader = (size: number): Uint8Array =>
    tarHeader(`${name}/${name}.sigmf-data`, size, MARK);
  let size = 0;
  file.write(dataHeader(0));
  return {
    writeData(bytes) {
      file.write(bytes);
      size += bytes.length;
    },
    commit(metadata) {
      const bytes = Buffer.from(metadata);
      const header = tarHeader(`${name}/${name}.sigmf-meta`, bytes.length);
      file.write(Buffer.concat([tarPadding(size), header, bytes, tarPadding(bytes.length, true)]));
      file.write(dataHeader(size), 0);
      if (isOtherArchive(path)) keepEarlier(path);
      file.commit();
    },
  };
}

function isOtherArchive(path: string): boolean {
  if (!existsSync(path)) return false;
  const head = Buffer.alloc(ARCHIVE_HEAD_BYTES);
  const descriptor = openSync(path, 'r');
  try {
    readSync(descriptor, head);
  } finally {
    closeSync(descriptor);
  }
  return !head.includes(MARK);
}
