import { findPluginPlace } from './plugin-place.js';
import { printNote } from './terminal.js';

/** The command ran, but found no frame. */
export const EXIT_NOTHING_FOUND = 1;
/** Bad usage or input, or work that could not be done. */
export const EXIT_BAD_INPUT = 2;

const FILE_ERRORS: Record<string, string> = {
  ENOENT: 'no such file or folder',
  EACCES: 'permission denied',
  EPERM: 'permission denied',
  EISDIR: 'it is a folder, not a file',
  ENOTDIR: 'a part of the path is not a folder',
  ENOSPC: 'the disk is full',
  EDQUOT: 'the disk quota is used up',
  EFBIG: 'the file is larger than this system allows',
  EPIPE: 'its reader has gone',
  EROFS: 'the file system is read-only',
};

/** What went wrong, in plain words where the operating system gave a code. */
export function causeOf(error: unknown): string {
  if (!(error instanceof Error)) return String(error);
  return FILE_ERRORS[(error as NodeJS.ErrnoException).code ?? ''] ?? error.message;
}

/** Prints an error as one line, and sets exit code 2. SELORA_DEBUG=1 adds the stack trace. */
export function reportError(error: unknown): void {
  const { code = '', path } = (error ?? {}) as NodeJS.ErrnoException;
  const subject = path !== undefined && code in FILE_ERRORS ? `${path}: ` : '';
  const place = findPluginPlace(error);
  printNote(
    `selora: ${place ? `${place}: ` : ''}${subject}${causeOf(error).replace(/\s*\n\s*/g, ' ')}`,
  );
  if (process.env.SELORA_DEBUG) console.error(error);
  process.exitCode = EXIT_BAD_INPUT;
}
