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
  return FILE_ERRORS[(error as { code?: string }).code ?? ''] ?? error.message;
}

/** Puts the file's name before whatever goes wrong in `read`. */
export function naming<Value>(path: string, read: () => Value): Value {
  try {
    return read();
  } catch (error) {
    throw new Error(`${path}: ${causeOf(error)}`, { cause: error });
  }
}
