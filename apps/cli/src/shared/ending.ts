// How every command ends early. Nothing else listens for a signal, or for a closed pipe.
//
//   A signal       ends the command at once, and drops its half-written files, unless the work
//                  runs under windUpOnSignal: that is told to stop, and writes what it has.
//   A closed pipe  ends the command quietly, unless it has a file to write: then only printing stops.
//   A full disk    fails one output, and finishAll still finishes the others.
import { causeOf } from '@selora/commands';
import { exitCodeOf, reportError } from './exit.js';

export const STOP_SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

/**
 * A signal repeated within this time does no more than the first: people press Ctrl-C twice, and
 * a package manager passes on the one that its child has had already. A later one is obeyed.
 */
const PATIENCE_MS = 10_000;

/** The reader of standard output has gone: `head` has had enough, or the terminal has closed. */
const READER_GONE = ['EPIPE', 'EIO', 'ECONNRESET'];

const stop = new AbortController();
const cleanUps = new Set<() => void>();
let windUps = 0;
let stoppedAtMs = Number.POSITIVE_INFINITY;
let isListening = false;
let owesFile = false;

/** Aborted, with the signal's name as its reason, when work under {@link windUpOnSignal} is to stop. */
export const stopSignal: AbortSignal = stop.signal;

function onSignal(name: NodeJS.Signals): void {
  const exitCode = exitCodeOf(name);
  if (stopSignal.aborted) {
    if (performance.now() - stoppedAtMs > PATIENCE_MS) process.exit(exitCode);
    return;
  }
  if (windUps === 0) process.exit(exitCode);
  stoppedAtMs = performance.now();
  process.exitCode = exitCode;
  stop.abort(name);
}

/** A listener waits for the event loop, so with nothing to save a signal is left to kill at once. */
function updateListeners(): void {
  const isNeeded = windUps > 0 || cleanUps.size > 0 || stopSignal.aborted;
  if (isNeeded === isListening) return;
  isListening = isNeeded;
  for (const name of STOP_SIGNALS) process[isNeeded ? 'on' : 'off'](name, onSignal);
}

/**
 * Runs work that should wind up on a signal rather than die. The signal aborts {@link stopSignal}
 * and sets the usual exit code; the rest of the command then runs to its end.
 */
export async function windUpOnSignal<Value>(
  work: (signal: AbortSignal) => Promise<Value>,
): Promise<Value> {
  windUps++;
  updateListeners();
  try {
    return await work(stopSignal);
  } finally {
    windUps--;
    updateListeners();
  }
}

/** Runs `cleanUp` if the process ends, by a signal too, before the returned function is called. */
export function onEarlyEnd(cleanUp: () => void): () => void {
  cleanUps.add(cleanUp);
  process.on('exit', cleanUp);
  updateListeners();
  return () => {
    cleanUps.delete(cleanUp);
    process.off('exit', cleanUp);
    updateListeners();
  };
}

/** Says that the command has a file to write, so that it outlives its standard output. */
export function oweFile(): void {
  owesFile = true;
}

/** Takes every step, whatever the others do, and then throws the first failure. */
export async function finishAll(steps: readonly (() => unknown)[]): Promise<void> {
  const failures: unknown[] = [];
  for (const step of steps) {
    try {
      await step();
    } catch (error) {
      failures.push(error);
    }
  }
  if (failures.length > 0) throw failures[0];
}

/** Call it once, before anything is printed. */
export function watchStandardStreams(): void {
  let hasFailed = false;
  process.stdout.on('error', (error: NodeJS.ErrnoException) => {
    if (!hasFailed && !READER_GONE.includes(error.code ?? '')) {
      reportError(`cannot write to standard output: ${causeOf(error)}`);
    }
    hasFailed = true;
    if (!owesFile) process.exit();
  });
  // Losing the progress and the warnings is no reason to stop the work.
  process.stderr.on('error', () => {});
}
