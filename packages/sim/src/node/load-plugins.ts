import { spawnSync } from 'node:child_process';
import { existsSync, realpathSync } from 'node:fs';
import nodeModule from 'node:module';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { getEnvironmentData, isMainThread, setEnvironmentData } from 'node:worker_threads';
import type { Plugins } from '../link/plugins.js';

const KINDS = ['detectors', 'channels', 'schemes'];
const HOSTS_KEY = '@selora/sim hosts';

let isResolving = false;

/** Offers the packages that this one can import, and then those of the running program. */
function offerPackages(): void {
  if (isResolving) return;
  isResolving = true;
  if (isMainThread && existsSync(process.argv[1] ?? '')) {
    setEnvironmentData(HOSTS_KEY, [pathToFileURL(realpathSync(process.argv[1])).href]);
  }
  const data = [import.meta.url, ...((getEnvironmentData(HOSTS_KEY) ?? []) as string[])];
  // Node has had hooks since 20.6.
  nodeModule.register?.('./resolve-selora.js', import.meta.url, { data });
}

/** Node does not tell an importer where a syntax error lies, but its own check prints that. */
function findSyntaxError(url: string): string | undefined {
  const check = spawnSync(process.execPath, ['--check', fileURLToPath(url)], { encoding: 'utf8' });
  return /^.+:\d+$/m.exec(check.stderr ?? '')?.[0];
}

/**
 * Imports a plugin by its path or `file:` URL. The plugin may import `@selora/*` whether or not
 * those are installed beside it.
 */
export async function loadPlugins(module: string | undefined): Promise<Plugins> {
  if (module === undefined) return {};
  const url = module.startsWith('file:') ? module : pathToFileURL(module).href;
  if (!existsSync(new URL(url))) throw new Error(`cannot load the plugin ${module}: no such file`);
  offerPackages();
  let plugins: Plugins;
  try {
    plugins = await import(url);
  } catch (cause) {
    const place = cause instanceof SyntaxError ? findSyntaxError(url) : undefined;
    const why = `${(cause as Error)?.message}${place ? ` (at ${place})` : ''}`;
    throw new Error(`cannot load the plugin ${module}: ${why}`, { cause });
  }
  if (!KINDS.some((kind) => kind in plugins)) {
    throw new RangeError(
      `the plugin ${module} must export \`detectors\`, \`channels\` or \`schemes\``,
    );
  }
  return plugins;
}
