import { randomBytes } from 'node:crypto';
import * as fs from 'node:fs';
import { hostname } from 'node:os';
import { basename, dirname, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { writeError } from './atomic-file.js';
import { onEarlyEnd } from './ending.js';
import { printNote } from './terminal.js';

/** A run rewrites its lock this often, which is all that another machine can see of it. */
const HEARTBEAT_MS = 2000;
/** A lock that has not been rewritten for this long was left by a run that died. */
const STALE_MS = 30_000;
const WATCH_MS = 250;

/** What a lock file says of the run that holds it. */
interface Holder {
  readonly token: string;
  readonly host: string;
  readonly pid: number;
  /** Names the set of processes in which `pid` means something: one boot, and one container. */
  readonly pidSpace: string;
  /** Tells the process from a later one with the same `pid`, where the system says. */
  readonly started?: string;
  /** A requeued Slurm task keeps its job number, and counts its restarts. */
  readonly slurmJob?: string;
  readonly slurmRestarts: number;
}

function attempt<Value>(read: () => Value): Value | undefined {
  try {
    return read();
  } catch {
    return undefined;
  }
}

const readText = (path: string): string | undefined => attempt(() => fs.readFileSync(path, 'utf8'));

/** When a living process started, from field 22 of Linux's /proc/PID/stat. */
function startOf(pid: number): string | undefined {
  const [state, ...fields] = readText(`/proc/${pid}/stat`)?.split(') ').at(-1)?.split(' ') ?? [];
  return state === 'Z' ? undefined : fields[18];
}

function describeSelf(): Holder {
  const boot = readText('/proc/sys/kernel/random/boot_id')?.trim();
  const namespace = attempt(() => fs.readlinkSync('/proc/self/ns/pid'));
  return {
    token: randomBytes(8).toString('hex'),
    host: hostname(),
    pid: process.pid,
    pidSpace: [hostname(), boot, namespace].join(' '),
    started: startOf(process.pid),
    slurmJob: process.env.SLURM_JOB_ID,
    slurmRestarts: Number(process.env.SLURM_RESTART_COUNT ?? 0),
  };
}

/** Whether the holder lives, or undefined if only its heartbeat can tell. */
function isAlive(holder: Holder, self: Holder): boolean | undefined {
  const isSameJob = self.slurmJob !== undefined && holder.slurmJob === self.slurmJob;
  if (isSameJob && holder.slurmRestarts < self.slurmRestarts) return false;
  if (holder.pidSpace !== self.pidSpace) return undefined;
  try {
    process.kill(holder.pid, 0);
  } catch (error) {
    // Another user's process may be hidden from us.
    return (error as NodeJS.ErrnoException).code === 'ESRCH' ? false : undefined;
  }
  return holder.started === undefined ? undefined : holder.started === startOf(holder.pid);
}

/**
 * Keeps a second run off an output, through a hidden file beside it, until the process ends. The
 * file works on a shared disk, and one that a dead run left is taken over.
 */
export class Lock {
  readonly #output: string;
  readonly #path: string;
  readonly #self = describeSelf();
  #beats = 0;

  private constructor(output: string) {
    const file = attempt(() => fs.realpathSync(output)) ?? output;
    this.#output = output;
    // The longest name that most file systems take is 255 bytes.
    const name = Buffer.from(basename(file)).subarray(-240).toString();
    this.#path = join(dirname(file), `.${name}.lock`);
  }

  /** Throws if a run that lives has the output. */
  static async take(output: string): Promise<Lock> {
    const lock = new Lock(output);
    while (!lock.#create()) await lock.#removeIfStale();
    onEarlyEnd(() => lock.#isHeld() && fs.rmSync(lock.#path, { force: true }));
    setInterval(() => lock.#beat(), HEARTBEAT_MS).unref();
    return lock;
  }

  /** Call it before each write: a run that was suspended for long may have been taken for dead. */
  requireHeld(): void {
    if (this.#isHeld() || this.#create()) return;
    throw new Error(`another run has taken over ${this.#output}`);
  }

  #text(): string {
    return JSON.stringify({ ...this.#self, beats: this.#beats++ });
  }

  #isHeld(): boolean {
    return readText(this.#path)?.includes(this.#self.token) ?? false;
  }

  #create(): boolean {
    try {
      fs.writeFileSync(this.#path, this.#text(), { flag: 'wx' });
      return true;
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code === 'EEXIST') return false;
      // A full disk leaves an empty file.
      if (readText(this.#path) === '') fs.rmSync(this.#path, { force: true });
      throw writeError(this.#output, error);
    }
  }

  /** It writes in place, and the text only grows, so the file is never seen empty. */
  #beat(): void {
    if (this.#isHeld()) attempt(() => fs.writeFileSync(this.#path, this.#text(), { flag: 'r+' }));
  }

  /** By the disk's own clock, read from a new file, since machines' clocks differ. */
  #ageMs(): number {
    const probe = `${dirname(this.#path)}/.${this.#self.token}.tmp`;
    const ageMs = attempt(() => {
      fs.writeFileSync(probe, '');
      return fs.statSync(probe).mtimeMs - fs.lstatSync(this.#path).mtimeMs;
    });
    fs.rmSync(probe, { force: true });
    return Math.max(0, ageMs ?? 0);
  }

  /** Returns once the lock that is there has gone or changed hands. */
  async #removeIfStale(): Promise<void> {
    const text = readText(this.#path);
    const parse = (json = ''): Holder | undefined => attempt(() => JSON.parse(json)) ?? undefined;
    const holder = parse(text);
    const who = holder ? `process ${holder.pid} on ${holder.host}` : 'another run';
    const refusal = `${this.#output} is being written by ${who}: wait for it, or choose another name`;
    const alive = holder && isAlive(holder, this.#self);
    if (alive) throw new Error(refusal);
    const waitMs = alive === false ? 0 : STALE_MS - this.#ageMs();
    const untilMs = performance.now() + waitMs;
    for (let looks = 0; performance.now() < untilMs; looks++) {
      if (looks === 1) {
        const seconds = Math.ceil(waitMs / 1000);
        printNote(`Waiting up to ${seconds} s to see if ${who} is still writing ${this.#output}.`);
      }
      await sleep(WATCH_MS);
      const later = readText(this.#path);
      if (later === text && fs.existsSync(this.#path)) continue;
      if (holder !== undefined && parse(later)?.token === holder.token) throw new Error(refusal);
      return;
    }
    if (readText(this.#path) === text) fs.rmSync(this.#path, { force: true });
  }
}
