import * as fs from 'node:fs';
import { keepEarlier, writeError } from './atomic-file.js';
import { oweFile } from './ending.js';

/**
 * An output that grows under its own name, a record at a time, for a stream that may never end.
 * It holds only whole records, whatever ends the process. What was at the path is kept beside it.
 */
export class GrowingFile {
  readonly #path: string;
  readonly #descriptor: number;
  #size = 0;

  constructor(path: string) {
    this.#path = path;
    oweFile();
    try {
      keepEarlier(path);
      this.#descriptor = fs.openSync(path, 'w');
    } catch (error) {
      throw writeError(path, error);
    }
  }

  write(record: Uint8Array): void {
    try {
      fs.writeFileSync(this.#descriptor, record);
      this.#size += record.length;
    } catch (error) {
      // A disk that fills up may have taken a part of the record.
      if (fs.fstatSync(this.#descriptor).isFile()) fs.ftruncateSync(this.#descriptor, this.#size);
      throw writeError(this.#path, error);
    }
  }

  commit(): void {
    try {
      if (fs.fstatSync(this.#descriptor).isFile()) fs.fsyncSync(this.#descriptor);
      fs.closeSync(this.#descriptor);
    } catch (error) {
      throw writeError(this.#path, error);
    }
  }
}
