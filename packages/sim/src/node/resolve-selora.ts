// Node's module hooks. They let a plugin import `@selora/*` from a folder where it is not installed.
import type { ResolveHook } from 'node:module';

/** The modules from which a package is sought next. */
let hosts: readonly string[] = [];

export function initialize(urls: readonly string[]): void {
  hosts = urls;
}

/** A package that is installed beside the plugin comes first. */
export const resolve: ResolveHook = async (specifier, context, next) => {
  try {
    return await next(specifier, context);
  } catch (error) {
    const isMissing = (error as NodeJS.ErrnoException).code === 'ERR_MODULE_NOT_FOUND';
    if (!isMissing || !specifier.startsWith('@selora/')) throw error;
    for (const parentURL of hosts) {
      try {
        return await next(specifier, { ...context, parentURL });
      } catch {
        // The next host may have it, and the first error names the plugin.
      }
    }
    throw error;
  }
};
