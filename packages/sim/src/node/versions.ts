import { createRequire } from 'node:module';
import { PACKAGE_VERSIONS } from '../generated/versions.js';

/** The versions installed, which may be newer than those built against. A bundle has the latter. */
export function installedVersions(): Record<string, string> {
  const require = createRequire(import.meta.url);
  const versionOf = (name: string): string => {
    try {
      const manifest = require(`${require.resolve(name)}/../../package.json`);
      return manifest.name === name ? manifest.version : PACKAGE_VERSIONS[name];
    } catch {
      return PACKAGE_VERSIONS[name];
    }
  };
  return Object.fromEntries(Object.keys(PACKAGE_VERSIONS).map((name) => [name, versionOf(name)]));
}
