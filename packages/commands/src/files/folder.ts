/** The small files that a scenario may name: on a disk, or dropped on a page. */
export interface Folder {
  has(name: string): boolean;
  /** Throws {@link tooLarge} for a file of more than `maxMb`. */
  read(name: string, maxMb: number): Uint8Array;
}

export function tooLarge(maxMb: number): RangeError {
  return new RangeError(`the file is larger than the limit of ${maxMb} MB`);
}

export function isUtf8(bytes: Uint8Array): boolean {
  try {
    new TextDecoder('utf-8', { fatal: true }).decode(bytes);
    return true;
  } catch {
    return false;
  }
}
