import { pathToFileURL } from 'node:url';
import type { Plugins } from '../link/plugins.js';

/** Imports a module that exports `detectors`, `channels` or both. */
export async function loadPlugins(module: string | undefined): Promise<Plugins> {
  if (module === undefined) return {};
  let plugins: Plugins;
  try {
    plugins = await import(module.startsWith('file:') ? module : pathToFileURL(module).href);
  } catch (cause) {
    throw new Error(`cannot load the plugin ${module}: ${(cause as Error)?.message}`, { cause });
  }
  if (plugins.detectors === undefined && plugins.channels === undefined) {
    throw new RangeError(`the plugin ${module} must export \`detectors\` or \`channels\``);
  }
  return plugins;
}
