import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { defaultBackend } from '@selora/dsp';
import { PACKAGE_VERSIONS } from '../generated/versions.js';
import type { Provenance } from '../result/provenance.js';

/** What would make counts in this process. The plugin is a path or a `file:` URL. */
export function currentProvenance(plugin?: string): Provenance {
  const made = { versions: installedVersions(), backend: defaultBackend() };
  if (plugin === undefined) return made;
  const bytes = readFileSync(plugin.startsWith('file:') ? new URL(plugin) : plugin);
  return { ...made, pluginHash: createHash('sha256').update(bytes).digest('hex') };
}

/** The versions installed, which may be newer than those built against. A bundle has the latter. */
function installedVersions(): Record<string, string> {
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
