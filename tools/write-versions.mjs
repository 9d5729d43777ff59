// Writes src/generated/versions.ts in the current package: its version, and those of the workspace
// packages that it depends on. Result files carry them, also from a bundle or a browser.
import { mkdirSync, writeFileSync } from 'node:fs';
import { readManifest } from './workspace.mjs';

const own = readManifest('.');
const layers = Object.keys(own.dependencies ?? {}).filter((name) => name.startsWith('@selora/'));
const manifests = [own, ...layers.map((name) => readManifest(`node_modules/${name}`))];
const versions = Object.fromEntries(manifests.map(({ name, version }) => [name, version]));

mkdirSync('src/generated', { recursive: true });
writeFileSync(
  'src/generated/versions.ts',
  `export const PACKAGE_VERSIONS: Record<string, string> = ${JSON.stringify(versions, null, 2)};\n`,
);
