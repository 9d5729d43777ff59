import { isAbsolute, relative } from 'node:path';
import { fileURLToPath } from 'node:url';

/** A frame of a stack, or the heading that Node gives an error of linking. */
const FRAME = /^(?: +at (?:async )?(?:.*? \()?)?((?:file:\/\/)?\/.*?):(\d+(?::\d+)?)\)?$/gm;

/** Selora's own code and its libraries, in a checkout or installed. */
const OURS = /\/node_modules\/|\/(packages|apps)\/[^/]+\/dist\//;

const MAX_CAUSES = 8;

/**
 * Where in the user's own code an error arose, as `file:line:column`. The only such code that the
 * command runs is a plugin's.
 */
export function findPluginPlace(error: unknown): string | undefined {
  const ownFolder = fileURLToPath(new URL('..', import.meta.url));
  let cause = error;
  for (let depth = 0; depth < MAX_CAUSES && cause instanceof Error; depth++) {
    const lines = (cause.stack ?? '').replace(cause.message, '');
    for (const [, name, position] of lines.matchAll(FRAME)) {
      const path = name.startsWith('file:') ? fileURLToPath(name) : name;
      if (OURS.test(path.replaceAll('\\', '/')) || path.startsWith(ownFolder)) continue;
      const near = relative('.', path);
      return `${near.startsWith('..') || isAbsolute(near) ? path : near}:${position}`;
    }
    cause = cause.cause;
  }
  return undefined;
}
