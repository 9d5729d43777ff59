import { vi } from 'vitest';

/**
 * Runs a built command in this process, which spares the start of a new one. For what involves
 * standard input, signals or main.ts, use `runCli`.
 */
export async function runInProcess(cwd: string, line: string) {
  const [name, ...args] = line.split(' ');
  const load = (path: string) => import(new URL(`../dist/${path}.js`, import.meta.url).pathname);
  const command = (await load(`${name}/command`))[`${name}Command`].exitOverride();
  const run = (await load(`${name}/run`))[`run${name[0].toUpperCase()}${name.slice(1)}`];
  const { reportError } = await load('shared/exit');
  const spies = [process.stdout, process.stderr].map((stream) =>
    vi.spyOn(stream, 'write').mockReturnValue(true),
  );
  const home = process.cwd();
  try {
    process.chdir(cwd);
    command.parse(args, { from: 'user' });
    await run(...command.processedArgs, command.opts()).catch(reportError);
    const [stdout, stderr] = spies.map(({ mock }) => mock.calls.map(([text]) => text).join(''));
    return { status: process.exitCode ?? 0, stdout, stderr };
  } finally {
    process.chdir(home);
    process.exitCode = undefined;
    for (const spy of spies) spy.mockRestore();
  }
}
