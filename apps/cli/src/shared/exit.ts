import { constants } from 'node:os';
import { causeOf } from '@selora/commands';
import { findPluginPlace } from './plugin-place.js';
import { printNote } from './terminal.js';

/** The command ran, but found no frame. */
export const EXIT_NOTHING_FOUND = 1;
/** Bad usage or input, or work that could not be done. */
export const EXIT_BAD_INPUT = 2;

/** The exit code that shells give a command which this signal has ended. */
export function exitCodeOf(signal: NodeJS.Signals): number {
  return 128 + constants.signals[signal];
}

/** Prints an error as one line, and sets exit code 2. SELORA_DEBUG=1 adds the stack trace. */
export function reportError(error: unknown): void {
  const { path, message } = (error ?? {}) as NodeJS.ErrnoException;
  // The system's own message names the path, and the plain words for it do not.
  const subject = path !== undefined && causeOf(error) !== message ? `${path}: ` : '';
  const place = findPluginPlace(error);
  printNote(
    `selora: ${place ? `${place}: ` : ''}${subject}${causeOf(error).replace(/\s*\n\s*/g, ' ')}`,
  );
  if (process.env.SELORA_DEBUG) console.error(error);
  process.exitCode = EXIT_BAD_INPUT;
}
