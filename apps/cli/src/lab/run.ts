import { once } from 'node:events';
import { createRequire } from 'node:module';
import type { AddressInfo } from 'node:net';
import { dirname, join } from 'node:path';
import { causeOf } from '@selora/commands';
import { windUpOnSignal } from '../shared/ending.js';
import { printLine, printNote } from '../shared/terminal.js';
import type { LabFlags } from './command.js';
import { createSiteServer } from './server.js';

const LOOPBACK = '127.0.0.1';

export async function runLab({ port }: LabFlags): Promise<void> {
  const manifest = createRequire(import.meta.url).resolve('@selora/lab/package.json');
  const folder = join(dirname(manifest), 'dist');
  const server = createSiteServer(folder);
  try {
    await once(server.listen(port, LOOPBACK), 'listening');
  } catch (error) {
    const isTaken = (error as NodeJS.ErrnoException).code === 'EADDRINUSE';
    const problem = isTaken ? 'is in use' : `cannot be opened (${causeOf(error)})`;
    throw new Error(
      `port ${port} ${problem}: choose another with --port, or --port 0 for any that is free`,
    );
  }
  await windUpOnSignal(async (signal) => {
    printLine(`http://${LOOPBACK}:${(server.address() as AddressInfo).port}/`);
    printNote(`Open that in a browser; Ctrl-C stops it. The site's files are in ${folder}`);
    await once(signal, 'abort');
    // Ctrl-C is the usual end of a server, and no failure.
    if (signal.reason === 'SIGINT') process.exitCode = 0;
  });
  server.close();
  server.closeAllConnections();
}
