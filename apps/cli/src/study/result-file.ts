import { readFileSync, statSync } from 'node:fs';
import { AtomicFile, keepEarlier } from '../shared/atomic-file.js';
import { Lock } from '../shared/lock.js';

/** The file that `-o` names. One run has it at a time, and another study in it is never lost. */
export class ResultFile {
  readonly path: string;
  readonly #lock: Lock;
  #holdsThisRun = false;

  private constructor(path: string, lock: Lock) {
    this.path = path;
    this.#lock = lock;
  }

  /** Throws if a run that lives has the file. */
  static async claim(path: string): Promise<ResultFile> {
    return new ResultFile(path, await Lock.take(path));
  }

  /** Says that the run goes on from what the file holds, which therefore needs no backup. */
  adopt(): void {
    this.#holdsThisRun = true;
  }

  /** The first write moves what was there to a backup, unless it is the same. */
  write(text: string): void {
    this.#lock.requireHeld();
    const file = new AtomicFile(this.path);
    file.write(text);
    if (!this.#holdsThisRun && !this.#holds(text)) keepEarlier(this.path);
    file.commit();
    this.#holdsThisRun = true;
  }

  #holds(text: string): boolean {
    const sizeBytes = statSync(this.path, { throwIfNoEntry: false })?.size;
    return sizeBytes === Buffer.byteLength(text) && readFileSync(this.path, 'utf8') === text;
  }
}
