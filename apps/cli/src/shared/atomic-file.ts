import * as fs from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { causeOf } from '@selora/commands';
import { onEarlyEnd, oweFile } from './ending.js';
import { printNote } from './terminal.js';

/**
 * An output that appears whole or not at all: it is written beside its path, and renamed by
 * {@link commit}. If the process ends first, what was at the path stays. A device or a pipe is
 * written directly. Opening it before long work finds a bad path early.
 */
export class AtomicFile {
  readonly #path: string;
  #descriptor: number | undefined;
  #rename: { from: string; to: string } | undefined;
  #release = (): void => {};

  constructor(path: string) {
    this.#path = path;
    this.#attempt(() => this.#open());
    oweFile();
  }

  /** Appends, or overwrites bytes already written from `position` on (to finish a header). */
  write(data: string | Uint8Array, position?: number): void {
    const bytes = typeof data === 'string' ? Buffer.from(data) : data;
    this.#attempt(() => {
      for (let done = 0; done < bytes.length; ) {
        const at = position === undefined ? null : position + done;
        done += fs.writeSync(this.#descriptor as number, bytes, done, bytes.length - done, at);
      }
    });
  }

  commit(): void {
    this.#attempt(() => {
      if (this.#rename === undefined) return;
      fs.fsyncSync(this.#descriptor as number);
      this.#close();
      fs.renameSync(this.#rename.from, this.#rename.to);
    });
    this.discard();
  }

  /** Drops what was written, unless it was committed. */
  readonly discard = (): void => {
    this.#close();
    if (this.#rename !== undefined) fs.rmSync(this.#rename.from, { force: true });
    this.#release();
  };

  #open(): void {
    const existing = fs.statSync(this.#path, { throwIfNoEntry: false });
    if (existing !== undefined && !existing.isFile()) {
      this.#descriptor = fs.openSync(this.#path, 'w');
      return;
    }
    const to = existing === undefined ? this.#path : fs.realpathSync(this.#path);
    // The global is loaded on first use, and most commands write no file.
    const name = `.${basename(to).slice(0, 60)}.${crypto.randomUUID().slice(0, 8)}.tmp`;
    const from = join(dirname(to), name);
    this.#release = onEarlyEnd(this.discard);
    this.#descriptor = fs.openSync(from, 'wx', existing?.mode);
    this.#rename = { from, to };
  }

  #close(): void {
    const descriptor = this.#descriptor;
    this.#descriptor = undefined;
    if (descriptor !== undefined) fs.closeSync(descriptor);
  }

  #attempt(action: () => void): void {
    try {
      action();
    } catch (error) {
      this.discard();
      throw writeError(this.#path, error);
    }
  }
}

/** Writes a whole file through an {@link AtomicFile}. */
export function writeFileAtomically(path: string, data: string | Uint8Array): void {
  const file = new AtomicFile(path);
  file.write(data);
  file.commit();
}

export function writeError(path: string, cause: unknown): Error {
  return new Error(`cannot write ${path}: ${causeOf(cause)}`, { cause });
}

/**
 * Moves the file at `path`, if it holds anything, to the first free name of `PATH.bak`,
 * `PATH.bak2` and so on, and says so. No pattern for the file's own kind matches those.
 */
export function keepEarlier(path: string): string | undefined {
  const stats = fs.statSync(path, { throwIfNoEntry: false });
  if (!stats?.isFile() || stats.size === 0) return undefined;
  const file = fs.lstatSync(path).isSymbolicLink() ? fs.realpathSync(path) : path;
  let kept = `${file}.bak`;
  for (let count = 2; fs.existsSync(kept); count++) kept = `${file}.bak${count}`;
  fs.renameSync(file, kept);
  printNote(`the earlier ${path} is kept as ${kept}`);
  return kept;
}
