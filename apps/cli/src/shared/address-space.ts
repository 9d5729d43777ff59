// Node reserves about 10 GB of addresses for each WebAssembly memory, however small, so that the
// processor can catch a stray access. Clusters limit address space (`ulimit -v`) to far less than a
// command's memories then need. A flag has Node check each access instead, but only at its start.
import { spawn } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { STOP_SIGNALS } from './ending.js';
import { exitCodeOf } from './exit.js';

const FLAG = '--disable-wasm-trap-handler';

function isLimited(): boolean {
  try {
    return /^Max address space +\d/m.test(readFileSync('/proc/self/limits', 'utf8'));
  } catch {
    return false;
  }
}

/** The standard streams, and the descriptors that arguments such as /dev/fd/63 name. */
function listDescriptors(): (number | 'ignore')[] {
  const named = process.argv.map((word) => Number(/\/fd\/(\d{1,3})$/.exec(word)?.[1] ?? 0));
  return Array.from({ length: Math.max(2, ...named) + 1 }, (_, descriptor) =>
    descriptor <= 2 || named.includes(descriptor) ? descriptor : 'ignore',
  );
}

/** A killed parent cannot pass the signal on, but its end closes the channel. */
function dieWithParent(): void {
  const die = (): boolean => process.kill(process.pid, 'SIGKILL');
  if (!process.connected) die();
  process.on('disconnect', die);
  process.channel?.unref();
}

/**
 * Under a limit on address space, runs the command again in a Node that has the flag, ends as that
 * one ends, and never resolves. Otherwise it does nothing.
 */
export async function restartIfAddressesAreLimited(): Promise<void> {
  const { execPath, execArgv, argv, env } = process;
  if (env.SELORA_RESTARTED && process.send !== undefined) return dieWithParent();
  if (!isLimited() || !process.allowedNodeEnvironmentFlags.has(FLAG)) return;
  if ([...execArgv, env.NODE_OPTIONS].join(' ').includes(FLAG)) return;
  const child = spawn(execPath, [FLAG, ...execArgv, ...argv.slice(1)], {
    env: { ...env, SELORA_RESTARTED: '1' },
    stdio: [...listDescriptors(), 'ipc'],
  });
  for (const name of STOP_SIGNALS) process.on(name, () => child.kill(name));
  await new Promise((_, reject) => {
    child.on('error', reject);
    child.on('exit', (code, signal) => {
      if (signal === null) process.exit(code);
      process.removeAllListeners(signal).kill(process.pid, signal);
      process.exit(exitCodeOf(signal));
    });
  });
}
