import { constants } from 'node:os';

/**
 * Runs work that should wind up on Ctrl-C or SIGTERM rather than die. Either aborts `signal`
 * and sets the usual exit code. Repeats do no more, because a package manager that started this
 * process passes on the Ctrl-C that it has had already.
 */
export async function withInterruption<Value>(
  work: (signal: AbortSignal) => Promise<Value>,
): Promise<Value> {
  const controller = new AbortController();
  const interrupt = (name: NodeJS.Signals): void => {
    process.exitCode = 128 + constants.signals[name];
    controller.abort();
  };
  process.on('SIGINT', interrupt).on('SIGTERM', interrupt);
  try {
    return await work(controller.signal);
  } finally {
    process.off('SIGINT', interrupt).off('SIGTERM', interrupt);
  }
}
