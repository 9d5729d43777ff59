import { Readable } from 'node:stream';
import { vi } from 'vitest';
import { runProgram } from '../dist/program.js';

const END_EVENTS = ['exit', 'SIGINT', 'SIGTERM', 'SIGHUP'] as const;

/**
 * Runs the built command in this process, which spares the start and the warm-up of a new one.
 * For signals, real pipes and plugins, use `runCli`.
 */
export async function runInProcess(cwd: string, line: string | string[], input?: Uint8Array) {
  const written = [process.stdout, process.stderr].map((stream) =>
    vi.spyOn(stream, 'write').mockReturnValue(true),
  );
  const stdin = vi
    .spyOn(process, 'stdin', 'get')
    .mockReturnValue(Readable.from(input?.length ? [input] : [], { objectMode: false }));
  const listeners = END_EVENTS.flatMap((event) => process.listeners(event));
  const home = process.cwd();
  try {
    process.chdir(cwd);
    await runProgram(typeof line === 'string' ? line.split(' ') : line);
    const [stdout, stderr] = written.map(({ mock }) => mock.calls.map(([text]) => text).join(''));
    return { status: process.exitCode ?? 0, stdout, stderr };
  } finally {
    // As when a process ends, its locks and its half-written files go.
    for (const event of END_EVENTS) {
      for (const listener of process.listeners(event).filter((each) => !listeners.includes(each))) {
        process.off(event, listener);
        if (event === 'exit') listener();
      }
    }
    process.chdir(home);
    process.exitCode = undefined;
    for (const spy of [...written, stdin]) spy.mockRestore();
  }
}
