import {
  existsSync,
  open as openDescriptor,
  readdirSync,
  readFileSync,
  readSync,
  statSync,
} from 'node:fs';
import { open } from 'node:fs/promises';
import { Socket } from 'node:net';
import { basename, dirname, extname, join } from 'node:path';
import { addAbortSignal, type Readable } from 'node:stream';
import { setImmediate } from 'node:timers/promises';
import { promisify } from 'node:util';
import type { Notify } from '../container.js';
import { MAX_SIDECAR_BYTES, parseSidecar, type Sidecar } from '../sidecar.js';

/** What is read at a time, until the reader offers a buffer. */
const READ_BYTES = 2 ** 18;

/** The event loop gets a turn this often, for signals and timers. A turn costs as much as a read. */
const TURN_MS = 20;

/** A file's bytes through one buffer, or the reader's own, so that a long file leaves no garbage. */
export async function* streamFile(
  path: string,
  signal?: AbortSignal,
): AsyncGenerator<Uint8Array, void, Uint8Array | undefined> {
  // A read that waits on a pipe in the thread pool cannot be called off, and would block the exit.
  if (statSync(path).isFIFO()) {
    const fd = await promisify(openDescriptor)(path, 'r');
    return yield* streamUntil(new Socket({ fd, readable: true, writable: false }), signal);
  }
  const file = await open(path);
  try {
    const own = new Uint8Array(READ_BYTES);
    let buffer: Uint8Array = own;
    // Reading on this thread saves a hand-over for each buffer, but a device could stall it.
    const regular = (await file.stat()).isFile();
    for (let turnMs = performance.now(); regular || !signal?.aborted; ) {
      if (performance.now() > turnMs + TURN_MS) {
        await setImmediate();
        turnMs = performance.now();
      }
      const bytesRead = regular
        ? readSync(file.fd, buffer, 0, buffer.length, null)
        : (await file.read(buffer, 0, buffer.length, null)).bytesRead;
      if (bytesRead === 0) return;
      buffer = (yield buffer.subarray(0, bytesRead)) ?? own;
    }
  } finally {
    await file.close();
  }
}

/** A stream's bytes, which end without an error when `signal` is aborted. */
export async function* streamUntil(
  stream: Readable,
  signal?: AbortSignal,
): AsyncGenerator<Uint8Array> {
  try {
    yield* signal === undefined ? stream : addAbortSignal(signal, stream);
  } catch (error) {
    if (!signal?.aborted) throw error;
  }
}

/** The path itself if it exists, or else a file in its folder that differs only in letter case. */
export function findFile(path: string): string | undefined {
  if (existsSync(path)) return path;
  if (!existsSync(dirname(path))) return undefined;
  const wanted = basename(path).toLowerCase();
  const found = readdirSync(dirname(path)).find((name) => name.toLowerCase() === wanted);
  return found && join(dirname(path), found);
}

/** The text file of the same name beside a recording, if it gives a rate or a frequency. */
export function findSidecar(
  dataPath: string,
  notify?: Notify,
): { path: string; sidecar: Sidecar } | undefined {
  const stem = dataPath.slice(0, dataPath.length - extname(dataPath).length);
  for (const path of [`${stem}.TXT`, `${stem}.txt`]) {
    if (path === dataPath || !existsSync(path)) continue;
    const stats = statSync(path);
    if (!stats.isFile() || stats.size > MAX_SIDECAR_BYTES) continue;
    try {
      const sidecar = parseSidecar(basename(path), readFileSync(path), notify);
      if (sidecar !== undefined) return { path, sidecar };
    } catch {
      notify?.(`${basename(path)} lies beside the recording, and cannot be read`);
    }
  }
  return undefined;
}
